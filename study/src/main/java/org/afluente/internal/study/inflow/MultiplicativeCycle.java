package org.afluente.internal.study.inflow;

import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.afluente.internal.model.law.MultiplicativeNoise;

/** One hydro's multiplicative model around a whole cycle of seasons. */
public record MultiplicativeCycle(List<MultiplicativeSeason> seasons) {
    /** Any index is valid: it is taken modulo the number of seasons. */
    public MultiplicativeSeason at(int season) {
        return seasons.get(Math.floorMod(season, seasons.size()));
    }

    public int lagCount() {
        return seasons.stream().mapToInt(MultiplicativeSeason::lagCount).max().orElse(0);
    }

    /** The law of these seasons, taken as consecutive stages. */
    public static MultiplicativeNoise law(List<MultiplicativeSeason> stages) {
        return new MultiplicativeNoise(
                stages.stream().mapToDouble(MultiplicativeSeason::mean).toArray(),
                stages.stream().mapToDouble(MultiplicativeSeason::floor).toArray(),
                stages.stream().mapToDouble(MultiplicativeSeason::tau).toArray());
    }

    /** The noise that a series implies, with its own past as lags; NaN where it or a lag that counts is unknown. */
    public double[] noise(double[] series) {
        MultiplicativeNoise law = law(seasons);
        double[] noise = new double[series.length];
        Arrays.fill(noise, Double.NaN);
        for (int season = 0; season < seasons.size(); season++) {
            double[] means = ofLags(season, MultiplicativeSeason::mean);
            double[] psi = at(season).coefficients(means, ofLags(season, MultiplicativeSeason::floor));
            double base = at(season).base(psi, means);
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

    private double[] ofLags(int season, ToDoubleFunction<MultiplicativeSeason> figure) {
        return IntStream.rangeClosed(1, at(season).lagCount())
                .mapToDouble(lag -> figure.applyAsDouble(at(season - lag)))
                .toArray();
    }
}
