package org.afluente.internal.study.inflow;

import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.afluente.internal.model.law.NoiseTerm;

/** One hydro's model with a floor, around a whole cycle of seasons. */
public record FactorCycle(List<FactorSeason> seasons) {
    /** Any index is valid: it is taken modulo the number of seasons. */
    public FactorSeason at(int season) {
        return seasons.get(Math.floorMod(season, seasons.size()));
    }

    public int lagCount() {
        return seasons.stream().mapToInt(FactorSeason::lagCount).max().orElse(0);
    }

    /** ψ, up to the season's oldest lag with a weight. */
    public double[] coefficients(int season) {
        return at(season).coefficients(ofLags(season, FactorSeason::mean), ofLags(season, FactorSeason::floor));
    }

    /** The noise that a series implies, with its own past as lags; NaN where it or a lag that counts is unknown. */
    double[] noise(NoiseTerm law, double[] series) {
        double[] noise = new double[series.length];
        Arrays.fill(noise, Double.NaN);
        for (int season = 0; season < seasons.size(); season++) {
            double[] psi = coefficients(season);
            double base = at(season).base(psi, ofLags(season, FactorSeason::mean));
            for (int date = season; date < series.length; date += seasons.size()) {
                double expected = base;
                for (int lag = 1; lag <= psi.length; lag++) {
                    if (psi[lag - 1] > 0) {
                        expected += date < lag ? Double.NaN : psi[lag - 1] * series[date - lag];
                    }
                }
                if (!Double.isNaN(expected + series[date])) {
                    noise[date] = law.isDeterministic(season) ? 0 : law.noise(season, expected, series[date]);
                }
            }
        }
        return noise;
    }

    private double[] ofLags(int season, ToDoubleFunction<FactorSeason> figure) {
        double[] figures = new double[at(season).lagCount()];
        Arrays.setAll(figures, lag -> figure.applyAsDouble(at(season - lag - 1)));
        return figures;
    }
}
