package org.afluente.internal.study.inflow;

import java.util.List;
import java.util.Map;

/** One hydro's model around a whole cycle of seasons. */
public record CycleModel(List<SeasonModel> seasons) {
    /** The seasons with these keys, which are unknown where the map lacks them. */
    public static CycleModel of(List<Integer> keys, Map<Integer, SeasonModel> byKey) {
        return new CycleModel(keys.stream()
                .map(key -> byKey.getOrDefault(key, SeasonModel.UNKNOWN))
                .toList());
    }

    /** Any index is valid: it is taken modulo the number of seasons. */
    public SeasonModel at(int season) {
        return seasons.get(Math.floorMod(season, seasons.size()));
    }

    public int lagCount() {
        return seasons.stream().mapToInt(SeasonModel::lagCount).max().orElse(0);
    }

    /** The coefficients of {@code terms} between standardised values, were it the model of this season. */
    public double[] standardised(int season, SeasonModel terms, int lags) {
        double[] coefficients = new double[lags];
        for (int lag = 1; lag <= Math.min(lags, terms.lagCount()); lag++) {
            coefficients[lag - 1] = terms.standardised(lag, at(season - lag).std());
        }
        return coefficients;
    }

    /** The noise that a series implies, with its own past as lags; NaN where it or a lag is unknown. */
    public double[] noise(double[] series) {
        double[] noise = residuals(series, true);
        for (int i = 0; i < noise.length; i++) {
            noise[i] /= at(i).ratio();
        }
        return noise;
    }

    /** The standardised residuals from which Cobre estimates the correlation: those without the annual term. */
    public double[] residuals(double[] series) {
        return residuals(series, false);
    }

    private double[] residuals(double[] series, boolean withAnnualTerm) {
        int size = seasons.size();
        double[] z = new double[series.length];
        for (int season = 0; season < size; season++) {
            SeasonModel terms = at(season);
            for (int i = season; i < z.length; i += size) {
                z[i] = terms.std() == 0 ? 0 * series[i] : (series[i] - terms.mean()) / terms.std();
            }
        }
        double[] residuals = z.clone();
        for (int season = 0; season < size; season++) {
            SeasonModel terms = at(season);
            double[] coefficients = withAnnualTerm ? standardised(season, terms, terms.lagCount()) : terms.phi();
            for (int i = season; i < z.length; i += size) {
                for (int lag = 1; lag <= coefficients.length; lag++) {
                    residuals[i] -= i < lag ? Double.NaN : coefficients[lag - 1] * z[i - lag];
                }
            }
        }
        return residuals;
    }
}
