package org.afluente.internal.model.par;

/**
 * The normal law: value = expected + σ·η.
 *
 * @param sigma by stage position
 */
public record AdditiveNoise(double[] sigma) implements NoiseTerm {
    @Override
    public int stages() {
        return sigma.length;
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
}
