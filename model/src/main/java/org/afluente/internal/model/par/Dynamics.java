package org.afluente.internal.model.par;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.afluente.internal.model.EntityClass;
import org.afluente.internal.model.law.NoiseTerm;
import org.afluente.internal.model.law.NormalNoise;

/**
 * One entity's equation at every stage position: the expected value is base + Σ ψ·lag, and the {@link NoiseTerm}
 * turns it into the value. Load and NCS have no lags, and normal noise.
 *
 * <p>A trajectory's state is a flat array that the caller owns, so that it can live in a state store. Its layout is
 * a stored format: the lags, newest first; the open period's sum and weight; the open quarter's sum and weight; the
 * number of closed quarters; and their means, newest first.
 *
 * @param coefficients ψ in original units, stage-major, {@code lagCount()} per stage
 * @param initialLags newest first
 * @param initialSum weighted inflow of the part of the first period that lies before the study
 * @param initialWeight the share of the first period that {@code initialSum} covers
 */
public record Dynamics(
        double[] base,
        NoiseTerm noiseTerm,
        double[] coefficients,
        double[] initialLags,
        double initialSum,
        double initialWeight) {
    private static final double DETERMINISTIC_TOLERANCE = 1e-10;
    private static final int SUM = 0;
    private static final int WEIGHT = 1;
    private static final int COARSE_SUM = 2;
    private static final int COARSE_WEIGHT = 3;
    private static final int COARSE_COUNT = 4;
    private static final int COARSE_LAGS = 5;

    public Dynamics {
        if (noiseTerm.parameters().stream().anyMatch(parameter -> parameter.byStage().length != base.length)
                || coefficients.length != base.length * initialLags.length) {
            throw new IllegalArgumentException("base, noise and coefficients disagree on the number of stages or lags");
        }
    }

    /** What multiplies the noise, by stage position. Only the normal law has it. */
    public double[] sigma() {
        if (noiseTerm instanceof NormalNoise normal) {
            return normal.sigma();
        }
        throw new IllegalStateException("This equation has " + noiseTerm.law().label() + " noise, and so no sigma."
                + (noiseTerm.law().hasRow()
                        ? " Use affine(stage, noise), which gives the solver's row."
                        : " Use realise for its inflows."));
    }

    public boolean isDeterministic(int stage) {
        return noiseTerm.isDeterministic(stage);
    }

    /** Whether a value, such as a zero, lies on its stage's floor. Its noise is then far out by design. */
    public boolean isAtFloor(int stage, double value) {
        return !isDeterministic(stage) && value == noiseTerm.floor(stage);
    }

    /** Whether a value, once it is a lag, may keep later stages from being affine in their lags. */
    public boolean isBelowFloor(int stage, double value) {
        return !isDeterministic(stage) && value < noiseTerm.floor(stage);
    }

    public int lagCount() {
        return initialLags.length;
    }

    public double[] newState() {
        double[] state = new double[2 * lagCount() + COARSE_LAGS];
        reset(state);
        return state;
    }

    /** Overwrites {@code state} with that before the first stage. */
    public void reset(double[] state) {
        int lags = lagCount();
        System.arraycopy(initialLags, 0, state, 0, lags);
        Arrays.fill(state, lags, state.length, 0);
        state[lags + SUM] = initialSum;
        state[lags + WEIGHT] = initialWeight;
    }

    /** The equation of the stages that follow the first few, starting from the state in which those left it. */
    public Dynamics after(int stages, double[] state) {
        int lags = lagCount();
        Map<String, double[]> parameters = new HashMap<>();
        noiseTerm
                .parameters()
                .forEach(each -> parameters.put(each.name(), Arrays.copyOfRange(each.byStage(), stages, base.length)));
        return new Dynamics(
                Arrays.copyOfRange(base, stages, base.length),
                noiseTerm.law().read(name -> Objects.requireNonNull(parameters.get(name))),
                Arrays.copyOfRange(coefficients, stages * lags, coefficients.length),
                Arrays.copyOf(state, lags),
                state[lags + SUM],
                state[lags + WEIGHT]);
    }

    /** The expected value, given the lags. */
    public double predict(int stage, double[] state) {
        int lags = lagCount();
        double value = base[stage];
        for (int lag = 0; lag < lags; lag++) {
            value += coefficients[stage * lags + lag] * state[lag];
        }
        return value;
    }

    public double realise(int stage, double noise, double[] state) {
        return realiseShock(stage, noiseTerm.shock(stage, noise), state, false);
    }

    /** Truncation raises a negative inflow to zero. It acts through the noise, so not at a deterministic stage. */
    public double realise(int stage, double noise, double[] state, boolean truncate) {
        return realiseShock(stage, noiseTerm.shock(stage, noise), state, truncate);
    }

    /** The same from the noise's {@link NoiseTerm#shock}. */
    public double realiseShock(int stage, double shock, double[] state, boolean truncate) {
        double inflow = noiseTerm.value(stage, predict(stage, state), shock);
        return truncate && inflow < 0 && !isDeterministic(stage) ? 0 : inflow;
    }

    /**
     * The solver's row at this noise, value = constant + Σ slope·lag. Returns the constant, and overwrites {@code
     * slopes}, lag 1 first.
     */
    public double affine(int stage, double noise, double[] slopes) {
        double shock = noiseTerm.shock(stage, noise);
        for (int lag = 0; lag < lagCount(); lag++) {
            slopes[lag] = noiseTerm.lagFactor(shock) * coefficients[stage * lagCount() + lag];
        }
        return noiseTerm.constant(stage, base[stage], shock);
    }

    /** For an entity without lags. */
    public double realise(int stage, double noise) {
        return realise(stage, noise, initialLags);
    }

    /**
     * The noise that realises {@code value}, or NaN where none does: the value or its noise is not finite, the law
     * cannot give it, or an inflow departs from a deterministic stage. A deterministic load or NCS takes any value, with noise 0.
     */
    public double invert(EntityClass entityClass, int stage, double value, double[] state) {
        double expected = predict(stage, state);
        if (isDeterministic(stage)) {
            boolean fits = entityClass == EntityClass.INFLOW
                    ? Math.abs(value - expected) < DETERMINISTIC_TOLERANCE
                    : Double.isFinite(value);
            return fits ? 0 : Double.NaN;
        }
        double noise = noiseTerm.noise(stage, expected, value);
        return Double.isFinite(noise) ? noise : Double.NaN;
    }

    /** Moves {@code state} past a stage that realised {@code value}. */
    public void advance(LagTransition transition, double value, double[] state) {
        int lags = lagCount();
        if (lags == 0) {
            return;
        }
        if (transition.coarseWeight() > 0) {
            averageQuarter(transition, value, state);
        }
        state[lags + SUM] += value * transition.weight();
        state[lags + WEIGHT] += transition.weight();
        if (transition.switchesToCoarse() && state[lags + COARSE_COUNT] > 0) {
            // As in Cobre, the period stays open: the next push averages the first two quarters.
            System.arraycopy(state, lags + COARSE_LAGS, state, 0, (int) state[lags + COARSE_COUNT]);
        } else if (transition.closesPeriod() && state[lags + WEIGHT] > 0) {
            push(state, 0, state[lags + SUM] * (1 / state[lags + WEIGHT]));
            state[lags + SUM] = value * transition.spillover();
            state[lags + WEIGHT] = transition.spillover();
        }
    }

    private void averageQuarter(LagTransition transition, double value, double[] state) {
        int lags = lagCount();
        state[lags + COARSE_SUM] += value * transition.coarseWeight();
        state[lags + COARSE_WEIGHT] += transition.coarseWeight();
        if (transition.closesCoarsePeriod()) {
            push(state, lags + COARSE_LAGS, state[lags + COARSE_SUM] * (1 / state[lags + COARSE_WEIGHT]));
            state[lags + COARSE_COUNT] = Math.min(lags, state[lags + COARSE_COUNT] + 1);
            state[lags + COARSE_SUM] = 0;
            state[lags + COARSE_WEIGHT] = 0;
        }
    }

    private void push(double[] state, int from, double newest) {
        for (int lag = from + lagCount() - 1; lag > from; lag--) {
            state[lag] = state[lag - 1];
        }
        state[from] = newest;
    }
}
