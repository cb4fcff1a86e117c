package org.afluente.internal.edition;

import java.util.Arrays;

/**
 * All that an edition takes from the measurements. Each row is by hydro, with NaN where one was not measured.
 *
 * @param lags by lag, newest first
 * @param openPeriod the days of the first stage's period that lie before the case
 * @param stages the closed ones
 */
public record Known(double[][] lags, double[] openPeriod, double[][] stages) {
    /** Whether the two give the same edition. */
    public boolean isSameAs(Known other) {
        return Arrays.deepEquals(
                new Object[] {lags, openPeriod, stages}, new Object[] {other.lags, other.openPeriod, other.stages});
    }
}
