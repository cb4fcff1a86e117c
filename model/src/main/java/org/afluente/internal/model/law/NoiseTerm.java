package org.afluente.internal.model.law;

import java.util.List;

/**
 * How noise turns a stage's expected value, base + Σ ψ·lag, into its value. Noise acts through a shock, which depends
 * on nothing else and so can be computed once for an opening.
 */
public interface NoiseTerm {
    /** One of a law's numbers at every stage position, under the name of its field in a model record. */
    record Parameter(String name, double[] byStage) {}

    NoiseLaw law();

    /** The stored form. Run ids and exports depend on its order. */
    List<Parameter> parameters();

    /** Whether the value is the expected one whatever the noise. */
    boolean isDeterministic(int stage);

    double shock(int stage, double noise);

    double value(int stage, double expected, double shock);

    /** The noise whose shock gives {@code value}; not finite where there is none. Not for a deterministic stage. */
    double noise(int stage, double expected, double value);

    /**
     * The constant of the solver's row, value = constant + {@link #lagFactor} · Σ ψ·lag. Both throw
     * IllegalStateException unless the law {@link NoiseLaw#hasRow has a row}.
     */
    double constant(int stage, double base, double shock);

    double lagFactor(double shock);

    /** Whether the lags' effect depends on the shock, so that each opening has its own slopes. */
    boolean scalesLags();

    /** The least value that, as a lag, keeps later rows true. Minus infinity where any value does. */
    double floor(int stage);

    /** About how far one unit of noise moves the value, with the lags at their means. */
    double usualEffect(int stage);
}
