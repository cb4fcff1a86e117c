package org.afluente.internal.fit;

import java.util.ArrayList;
import java.util.List;
import org.afluente.internal.model.Finding;
import org.afluente.internal.model.InputException;
import org.afluente.internal.model.Labelled;
import org.afluente.internal.model.SizeLimits;
import org.afluente.internal.model.calendar.SeasonCycle;
import org.afluente.internal.model.calendar.StudyCalendar;
import org.afluente.internal.model.input.CaseData;
import org.afluente.internal.model.input.CaseFile;
import org.afluente.internal.model.input.CorrelationBasis;
import org.afluente.internal.model.input.Estimation;
import org.afluente.internal.model.input.FactorForm;
import org.afluente.internal.study.inflow.FitSample;

/** Whether a case can have the model that it asks for. */
final class EstimationChecks {
    private static final int MONTHS = 12;
    private static final String NO_RECORD = "is fitted to a record of inflows, and the case has none";

    private EstimationChecks() {}

    static List<Finding> of(CaseData data, StudyCalendar calendar, FitSample samples) {
        List<Finding> findings = new ArrayList<>();
        Estimation estimation = data.settings().estimation();
        if (estimation.factor() == FactorForm.THIN) {
            checkThinFactor(data, samples, findings);
        } else {
            checkCorrelationSize(data, samples);
        }
        if (!estimation.noise().usesClassicalModel()) {
            checkFittedLaw(data, samples);
            if (estimation.noise().needsMonths()) {
                checkMonths(data, calendar, samples);
            }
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
        checkSettings(data, samples, findings);
        return findings;
    }

    /** Each season has a matrix and a factor, and the estimate needs about eight more of that size. */
    private static void checkCorrelationSize(CaseData data, FitSample samples) {
        if (data.correlation() == null && !samples.isEmpty()) {
            double hydros = data.hydros().entities().size();
            int seasons = samples.cycles().stream().mapToInt(List::size).sum();
            SizeLimits.requireHeap(
                    data.nameOf(CaseFile.HYDROS),
                    "the correlation, without " + FactorForm.KEY + "=thin,",
                    8 * hydros * hydros * (2 * seasons + 8));
        }
    }

    private static void checkThinFactor(CaseData data, FitSample samples, List<Finding> findings) {
        refuseGivenCorrelation(data, FactorForm.KEY, FactorForm.THIN);
        if (!CorrelationEstimate.isMade(data, samples)) {
            findings.add(new Finding(
                    "factor-unused",
                    FactorForm.KEY + " is not used, because nothing is fitted and so no correlation is estimated"));
        }
    }

    private static void refuseGivenCorrelation(CaseData data, String key, Labelled value) {
        if (data.correlation() != null) {
            throw new InputException(
                    data.placeOf(key),
                    value.label() + " asks for an estimate, but " + data.nameOf(CaseFile.CORRELATION)
                            + " gives the correlation",
                    "Remove that file or this key.");
        }
    }

    private static void checkSettings(CaseData data, FitSample samples, List<Finding> findings) {
        Estimation estimation = data.settings().estimation();
        SizeLimits.require(data.placeOf("estimation.max_order"), "lags", estimation.maxOrder(), SizeLimits.LAGS);
        boolean monthly = samples.cycles().stream().allMatch(cycle -> cycle.size() == MONTHS);
        if (samples.fitsTerms(data) && estimation.annual() && !samples.byStage() && !monthly) {
            throw new InputException(
                    data.placeOf("estimation.order_selection"),
                    "pacf_annual needs twelve monthly seasons",
                    "Use pacf with these seasons.");
        }
        if (samples.fitsTerms(data) && samples.byStage()) {
            findings.add(new Finding(
                    "ensemble-by-stage",
                    (data.nodesNameScenarios()
                                    ? "the scenarios belong to nodes"
                                    : "the stages do not step from one defined season to the next")
                            + ", so the external inflows are fitted stage by stage, without lags"));
        }
        if (samples.fitsAnything(data) && !data.inflows().annual().isEmpty()) {
            findings.add(new Finding(
                    "annual-terms-unused",
                    data.nameOf(CaseFile.INFLOW_ANNUAL)
                            + " is not used, because the statistics or the coefficients are fitted"));
        }
        if (samples.isEmpty()
                && data.hydros().stats().isEmpty()
                && !data.hydros().entities().isEmpty()) {
            findings.add(new Finding(
                    "no-inflow-model",
                    "there is neither an inflow history nor seasonal statistics, so every inflow is zero"));
        }
    }

    private static void checkFittedLaw(CaseData data, FitSample samples) {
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

    /** A law's own lags are months. */
    private static void checkMonths(CaseData data, StudyCalendar calendar, FitSample samples) {
        if (samples.byStage() || !calendar.cycles().stream().allMatch(SeasonCycle::isMonthly)) {
            throw new InputException(
                    data.placeOf("estimation.noise"),
                    data.settings().estimation().noise().label() + " noise needs twelve monthly seasons"
                            + (samples.byStage() ? ", and external inflows whose stages step from month to month" : ""),
                    "Use multiplicative with these " + (samples.byStage() ? "stages." : "seasons."));
        }
    }

    private static void checkFlows(CaseData data, FitSample samples) {
        String key = "estimation.correlation";
        refuseGivenCorrelation(data, key, CorrelationBasis.FLOWS);
        if (samples.isEmpty()) {
            throw new InputException(
                    data.placeOf(key),
                    "the correlation of flows " + NO_RECORD,
                    "Add " + data.nameOf(CaseFile.INFLOW_HISTORY) + " and season_definitions, or remove this key.");
        }
    }
}
