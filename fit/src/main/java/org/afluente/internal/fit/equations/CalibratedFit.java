package org.afluente.internal.fit.equations;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoublePredicate;
import java.util.stream.IntStream;
import org.afluente.internal.model.Vectors;
import org.afluente.internal.model.law.CalibratedNoise;
import org.afluente.internal.study.inflow.CalibratedSeasons;
import org.afluente.internal.study.inflow.FactorCycle;
import org.afluente.internal.study.inflow.FactorSeason;
import org.afluente.internal.study.inflow.FactorSeason.Span;

/**
 * Fits the calibrated law to one hydro's months. Three weights are fitted with less error than one for each lag, the
 * year's is raised until the model has the record's long memory, and the noise is widened by the error of the fit.
 */
public final class CalibratedFit {
    private static final int MONTHS = 12;
    private static final List<Span> SPANS = List.of(new Span(1, 1), new Span(1, 3), new Span(1, CalibratedNoise.LAGS));
    /** The three weights and the mean. */
    private static final int PARAMETERS = 4;

    /**
     * Of each span's lags. With a tenth of its months missing, a record has all twelve lags at one date in four, and
     * the error of such a fit would widen the inflows' deviation by a quarter.
     */
    private static final double LEAST_SHARE_IF_BROKEN = 2.0 / 3;

    private static final double MAX_RAISE = 0.5;
    private static final int RAISE_BISECTIONS = 5;
    private static final double MAX_SHAPE = 8;
    private static final int SHAPE_BISECTIONS = 30;

    /** Reaches further up than down, as the square of the curve does. */
    private static final double[] NOISES =
            IntStream.rangeClosed(-40, 60).mapToDouble(step -> step / 5.0).toArray();

    private static final double[] CHANCES = normalChances();

    private final FactorFit fit;
    private final List<double[]> weights;

    private CalibratedFit(double[] series, boolean broken) {
        fit = new FactorFit(series, MONTHS, SPANS, broken ? LEAST_SHARE_IF_BROKEN : 1);
        weights = IntStream.range(0, MONTHS).mapToObj(fit::weights).toList();
    }

    /** Entry i of the series belongs to month i mod 12; NaN marks a gap. */
    public static CalibratedSeasons of(double[] series) {
        boolean broken = LongMemory.isBroken(series);
        CalibratedFit months = new CalibratedFit(series, broken);
        LongMemory memory = new LongMemory(series, months.fit.moments(), broken);
        double raise = lowerEnd(MAX_RAISE, RAISE_BISECTIONS, tried -> memory.exceedsThatOf(months.withoutNoise(tried)));
        return new CalibratedSeasons(new FactorCycle(IntStream.range(0, MONTHS)
                .mapToObj(month -> months.season(month, raise))
                .toList()));
    }

    /** The t at which ln E[ε²] is this. */
    static double shape(double logMeanSquare) {
        double shape =
                lowerEnd(MAX_SHAPE, SHAPE_BISECTIONS, tried -> Curve.of(tried).logMeanSquare() < logMeanSquare);
        // A month that barely moves must not become deterministic, or its own record would have no noise.
        return Math.max(shape, Math.scalb(MAX_SHAPE, -SHAPE_BISECTIONS));
    }

    /** The moments of g under standard normal noise. */
    record Curve(double mean, double meanSquare) {
        static Curve of(double shape) {
            double mean = 0;
            double meanSquare = 0;
            for (int point = 0; point < NOISES.length; point++) {
                double g = CalibratedNoise.curve(shape, NOISES[point]);
                mean += CHANCES[point] * g;
                meanSquare += CHANCES[point] * g * g;
            }
            return new Curve(mean, meanSquare);
        }

        double logMeanSquare() {
            return StrictMath.log(meanSquare / (mean * mean));
        }
    }

    private FactorSeason season(int month, double raise) {
        double[] raised = raised(month, raise);
        // Akaike's final prediction error, held to double where the rows are few.
        int rows = Math.max(fit.rowCount(month), 3 * PARAMETERS);
        double shape = shape(fit.logMeanSquare(month, raised) * (rows + PARAMETERS) / (rows - PARAMETERS));
        return fit.season(month, raised, shape, Curve.of(shape).mean());
    }

    private FactorCycle withoutNoise(double raise) {
        return new FactorCycle(IntStream.range(0, MONTHS)
                .mapToObj(month -> fit.season(month, raised(month, raise), 0, 1))
                .toList());
    }

    /** The year's weight takes this share of what the cap leaves, in a month that has been fitted. */
    private double[] raised(int month, double share) {
        double[] raised = weights.get(month).clone();
        if (fit.rowCount(month) > 0) {
            raised[raised.length - 1] += share * Math.max(0, FactorFit.MAX_WEIGHT_SUM - Vectors.sum(raised));
        }
        return raised;
    }

    private static double lowerEnd(double top, int bisections, DoublePredicate isTooLow) {
        double low = 0;
        double width = top;
        for (int step = 0; step < bisections; step++) {
            width /= 2;
            low += isTooLow.test(low + width) ? width : 0;
        }
        return low;
    }

    private static double[] normalChances() {
        double[] chances = new double[NOISES.length];
        Arrays.setAll(chances, point -> StrictMath.exp(-NOISES[point] * NOISES[point] / 2));
        double sum = Vectors.sum(chances);
        Arrays.setAll(chances, point -> chances[point] / sum);
        return chances;
    }
}
