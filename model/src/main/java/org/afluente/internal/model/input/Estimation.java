package org.afluente.internal.model.input;

import org.afluente.internal.model.law.NoiseLaw;
import org.jspecify.annotations.Nullable;

/**
 * Settings of the fit.
 *
 * @param annual whether to fit PAR(p)-A
 * @param maxCoefficientMagnitude infinite where unset
 * @param deriveResidualRatio whether a fitted model's ratio follows from its coefficients, as in Cobre from 0.11,
 *     and not from the sample autocorrelations
 * @param historyYears the years of the history that are fitted; null for all. A stored run does not keep them.
 * @param asNovomodelo whether the PAR(p) model and its correlation are fitted, and historical residuals picked, by Novomodelo's rules. Not kept either.
 */
public record Estimation(
        int maxOrder,
        boolean annual,
        int minObservationsPerSeason,
        double maxCoefficientMagnitude,
        boolean deriveResidualRatio,
        NoiseLaw noise,
        CorrelationBasis correlation,
        FactorForm factor,
        @Nullable YearRange historyYears,
        boolean asNovomodelo) {
    public static final Estimation DEFAULT = classical(6, false, 30);

    /** A law that sets its own lags has them here, so that nothing describes a run by settings that it ignored. */
    public Estimation {
        maxOrder = noise.ownLags().orElse(maxOrder);
        annual = annual && noise.ownLags().isEmpty();
    }

    public Estimation(
            int maxOrder,
            boolean annual,
            int minObservationsPerSeason,
            double maxCoefficientMagnitude,
            boolean deriveResidualRatio,
            NoiseLaw noise,
            CorrelationBasis correlation) {
        this(
                maxOrder,
                annual,
                minObservationsPerSeason,
                maxCoefficientMagnitude,
                deriveResidualRatio,
                noise,
                correlation,
                FactorForm.FULL,
                null,
                false);
    }

    public Estimation ofAllYears() {
        return with(factor, null);
    }

    public Estimation withFactor(FactorForm form) {
        return with(form, historyYears);
    }

    private Estimation with(FactorForm form, @Nullable YearRange years) {
        return new Estimation(
                maxOrder,
                annual,
                minObservationsPerSeason,
                maxCoefficientMagnitude,
                deriveResidualRatio,
                noise,
                correlation,
                form,
                years,
                asNovomodelo);
    }

    /** Cobre's model: normal noise, correlated as the residuals are. */
    public static Estimation classical(int maxOrder, boolean annual, int minObservations) {
        return new Estimation(
                maxOrder,
                annual,
                minObservations,
                Double.POSITIVE_INFINITY,
                false,
                NoiseLaw.NORMAL,
                CorrelationBasis.RESIDUALS);
    }
}
