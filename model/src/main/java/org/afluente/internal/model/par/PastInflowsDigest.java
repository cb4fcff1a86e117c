package org.afluente.internal.model.par;

import java.util.SortedMap;
import org.afluente.internal.model.SipHash;

/** The fingerprint by which a consumer notices that a run was made from other initial inflows. */
public final class PastInflowsDigest {
    private PastInflowsDigest() {}

    /** Every value by ascending hydro id, newest first, with no ids or separators, as Cobre hashes them. */
    public static long of(SortedMap<Integer, double[]> pastInflows) {
        SipHash hash = new SipHash();
        for (double[] values : pastInflows.values()) {
            for (double value : values) {
                hash.addLong(Double.doubleToRawLongBits(value));
            }
        }
        return hash.finish();
    }
}
