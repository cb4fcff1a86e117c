package org.afluente.internal.model.law;

import java.util.List;
import java.util.function.Function;

/**
 * The multiplicative law: value = floor + ε(η) · (expected − floor), where ε(η) = exp(τη − τ²/2) has mean 1. Below
 * η = −4, ε follows its tangent through zero, so that every value has a noise. All arrays are by stage position.
 *
 * <p>Lags under their own floors can bring the expected value down to this stage's. What ε multiplies is therefore
 * held to at least 1% of mean − floor. Where that limit acts, the value is not affine in the lags.
 *
 * @param mean the season's
 * @param tau 0 at a deterministic stage
 */
public record MultiplicativeNoise(double[] mean, double[] floor, double[] tau) implements NoiseTerm {
    private static final double TAIL_START = -4;
    private static final double LEAST_SHARE = 0.01;

    static MultiplicativeNoise read(Function<String, double[]> stored) {
        return new MultiplicativeNoise(stored.apply("mean"), stored.apply("floor"), stored.apply("tau"));
    }

    @Override
    public NoiseLaw law() {
        return NoiseLaw.MULTIPLICATIVE;
    }

    @Override
    public List<Parameter> parameters() {
        return List.of(new Parameter("mean", mean), new Parameter("floor", floor), new Parameter("tau", tau));
    }

    @Override
    public boolean isDeterministic(int stage) {
        return tau[stage] == 0;
    }

    /** ε(η). */
    @Override
    public double shock(int stage, double noise) {
        double shape = tau[stage];
        if (noise >= TAIL_START || shape == 0) {
            return lognormal(shape, noise);
        }
        // Measured from the tangent's zero, so that a value at the floor is rebuilt exactly.
        return lognormal(shape, TAIL_START) * shape * (noise - noiseAtFloor(shape));
    }

    @Override
    public double value(int stage, double expected, double shock) {
        return origin(stage, expected) + scale(stage, expected) * shock;
    }

    @Override
    public double noise(int stage, double expected, double value) {
        double shape = tau[stage];
        double ratio = (value - origin(stage, expected)) / (scale(stage, expected) * lognormal(shape, TAIL_START));
        return ratio >= 1 ? TAIL_START + StrictMath.log(ratio) / shape : noiseAtFloor(shape) + ratio / shape;
    }

    @Override
    public double constant(int stage, double base, double shock) {
        return floor[stage] + shock * (base - floor[stage]);
    }

    @Override
    public double lagFactor(double shock) {
        return shock;
    }

    @Override
    public boolean scalesLags() {
        return true;
    }

    @Override
    public double floor(int stage) {
        return floor[stage];
    }

    @Override
    public double usualEffect(int stage) {
        return tau[stage] * (mean[stage] - floor[stage]);
    }

    /** Whether the solver's row holds at this expected value. */
    public boolean isAffine(int stage, double expected) {
        return expected - floor[stage] >= leastScale(stage);
    }

    /** The value at ε = 0. */
    private double origin(int stage, double expected) {
        return isAffine(stage, expected) ? floor[stage] : expected - leastScale(stage);
    }

    private double scale(int stage, double expected) {
        return isAffine(stage, expected) ? expected - floor[stage] : leastScale(stage);
    }

    private double leastScale(int stage) {
        return LEAST_SHARE * (mean[stage] - floor[stage]);
    }

    private static double lognormal(double shape, double noise) {
        return StrictMath.exp(shape * noise - shape * shape / 2);
    }

    private static double noiseAtFloor(double shape) {
        return TAIL_START - 1 / shape;
    }
}
