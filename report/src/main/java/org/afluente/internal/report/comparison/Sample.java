package org.afluente.internal.report.comparison;

import java.util.Arrays;
import org.afluente.internal.model.Vectors;
import org.afluente.internal.report.figures.Figures;

/** The finite values of one statistic over the synthetic records, or of one stage over the forward passes. */
public final class Sample {
    private static final int BINS = 24;
    private static final double EULER_GAMMA = 0.5772156649015329;

    private final double[] sorted;

    public Sample(double[] values) {
        sorted = Arrays.stream(values).filter(Double::isFinite).toArray();
        Arrays.sort(sorted);
    }

    /** Of the values that are not NaN; NaN where there are none. */
    public static double meanOf(double[] values) {
        double sum = 0;
        int count = 0;
        for (double value : values) {
            if (!Double.isNaN(value)) {
                sum += value;
                count++;
            }
        }
        return count == 0 ? Double.NaN : sum / count;
    }

    public double mean() {
        return meanOf(sorted);
    }

    public double std() {
        double mean = mean();
        double squares = 0;
        for (double value : sorted) {
            squares += (value - mean) * (value - mean);
        }
        return sorted.length < 2 ? Double.NaN : Math.sqrt(squares / (sorted.length - 1));
    }

    public double quantile(double probability) {
        return sorted.length == 0 ? Double.NaN : Vectors.quantile(sorted, probability);
    }

    Figures.Spread against(double record) {
        return new Figures.Spread(record, quantile(0.05), quantile(0.5), quantile(0.95));
    }

    public double shareAtLeast(double value) {
        long count = Arrays.stream(sorted).filter(each -> each >= value).count();
        return Double.isNaN(value) ? Double.NaN : (double) count / sorted.length;
    }

    public boolean excludes(double value) {
        return value < quantile(0) || value > quantile(1);
    }

    /** The level exceeded with a small probability, under the Gumbel law of maxima fitted by moments. */
    public double gumbelLevel(double probability) {
        double scale = std() * Math.sqrt(6) / Math.PI;
        return mean() - scale * (EULER_GAMMA + StrictMath.log(-StrictMath.log1p(-probability)));
    }

    /** With {@code whole} values, every bin holds equally many whole numbers. */
    public Figures.Histogram histogram(boolean whole) {
        if (sorted.length == 0) {
            return new Figures.Histogram(0, 1, new long[0]);
        }
        double range = quantile(1) - sorted[0];
        double width = range == 0 ? 1 : whole ? Math.ceil(range / BINS) : range / BINS;
        long[] counts = new long[whole || range == 0 ? (int) (range / width) + 1 : BINS];
        for (double value : sorted) {
            counts[Math.min(counts.length - 1, (int) ((value - sorted[0]) / width))]++;
        }
        return new Figures.Histogram(sorted[0] - (whole ? 0.5 : 0), width, counts);
    }
}
