package org.afluente.internal.model.law;

import java.util.List;
import java.util.function.Function;

/**
 * The calibrated law: ε(η) = g(η) / M, where g(η) = (1 + qη)^(t/q) has shape t, q = min(t/3, 1/6) and the knee at
 * η = −5. A power has a lighter tail than a lognormal of the same variance.
 */
public final class CalibratedNoise extends FactorNoise {
    public static final int LAGS = 12;

    private static final double KNEE = -5;
    private static final double LEAST_POWER = 3;
    /** Keeps the base of the power above zero at the knee. */
    private static final double MAX_RATE = 1.0 / 6;

    private final double[] divisor;

    /** {@code m} is the mean of g. It is stored, so that no reader has to integrate. */
    public CalibratedNoise(double[] mean, double[] floor, double[] t, double[] m) {
        super(mean, floor, t);
        divisor = m;
    }

    static CalibratedNoise read(Function<String, double[]> stored) {
        return new CalibratedNoise(stored.apply("mean"), stored.apply("floor"), stored.apply("t"), stored.apply("m"));
    }

    /** g(η). */
    public static double curve(double t, double noise) {
        if (noise < KNEE && t > 0) {
            // Measured from the tangent's zero, so that a value at the floor is rebuilt exactly.
            return curve(t, KNEE) * (noise - noiseAtFloor(t)) / tailLength(t);
        }
        double base = 1 + rate(t) * noise;
        double power = power(t);
        // Most seasons have the cube, which costs far less than a strict power.
        return power == LEAST_POWER ? base * base * base : StrictMath.pow(base, power);
    }

    @Override
    public NoiseLaw law() {
        return NoiseLaw.CALIBRATED;
    }

    @Override
    public List<Parameter> parameters() {
        return List.of(
                new Parameter("mean", mean),
                new Parameter("floor", floor),
                new Parameter("t", shape),
                new Parameter("m", divisor));
    }

    /** ε(η). */
    @Override
    public double shock(int stage, double noise) {
        return curve(shape[stage], noise) / divisor[stage];
    }

    @Override
    public double noise(int stage, double expected, double value) {
        double t = shape[stage];
        double g = factorOf(stage, expected, value, 1 / divisor[stage]);
        double atKnee = curve(t, KNEE);
        return g >= atKnee
                ? (StrictMath.pow(g, 1 / power(t)) - 1) / rate(t)
                : noiseAtFloor(t) + g / atKnee * tailLength(t);
    }

    /** q. */
    private static double rate(double t) {
        return Math.min(t / LEAST_POWER, MAX_RATE);
    }

    /** t/q. */
    private static double power(double t) {
        return Math.max(LEAST_POWER, t / MAX_RATE);
    }

    /** How far below the knee the tangent reaches zero. */
    private static double tailLength(double t) {
        return (1 + rate(t) * KNEE) / t;
    }

    private static double noiseAtFloor(double t) {
        return KNEE - tailLength(t);
    }
}
