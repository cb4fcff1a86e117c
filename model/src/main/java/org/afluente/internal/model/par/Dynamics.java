package org.afluente.internal.model.par;

import java.util.Arrays;
import org.afluente.internal.model.EntityClass;

/**
 * One entity's equation at every stage position: value = base + Σ ψ·lag + σ·η. Load and NCS have no lags.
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
        double[] sigma,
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
        if (sigma.length != base.length || coefficients.length != base.length * initialLags.length) {
            throw new IllegalArgumentException("base, sigma and coefficients disagree on the number of stages or lags");
        }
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

    /** The value under zero noise. */
    public double predict(int stage, double[] state) {
        int lags = lagCount();
        double value = base[stage];
        for (int lag = 0; lag < lags; lag++) {
            value += coefficients[stage * lags + lag] * state[lag];
        }
        return value;
    }

    public double realise(int stage, double noise, double[] state) {
        return predict(stage, state) + sigma[stage] * noise;
    }

    /** Truncation raises a negative inflow to zero. It acts through the noise, so not at a deterministic stage. */
    public double realise(int stage, double noise, double[] state, boolean truncate) {
        double inflow = realise(stage, noise, state);
        return truncate && inflow < 0 && sigma[stage] > 0 ? 0 : inflow;
    }

    /** For an entity without lags. */
    public double realise(int stage, double noise) {
        return realise(stage, noise, initialLags);
    }

    /**
     * The noise that realises {@code value}, or NaN where none does: the value or its noise is not finite, or an
     * inflow departs from a deterministic stage. A deterministic load or NCS takes any value, with noise 0.
     */
    public double invert(EntityClass entityClass, int stage, double value, double[] state) {
        double residual = value - predict(stage, state);
        if (sigma[stage] == 0) {
            boolean fits = entityClass == EntityClass.INFLOW
                    ? Math.abs(residual) < DETERMINISTIC_TOLERANCE
                    : Double.isFinite(value);
            return fits ? 0 : Double.NaN;
        }
        double noise = residual / sigma[stage];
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
