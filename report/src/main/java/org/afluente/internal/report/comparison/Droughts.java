package org.afluente.internal.report.comparison;

/**
 * Run statistics: a drought is an unbroken run of periods below the season's threshold, and its deficit is the volume
 * that it lacks. A gap ends a run.
 */
public record Droughts(double longestRun, double meanRun, double largestDeficitHm3, double meanDeficitHm3) {
    private static final Droughts UNKNOWN = new Droughts(Double.NaN, Double.NaN, Double.NaN, Double.NaN);
    /** A constant inflow may differ from its own mean by rounding. */
    private static final double TOLERANCE_M3S = 1e-6;

    public static Droughts of(double[] series, double[] thresholdBySeason, double[] hm3PerM3s) {
        int known = 0;
        int runs = 0;
        int dryPeriods = 0;
        int run = 0;
        int longest = 0;
        double deficit = 0;
        double largest = 0;
        double total = 0;
        for (int index = 0; index < series.length; index++) {
            double shortfall = thresholdBySeason[index % thresholdBySeason.length] - series[index];
            known += Double.isNaN(shortfall) ? 0 : 1;
            if (shortfall > TOLERANCE_M3S) {
                runs += run == 0 ? 1 : 0;
                dryPeriods++;
                longest = Math.max(longest, ++run);
                deficit += shortfall * hm3PerM3s[index];
                total += shortfall * hm3PerM3s[index];
                largest = Math.max(largest, deficit);
            } else {
                run = 0;
                deficit = 0;
            }
        }
        int divisor = Math.max(1, runs);
        return known == 0 ? UNKNOWN : new Droughts(longest, (double) dryPeriods / divisor, largest, total / divisor);
    }
}
