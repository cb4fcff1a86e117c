package org.afluente.internal.report.hindcast;

import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.afluente.internal.model.Finding;
import org.afluente.internal.model.InputException;
import org.afluente.internal.model.calendar.SeasonCycle;
import org.afluente.internal.model.calendar.StudyCalendar;
import org.afluente.internal.model.input.CaseData;
import org.afluente.internal.model.input.CaseFile;
import org.afluente.internal.model.input.InflowData;
import org.afluente.internal.model.input.SamplingMethod;
import org.afluente.internal.model.input.Stage;
import org.afluente.internal.report.comparison.Timeline;
import org.afluente.internal.study.Horizon;

/** Whether a case can be hindcast, and which of its inputs a hindcast leaves aside. */
final class CaseChecks {
    private CaseChecks() {}

    static void requireFittedToHistory(Horizon horizon) {
        CaseData data = horizon.data();
        String history = data.nameOf(CaseFile.INFLOW_HISTORY);
        if (horizon.history().isEmpty()) {
            throw new InputException(
                    history,
                    "a hindcast fits and judges a history of inflows, and the case has none",
                    "Add one. Given statistics and external scenarios cannot stand in for it.");
        }
        List<String> given = new ArrayList<>();
        if (!data.hydros().stats().isEmpty()) {
            given.add(data.nameOf(CaseFile.INFLOW_STATS));
        }
        if (data.inflows().autoregression() != null) {
            given.add(data.nameOf(CaseFile.INFLOW_AR));
        }
        if (!given.isEmpty()) {
            throw new InputException(
                    String.join(" and ", given),
                    "a given model may have been fitted to the years that a hindcast judges",
                    "Hindcast a copy of the case without " + (given.size() == 1 ? "that file" : "those files")
                            + ", so that the model is fitted to the earlier years of " + history + ".");
        }
        if (!horizon.calendar().defined()) {
            throw new InputException(
                    data.nameOf(CaseFile.STAGES),
                    "a hindcast fits the history by season, and there are no season_definitions",
                    "Add season_definitions.");
        }
    }

    /** What would shape the case's own inflows, and has no part in the scenarios that are judged. */
    static List<Finding> unused(Horizon horizon, Timeline timeline) {
        CaseData data = horizon.data();
        InflowData inflows = data.inflows();
        List<Finding> findings = new ArrayList<>();
        if (data.correlation() != null) {
            findings.add(new Finding(
                    "hindcast-correlation",
                    data.nameOf(CaseFile.CORRELATION) + " is not used, as it may come from the judged years;"
                            + " each fit estimates the correlation, so the sum's scores are not those of the case"));
        }
        if (!inflows.annual().isEmpty()) {
            findings.add(new Finding(
                    "annual-terms-unused",
                    data.nameOf(CaseFile.INFLOW_ANNUAL) + " is not used, because the model is fitted"));
        }
        if (!inflows.pastInflows().isEmpty() || !inflows.recentObservations().isEmpty()) {
            findings.add(new Finding(
                    "past-inflows-unused",
                    data.nameOf(data.conditionsFile()) + ": " + String.join(" and ", data.conditionsKeys())
                            + " are not used;" + " every start takes its lags from the history"));
        }
        List<String> sources = new ArrayList<>();
        if (data.hydros().external() != null) {
            sources.add(data.nameOf(CaseFile.EXTERNAL_INFLOW));
        }
        if (data.suppliedTree() != null) {
            sources.add(data.nameOf(CaseFile.NOISE_OPENINGS));
        }
        Stream.of(SamplingMethod.HISTORICAL_RESIDUALS, SamplingMethod.SELECTIVE)
                .filter(method -> !horizon.stagesOn(method).isEmpty())
                .forEach(method -> sources.add("the sampling method " + method.label()));
        sources.forEach(source -> findings.add(new Finding(
                "hindcast-noise", source + " is not used; a hindcast draws fresh noise through the fitted model")));
        String periodName = timeline.periodName();
        if (!IntStream.range(0, horizon.stages().size())
                .allMatch(stage -> isOnePeriod(horizon.calendar(), stage, timeline.cycle()))) {
            findings.add(new Finding(
                    "hindcast-resolution",
                    data.nameOf(CaseFile.STAGES) + ": not every stage is one " + periodName + "; a hindcast steps by "
                            + periodName + ", in the seasons that cover most of the study's year"));
        }
        return findings;
    }

    /** Within a factor of two, since a year's last season has two weeks where it has 53. */
    private static boolean isOnePeriod(StudyCalendar calendar, int position, SeasonCycle cycle) {
        Stage stage = calendar.stages().get(position);
        long days = ChronoUnit.DAYS.between(stage.start(), stage.end());
        int seasonDays = calendar.cycle(position).days(calendar.period(position));
        return calendar.cycle(position).equals(cycle) && 2 * days >= seasonDays && days <= 2L * seasonDays;
    }
}
