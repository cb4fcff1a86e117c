package org.afluente.internal.model.input;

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
        boolean deriveResidualRatio) {
    public static final Estimation DEFAULT = new Estimation(6, false, 30, Double.POSITIVE_INFINITY, false);
}
