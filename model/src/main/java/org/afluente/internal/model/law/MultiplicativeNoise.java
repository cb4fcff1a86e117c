package org.afluente.internal.model.law;

import java.util.List;
import java.util.function.Function;

/** The multiplicative law: ε(η) = exp(τη − τ²/2), with shape τ and the knee at η = −4. */
public final class MultiplicativeNoise extends FactorNoise {
    private static final double KNEE = -4;

    public MultiplicativeNoise(double[] mean, double[] floor, double[] tau) {
        super(mean, floor, tau);
    }

    static MultiplicativeNoise read(Function<String, double[]> stored) {
        return new MultiplicativeNoise(stored.apply("mean"), stored.apply("floor"), stored.apply("tau"));
    }

    @Override
    public NoiseLaw law() {
        return NoiseLaw.MULTIPLICATIVE;
    }

    @Override
    public List<Parameter> parameters() {
        return List.of(new Parameter("mean", mean), new Parameter("floor", floor), new Parameter("tau", shape));
    }

    /** ε(η). */
    @Override
    public double shock(int stage, double noise) {
        double tau = shape[stage];
        if (noise >= KNEE || tau == 0) {
            return lognormal(tau, noise);
        }
        // Measured from the tangent's zero, so that a value at the floor is rebuilt exactly.
        return lognormal(tau, KNEE) * tau * (noise - noiseAtFloor(tau));
    }

    @Override
    public double noise(int stage, double expected, double value) {
        double tau = shape[stage];
        double ratio = factorOf(stage, expected, value, lognormal(tau, KNEE));
        return ratio >= 1 ? KNEE + StrictMath.log(ratio) / tau : noiseAtFloor(tau) + ratio / tau;
    }

    private static double lognormal(double tau, double noise) {
        return StrictMath.exp(tau * noise - tau * tau / 2);
    }

    private static double noiseAtFloor(double tau) {
        return KNEE - 1 / tau;
    }
}
