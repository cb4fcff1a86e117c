package org.afluente.internal.report.comparison;

import java.util.Arrays;
import org.afluente.internal.model.history.Moments;

/**
 * What is measured on one record, real or synthetic, in which NaN marks a gap. Moments divide by n, as the fit does.
 *
 * @param autocorrelation by lag from 1, over all seasons; the other arrays are by season
 * @param overallMean the mean of the seasonal means
 * @param peak the largest value
 */
public record SeriesStatistics(
        double[] mean,
        double[] std,
        double[] skewness,
        double[] lag1,
        double[] autocorrelation,
        double overallMean,
        double peak,
        AnnualFlows annual,
        Droughts droughts) {
    static final int LAGS = 12;

    /** {@code scores} receives the series in standard deviations from its seasonal mean, NaN where there is none. */
    public static SeriesStatistics of(double[] series, int seasons, Droughts droughts, double[] scores) {
        Moments moments = Moments.withConstantSeasons(series, seasons);
        AnnualFlows annual = AnnualFlows.of(series, moments);
        double peak = Double.NEGATIVE_INFINITY;
        double[] mean = moments.mean();
        double[] std = moments.std();
        double[] skewness = new double[seasons];
        for (int season = 0; season < seasons; season++) {
            int count = moments.count()[season];
            mean[season] = count > 0 ? mean[season] : Double.NaN;
            std[season] = count > 1 ? std[season] : Double.NaN;
            double cubes = 0;
            for (int index = season; index < series.length; index += seasons) {
                double score = std[season] > 0 ? (series[index] - mean[season]) / std[season] : Double.NaN;
                scores[index] = score;
                peak = series[index] > peak ? series[index] : peak;
                cubes += Double.isNaN(score) ? 0 : score * score * score;
            }
            skewness[season] = std[season] > 0 && count > 2 ? cubes / count : Double.NaN;
        }
        double[] lag1 = new double[seasons];
        Arrays.setAll(lag1, season -> laggedProduct(scores, season == 0 ? seasons : season, seasons, 1));
        double[] autocorrelation = new double[LAGS];
        Arrays.setAll(autocorrelation, lag -> laggedProduct(scores, lag + 1, 1, lag + 1));
        return new SeriesStatistics(
                mean, std, skewness, lag1, autocorrelation, Sample.meanOf(mean), peak, annual, droughts);
    }

    /** The mean product of scores {@code lag} apart, over the pairs that have both. */
    static double laggedProduct(double[] scores, int first, int step, int lag) {
        double sum = 0;
        int pairs = 0;
        for (int index = first; index < scores.length; index += step) {
            double product = scores[index] * scores[index - lag];
            if (!Double.isNaN(product)) {
                sum += product;
                pairs++;
            }
        }
        return pairs > 1 ? sum / pairs : Double.NaN;
    }
}
