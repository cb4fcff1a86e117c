package org.afluente.internal.model.law;

import java.util.List;
import java.util.function.Function;

/**
 * Novomodelo's law. With p the expected value and v = ln(1 + (σ/p)²), value = p · exp(√v·η − v/2), which has the normal
 * law's mean and variance. Where p ≤ 0 it is the normal law. As v depends on the lags, there is no solver's row.
 *
 * @param sigma by stage position
 */
public record Lognormal3pNoise(double[] sigma) implements NoiseTerm {
    static Lognormal3pNoise read(Function<String, double[]> stored) {
        return new Lognormal3pNoise(stored.apply("sigma"));
    }

    @Override
    public NoiseLaw law() {
        return NoiseLaw.LOGNORMAL_3P;
    }

    @Override
    public List<Parameter> parameters() {
        return List.of(new Parameter("sigma", sigma));
    }

    @Override
    public boolean isDeterministic(int stage) {
        return sigma[stage] == 0;
    }

    /** Nothing can be computed before the lags are known. */
    @Override
    public double shock(int stage, double noise) {
        return noise;
    }

    @Override
    public double value(int stage, double expected, double shock) {
        if (expected <= 0) {
            return expected + sigma[stage] * shock;
        }
        double variance = logVariance(stage, expected);
        return expected * StrictMath.exp(StrictMath.sqrt(variance) * shock - variance / 2);
    }

    /** Not finite for a value at or below 0 where a positive one is expected. */
    @Override
    public double noise(int stage, double expected, double value) {
        if (expected <= 0) {
            return (value - expected) / sigma[stage];
        }
        double variance = logVariance(stage, expected);
        return (StrictMath.log(value) - StrictMath.log(expected) + variance / 2) / StrictMath.sqrt(variance);
    }

    @Override
    public double constant(int stage, double base, double shock) {
        throw noRow();
    }

    @Override
    public double lagFactor(double shock) {
        throw noRow();
    }

    @Override
    public boolean scalesLags() {
        return true;
    }

    @Override
    public double floor(int stage) {
        return Double.NEGATIVE_INFINITY;
    }

    @Override
    public double usualEffect(int stage) {
        return sigma[stage];
    }

    /** v. The square overflows for a tiny p, and the 1 beside it is then lost anyway. */
    private double logVariance(int stage, double expected) {
        double ratio = sigma[stage] / expected;
        return Double.isFinite(ratio * ratio)
                ? StrictMath.log1p(ratio * ratio)
                : 2 * (StrictMath.log(sigma[stage]) - StrictMath.log(expected));
    }

    private IllegalStateException noRow() {
        return new IllegalStateException(law().label() + " noise is not affine in the lags, so it has no solver's row."
                + " Use realise for its inflows, or make the run with --set estimation.noise=normal.");
    }
}
