package org.afluente.internal.model.history;

/** Count, mean and standard deviation (divisor n) of each season of a series in which NaN marks a gap. */
public record Moments(int[] count, double[] mean, double[] std) {
    private static final double CONSTANT_TOLERANCE = 1e-6;

    /** Entry i of the series belongs to season i mod {@code seasons}. */
    public static Moments of(double[] series, int seasons) {
        Moments moments = new Moments(new int[seasons], new double[seasons], new double[seasons]);
        for (int season = 0; season < seasons; season++) {
            moments.measure(series, season);
        }
        return moments;
    }

    /** As {@link #of}, but a season that never moves gets exactly its value and no deviation. */
    public static Moments withConstantSeasons(double[] series, int seasons) {
        Moments moments = of(series, seasons);
        for (int season = 0; season < seasons; season++) {
            double first = Double.NaN;
            boolean varies = false;
            for (int i = season; i < series.length; i += seasons) {
                first = Double.isNaN(first) ? series[i] : first;
                varies |= Math.abs(series[i] - first) >= CONSTANT_TOLERANCE;
            }
            if (!varies && moments.count[season] > 0) {
                moments.mean[season] = first;
                moments.std[season] = 0;
            }
        }
        return moments;
    }

    private void measure(double[] series, int season) {
        double sum = 0;
        for (int i = season; i < series.length; i += count.length) {
            if (!Double.isNaN(series[i])) {
                sum += series[i];
                count[season]++;
            }
        }
        if (count[season] == 0) {
            return;
        }
        mean[season] = sum / count[season];
        double squares = 0;
        for (int i = season; i < series.length; i += count.length) {
            if (!Double.isNaN(series[i])) {
                squares += (series[i] - mean[season]) * (series[i] - mean[season]);
            }
        }
        std[season] = Math.sqrt(squares / count[season]);
    }
}
