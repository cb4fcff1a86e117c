package org.afluente.internal.casefile;

import java.util.List;
import java.util.stream.Stream;
import org.afluente.internal.model.Labelled;
import org.afluente.internal.model.SizeLimits;
import org.afluente.internal.model.input.CaseData;
import org.afluente.internal.model.input.CorrelationBasis;
import org.afluente.internal.model.input.Estimation;
import org.afluente.internal.model.input.FactorForm;
import org.afluente.internal.model.law.NoiseLaw;
import org.afluente.internal.tables.json.JsonValue;

/** What config.json says of the fit: {@code estimation}, and Novomodelo's own key for the noise law. */
record FitSettings(JsonValue root, CaseFormat format) {
    Estimation estimation() {
        JsonValue estimation = root.get("estimation");
        JsonValue years = estimation.get("history_years");
        JsonValue correlation = estimation.get("correlation");
        JsonValue factor = estimation.get("factor");
        JsonValue selection = estimation.get("order_selection");
        JsonValue magnitude = estimation.get("max_coefficient_magnitude");
        if (magnitude.isPresent() && magnitude.number() < 0) {
            throw magnitude.error("a magnitude cannot be negative", "Give a positive bound, or remove the key.");
        }
        return new Estimation(
                estimation.get("max_order").integerOr(Estimation.DEFAULT.maxOrder(), 0, SizeLimits.LAGS),
                selection.isPresent()
                        && selection.choice("pacf", "pacf_annual", "fixed").equals("pacf_annual"),
                estimation
                        .get("min_observations_per_season")
                        .integerOr(Estimation.DEFAULT.minObservationsPerSeason(), 0, Integer.MAX_VALUE),
                magnitude.isPresent() ? magnitude.number() : Estimation.DEFAULT.maxCoefficientMagnitude(),
                format != CaseFormat.UNTIL_0_12,
                law(),
                correlation.isPresent() ? correlation.choice(CorrelationBasis.class) : CorrelationBasis.RESIDUALS,
                factor.isPresent() ? factor.choice(FactorForm.class) : FactorForm.FULL,
                years.isPresent() ? Years.range(years) : null,
                format == CaseFormat.NOVOMODELO);
    }

    String lawKey() {
        return (noise().isPresent() || !distribution().isPresent() ? noise() : distribution()).path();
    }

    void warnOfIdleKeys(CaseFolder folder) {
        warnOfIdleLagKeys(law(), folder);
        // A flag that replaces the file's law is meant to.
        boolean replaced = noise().isOverridden() && !distribution().isOverridden();
        if (distribution().isPresent() && residualLaw() != law() && !replaced) {
            folder.warn(
                    "distribution-unused",
                    distribution().place() + ": " + residualLaw().label() + " is not used, because " + CaseData.LAW_KEY
                            + " is " + law().label() + ". Keep one of the two.");
        }
    }

    private void warnOfIdleLagKeys(NoiseLaw law, CaseFolder folder) {
        List<String> idle = Stream.of("max_order", "order_selection")
                .filter(key -> root.peek("estimation").peek(key).isPresent())
                .map(key -> "estimation." + key)
                .toList();
        if (law.ownLags().isPresent() && !idle.isEmpty()) {
            folder.warn(
                    "order-unused",
                    String.join(" and ", idle) + (idle.size() == 1 ? " is" : " are") + " not used: " + law.label()
                            + " noise always has " + law.ownLags().getAsInt() + " lags");
        }
    }

    private NoiseLaw law() {
        NoiseLaw residualLaw = residualLaw();
        return noise().isPresent() ? noise().choice(NoiseLaw.class) : residualLaw;
    }

    private NoiseLaw residualLaw() {
        String normal = NoiseLaw.NORMAL.label();
        String label =
                distribution().isPresent() ? distribution().choice(normal, NoiseLaw.LOGNORMAL_3P.label()) : normal;
        return Labelled.parse(NoiseLaw.class, label).orElseThrow();
    }

    private JsonValue noise() {
        return root.get("estimation").get("noise");
    }

    private JsonValue distribution() {
        return root.get("modeling").get("inflow_residual").get("distribution");
    }
}
