package org.afluente.internal.model.law;

/**
 * A law whose shock is a factor on the expected flow above a floor: value = floor + ε(η) · (expected − floor), where ε
 * has mean 1. Below a knee ε follows its tangent through zero, so that every value has a noise. All arrays are by stage
 * position.
 *
 * <p>Lags under their own floors can bring the expected value down to this stage's. What ε multiplies is therefore
 * held to at least 1% of mean − floor. Where that limit acts, the value is not affine in the lags.
 */
public abstract sealed class FactorNoise implements NoiseTerm permits MultiplicativeNoise, CalibratedNoise {
    private static final double LEAST_SHARE = 0.01;

    /** The season's. */
    final double[] mean;

    final double[] floor;
    final double[] shape;

    FactorNoise(double[] mean, double[] floor, double[] shape) {
        this.mean = mean;
        this.floor = floor;
        this.shape = shape;
    }

    /** The slope of ln ε at η = 0, which is 0 at a deterministic stage. */
    public double[] shape() {
        return shape;
    }

    @Override
    public boolean isDeterministic(int stage) {
        return shape[stage] == 0;
    }

    @Override
    public double value(int stage, double expected, double shock) {
        return origin(stage, expected) + scale(stage, expected) * shock;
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
        return shape[stage] * (mean[stage] - floor[stage]);
    }

    /** Whether the solver's row holds at this expected value. */
    public boolean isAffine(int stage, double expected) {
        return expected - floor[stage] >= leastScale(stage);
    }

    /** The ε that gives {@code value}, as a multiple of {@code unit}. */
    final double factorOf(int stage, double expected, double value, double unit) {
        return (value - origin(stage, expected)) / (scale(stage, expected) * unit);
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
}
