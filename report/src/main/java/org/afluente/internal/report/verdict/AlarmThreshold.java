package org.afluente.internal.report.verdict;

import org.afluente.internal.study.noise.NormalQuantile;

/**
 * How far a figure may stray before it is reported. With 155 plants, something is always two standard errors out, so
 * each kind of check shares a small chance of a false alarm among all the tests that it makes (Bonferroni).
 *
 * @param tests how many tests this kind of check makes in the whole report
 */
record AlarmThreshold(long tests) {
    /** For each of the six kinds of statistical check, which leaves about 1% for a whole report. */
    private static final double FALSE_ALARM = 0.01 / 6;

    double probability() {
        return FALSE_ALARM / Math.max(1, tests);
    }

    /** Two-sided. */
    double standardErrors() {
        return -NormalQuantile.of(probability() / 2);
    }

    /** Above 1 where a gap is both beyond chance and large enough to matter. NaN where it cannot be judged. */
    double severity(double gap, double standardError, double material) {
        return Math.abs(gap) / Math.max(standardErrors() * standardError, material);
    }
}
