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
    CALIBRATED(3, CalibratedNoise::read);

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

    /**
     * Whether this is the law of Cobre's PAR(p) model, which selects its orders and which a case's files can give. Any
     * other is always fitted to a record, and Cobre cannot train on it.
     */
    public boolean isClassical() {
        return this == NORMAL;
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
