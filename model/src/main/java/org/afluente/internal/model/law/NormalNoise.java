package org.afluente.internal.model.law;

import java.util.List;
import java.util.function.Function;

/**
 * The normal law: value = expected + σ·η.
 *
 * @param sigma by stage position
 */
public record NormalNoise(double[] sigma) implements NoiseTerm {
    static NormalNoise read(Function<String, double[]> stored) {
        return new NormalNoise(stored.apply("sigma"));
    }

    @Override
    public NoiseLaw law() {
        return NoiseLaw.NORMAL;
    }

    @Override
    public List<Parameter> parameters() {
        return List.of(new Parameter("sigma", sigma));
    }

    @Override
    public boolean isDeterministic(int stage) {
        return sigma[stage] == 0;
    }

    @Override
    public double shock(int stage, double noise) {
        return sigma[stage] * noise;
    }

    @Override
    public double value(int stage, double expected, double shock) {
        return expected + shock;
    }

    @Override
    public double noise(int stage, double expected, double value) {
        return (value - expected) / sigma[stage];
    }

    @Override
    public double constant(int stage, double base, double shock) {
        return base + shock;
    }

    @Override
    public double lagFactor(double shock) {
        return 1;
    }

    @Override
    public boolean scalesLags() {
        return false;
    }

    @Override
    public double floor(int stage) {
        return Double.NEGATIVE_INFINITY;
    }

    @Override
    public double usualEffect(int stage) {
        return sigma[stage];
    }
}
