package org.afluente.internal.model.study;

import java.util.List;
import java.util.stream.IntStream;
import org.afluente.internal.model.Finding;
import org.afluente.internal.model.InputException;
import org.afluente.internal.model.Text;
import org.afluente.internal.model.input.CaseData;
import org.afluente.internal.model.input.CaseFile;
import org.afluente.internal.model.input.CorrelationBasis;
import org.afluente.internal.model.input.Estimation;
import org.afluente.internal.model.run.EntityModel;

/** Whether a case can have the noise law and the correlation that it asks for. */
final class EstimationChecks {
    private static final String NO_RECORD = "is fitted to a record of inflows, and the case has none";

    private EstimationChecks() {}

    static void beforeFit(CaseData data, FitData samples, List<Finding> findings) {
        Estimation estimation = data.settings().estimation();
        if (!estimation.noise().isClassical()) {
            checkFittedLaw(data, samples);
            if (Double.isFinite(estimation.maxCoefficientMagnitude())) {
                findings.add(new Finding(
                        "magnitude-unused",
                        "estimation.max_coefficient_magnitude is not used: "
                                + estimation.noise().label() + " noise bounds its own weights"));
            }
        }
        if (estimation.correlation() == CorrelationBasis.FLOWS) {
            checkFlows(data, samples);
        }
    }

    static void afterFit(CaseData data, List<EntityModel> hydros, List<Finding> findings) {
        long negative = hydros.stream()
                .map(EntityModel::dynamics)
                .filter(hydro -> IntStream.range(0, hydro.base().length)
                        .mapToDouble(hydro.noiseTerm()::floor)
                        .anyMatch(floor -> floor < 0 && Double.isFinite(floor)))
                .count();
        if (data.settings().truncateInflows() && negative > 0) {
            findings.add(new Finding(
                    "truncation-not-affine",
                    "truncation cuts off the negative inflows of " + Text.count(negative, "hydro")
                            + " whose record has some, which is not affine in the lags;"
                            + " prefer penalty for modeling.inflow_non_negativity.method"));
        }
    }

    private static void checkFittedLaw(CaseData data, FitData samples) {
        String place = data.placeOf("estimation.noise");
        String law = data.settings().estimation().noise().label();
        boolean statsGiven = !data.hydros().stats().isEmpty();
        boolean termsGiven = data.inflows().autoregression() != null;
        if (statsGiven || termsGiven) {
            String files = (statsGiven ? data.nameOf(CaseFile.INFLOW_STATS) : "")
                    + (statsGiven && termsGiven ? " and " : "")
                    + (termsGiven ? data.nameOf(CaseFile.INFLOW_AR) : "");
            throw new InputException(
                    place,
                    law + " noise cannot use the model given in " + files
                            + ", which does not keep inflows above a floor",
                    "Remove " + files + " so that the model is fitted to the record, or use normal.");
        }
        if (samples.isEmpty()) {
            throw new InputException(
                    place,
                    law + " noise " + NO_RECORD,
                    "Add " + data.nameOf(CaseFile.INFLOW_HISTORY) + ", or use normal.");
        }
    }

    private static void checkFlows(CaseData data, FitData samples) {
        String place = data.placeOf("estimation.correlation");
        if (data.correlation() != null) {
            throw new InputException(
                    place,
                    "flows asks for an estimate, but " + data.nameOf(CaseFile.CORRELATION) + " gives the correlation",
                    "Remove that file or this key.");
        }
        if (samples.isEmpty()) {
            throw new InputException(
                    place,
                    "the correlation of flows " + NO_RECORD,
                    "Add " + data.nameOf(CaseFile.INFLOW_HISTORY) + " and season_definitions, or remove this key.");
        }
    }
}
