package org.afluente.consumer;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.OptionalInt;
import org.afluente.avro.ModelKey;
import org.afluente.avro.ModelValue;
import org.afluente.internal.model.law.NoiseLaw;
import org.afluente.internal.model.par.Dynamics;
import org.afluente.internal.model.par.LagTransition;
import org.afluente.internal.model.run.EntityModel;
import org.afluente.internal.schemas.avro.Doubles;
import org.afluente.internal.schemas.mapping.Models;

/**
 * One entity's equation at every stage position. The value is an inflow in m³/s, a load in MW, or an NCS's
 * availability as a fraction of its capacity. Only inflows have lags.
 *
 * <p>Its expected value is base + Σ coefficient · lag. Normal noise adds sigma · noise to that; multiplicative and
 * calibrated noise scale it. {@link #affine} gives a solver's row under those three. A run with lognormal_3p noise has
 * no row: only {@link #realise} gives its inflows.
 */
public final class Equation {
    private final ModelKey key;
    private final ModelValue value;
    private final Dynamics dynamics;
    private final List<LagTransition> transitions;

    Equation(ModelKey key, ModelValue value, NoiseLaw inflowLaw, List<LagTransition> transitions) {
        this.key = key;
        this.value = value;
        this.transitions = transitions;
        dynamics = Models.dynamics(key, value, inflowLaw);
    }

    /** {@code inflow}, {@code load} or {@code ncs}. */
    public String entityClass() {
        return key.getEntityClass();
    }

    /** Id of the hydro, bus or NCS. */
    public int entityId() {
        return key.getEntityId();
    }

    public String name() {
        return value.getName();
    }

    /** Its index in noise vectors; empty for a bus or NCS that takes no noise. */
    public OptionalInt slot() {
        return value.getSlot() == EntityModel.NO_SLOT ? OptionalInt.empty() : OptionalInt.of(value.getSlot());
    }

    public double base(int stage) {
        return dynamics.base()[stage];
    }

    /** Whether the noise scales the lag coefficients too, so that each opening has its own: any law but normal. */
    public boolean isMultiplicative() {
        return dynamics.noiseTerm().scalesLags();
    }

    /**
     * The row that gives the value from the lags, at this entity's noise. Where {@link #isMultiplicative}, it
     * holds while no lag is below its floor. Throws IllegalStateException for an inflow with lognormal_3p noise.
     */
    public Affine affine(int stage, double noise) {
        double[] slopes = new double[dynamics.lagCount()];
        return new Affine(dynamics.affine(Objects.checkIndex(stage, transitions.size()), noise, slopes), slopes);
    }

    /** Throws IllegalStateException where {@link #isMultiplicative}, as there is no sigma: use {@link #affine}. */
    public double sigma(int stage) {
        return dynamics.sigma()[stage];
    }

    /** In original units, lag 1 first, as many as {@link #initialLags()}. */
    public double[] coefficients(int stage) {
        int from = Objects.checkIndex(stage, transitions.size()) * dynamics.lagCount();
        return Arrays.copyOfRange(dynamics.coefficients(), from, from + dynamics.lagCount());
    }

    /** Inflows before the study in m³/s, newest first. */
    public double[] initialLags() {
        return dynamics.initialLags().clone();
    }

    /** Of an NCS; otherwise 0. */
    public double capacityMw() {
        return value.getCapacityMw();
    }

    /** What multiplies the value in each block of the stage. Empty for a hydro. */
    public double[] blockFactors(int stage) {
        return value.getBlockFactors().isEmpty()
                ? new double[0]
                : Doubles.array(value.getBlockFactors().get(stage)).clone();
    }

    /**
     * The values that this entity's noise realises from the first stage on, with no truncation or clamping. The lags
     * move as the stages require: weekly stages, for one, fill a monthly lag between them.
     */
    public double[] realise(double[] noiseByStage) {
        if (noiseByStage.length > transitions.size()) {
            throw new IllegalArgumentException(
                    noiseByStage.length + " values are more than the run's " + transitions.size() + " stages");
        }
        double[] state = dynamics.newState();
        double[] values = new double[noiseByStage.length];
        for (int stage = 0; stage < values.length; stage++) {
            values[stage] = dynamics.realise(stage, noiseByStage[stage], state);
            dynamics.advance(transitions.get(stage), values[stage], state);
        }
        return values;
    }
}
