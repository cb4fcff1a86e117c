package org.afluente.internal.model.input;

import org.afluente.internal.model.law.NoiseLaw;

/**
 * Settings of the fit.
 *
 * @param annual whether to fit PAR(p)-A
 * @param maxCoefficientMagnitude infinite where unset
 * @param deriveResidualRatio whether a fitted model's ratio follows from its coefficients, as in Cobre from 0.11,
 *     and not from the sample autocorrelations
 */
public record Estimation(
        int maxOrder,
        boolean annual,
        int minObservationsPerSeason,
        double maxCoefficientMagnitude,
        boolean deriveResidualRatio,
        NoiseLaw noise,
        CorrelationBasis correlation) {
    public static final Estimation DEFAULT = new Estimation(6, false, 30, Double.POSITIVE_INFINITY, false);

    /** Cobre's model: normal noise, correlated as the residuals are. */
    public Estimation(
            int maxOrder,
            boolean annual,
            int minObservationsPerSeason,
            double maxCoefficientMagnitude,
            boolean deriveResidualRatio) {
        this(
                maxOrder,
                annual,
                minObservationsPerSeason,
                maxCoefficientMagnitude,
                deriveResidualRatio,
                NoiseLaw.NORMAL,
                CorrelationBasis.RESIDUALS);
    }

    public Estimation with(NoiseLaw law, CorrelationBasis basis) {
        return new Estimation(
                maxOrder, annual, minObservationsPerSeason, maxCoefficientMagnitude, deriveResidualRatio, law, basis);
    }
}
