package org.afluente.internal.model.law;

import java.util.OptionalInt;
import java.util.function.Function;
import org.afluente.internal.model.Labelled;

/** How a slot's standard normal noise enters an inflow: {@code estimation.noise}. */
public enum NoiseLaw implements Labelled {
    /** Scaled and added, as in Cobre. */
    NORMAL(1, NormalNoise::read),
    /** As a lognormal factor on the expected flow above a floor. */
    MULTIPLICATIVE(2, MultiplicativeNoise::read),
    /** As a factor with a lighter tail, fitted so that the bands of a forecast hold. Only for months. */
    CALIBRATED(3, CalibratedNoise::read),
    /** As a lognormal with the normal law's mean and variance, as in Novomodelo. Only to give a case's own numbers. */
    LOGNORMAL_3P(4, Lognormal3pNoise::read);

    private final int format;

    @SuppressWarnings("ImmutableEnumChecker") // A reference to a static method has no state.
    private final Function<Function<String, double[]>, NoiseTerm> reader;

    NoiseLaw(int format, Function<Function<String, double[]>, NoiseTerm> reader) {
        this.format = format;
        this.reader = reader;
    }

    /** The law to try on a skewed record. */
    public static NoiseLaw skewedFor(boolean months) {
        return months ? CALIBRATED : MULTIPLICATIVE;
    }

    /** The format of this law's runs and exports, by which a reader that lacks its arithmetic refuses them. */
    public int format() {
        return format;
    }

    /** Whether a case has this law unless it asks for another. Run ids and exports name only the others. */
    public boolean isDefault() {
        return this == NORMAL;
    }

    /** Whether the noise is only scaled and added, which is symmetric and is what Cobre trains on. */
    public boolean isAdditive() {
        return this == NORMAL;
    }

    /**
     * Whether the expected value and σ are those of Cobre's PAR(p) model, which selects its orders and which a case's
     * files can give. Any other law has a fit of its own, and needs a record.
     */
    public boolean usesClassicalModel() {
        return this == NORMAL || this == LOGNORMAL_3P;
    }

    /** Whether a value is affine in its lags at a given noise, as a solver's row must be. */
    public boolean hasRow() {
        return this != LOGNORMAL_3P;
    }

    /** Whether any value of a stage with noise has a noise, so that given inflows can be replayed. */
    public boolean invertsEveryValue() {
        return this != LOGNORMAL_3P;
    }

    /**
     * Whether truncation raises an inflow to zero, in the lags too. Novomodelo leaves both as drawn, and makes up the
     * water in the solver.
     */
    public boolean isTruncated() {
        return this != LOGNORMAL_3P;
    }

    public boolean needsMonths() {
        return this == CALIBRATED;
    }

    /** The lags of a law that sets its own. Any other follows {@code max_order} and {@code order_selection}. */
    public OptionalInt ownLags() {
        return this == CALIBRATED ? OptionalInt.of(CalibratedNoise.LAGS) : OptionalInt.empty();
    }

    /** The reverse of {@link NoiseTerm#parameters}. */
    public NoiseTerm read(Function<String, double[]> parameterByName) {
        return reader.apply(parameterByName);
    }
}
