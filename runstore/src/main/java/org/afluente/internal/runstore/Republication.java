package org.afluente.internal.runstore;

import java.nio.charset.StandardCharsets;
import org.afluente.avro.RunValue;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;

/**
 * The header of a manifest whose run was deleted before. A run keeps its id when it is published again, and a reader that
 * was away may never see the tombstone between the two manifests.
 */
public final class Republication {
    /** Stands for a manifest without the header. */
    public static final long NONE = 0;

    private static final String HEADER = "afluente.republished";

    private Republication() {}

    public static void mark(Headers headers, RunValue manifest) {
        headers.add(HEADER, Long.toString(manifest.getStartedAtMs()).getBytes(StandardCharsets.US_ASCII));
    }

    /** A number that differs from one publication of a run to the next. */
    public static long of(Headers headers) {
        Header header = headers.lastHeader(HEADER);
        String text =
                header == null || header.value() == null ? "" : new String(header.value(), StandardCharsets.US_ASCII);
        return text.matches("[0-9]{1,18}") ? Long.parseLong(text) : NONE;
    }
}
