package org.afluente.internal.model.par;

/**
 * How noise turns a stage's expected value, base + Σ ψ·lag, into its value. Noise acts through a shock, which depends
 * on nothing else and so can be computed once for an opening.
 */
public sealed interface NoiseTerm permits AdditiveNoise, MultiplicativeNoise {
    int stages();

    /** Whether the value is the expected one whatever the noise. */
    boolean isDeterministic(int stage);

    double shock(int stage, double noise);

    double value(int stage, double expected, double shock);

    /** The noise whose shock gives {@code value}. Not for a deterministic stage. */
    double noise(int stage, double expected, double value);

    /** The constant of the solver's row, value = constant + {@link #lagFactor} · Σ ψ·lag. */
    double constant(int stage, double base, double shock);

    double lagFactor(double shock);
}
