package org.afluente.internal.report.scenarios;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.afluente.internal.model.EntityClass;
import org.afluente.internal.model.calendar.StudyCalendar;
import org.afluente.internal.model.history.HistoricalWindows;
import org.afluente.internal.model.history.History;
import org.afluente.internal.model.history.SeasonalRecord;
import org.afluente.internal.model.input.CaseData;
import org.afluente.internal.model.input.Scheme;
import org.afluente.internal.model.run.RunDescription;
import org.afluente.internal.report.comparison.Experiment;
import org.afluente.internal.report.comparison.Sample;
import org.afluente.internal.report.figures.Figures;
import org.afluente.internal.study.Study;

/** Picks the observed series to draw over a fan: from the record, or else from the external scenarios. */
public record Traces(Scheme source, int[] ids, int plants, int stages, Lookup lookup) {

    interface Lookup {
        double[] series(int candidate, int plant);
    }

    private record TraceCandidate(int id, long known, double mean, int index) {}

    private Traces(Scheme source, int[] ids, RunDescription run, Lookup lookup) {
        this(source, ids, run.entities(EntityClass.INFLOW).size(), run.stages().size(), lookup);
    }

    public static Traces of(CaseData data, Study study, StudyCalendar calendar, History history) {
        RunDescription run = study.description();
        if (!history.isEmpty()) {
            SeasonalRecord record = history.by(calendar.cycle(0));
            int firstYear = record.cycle().year(record.firstPeriod());
            int yearCount = record.periods() / record.cycle().size();
            int[] years = IntStream.range(firstYear, firstYear + yearCount).toArray();
            HistoricalWindows windows = new HistoricalWindows(data, calendar, history);
            return new Traces(Scheme.HISTORICAL, years, run, (index, plant) -> windows.series(years[index], plant));
        }
        return run.observed().stream()
                .filter(observed -> observed.entityClass() == EntityClass.INFLOW)
                .findFirst()
                .map(observed -> new Traces(
                        Scheme.EXTERNAL,
                        observed.scenarioIds(),
                        run,
                        (index, plant) -> study.observedSeries(observed, index, plant)))
                .orElseGet(() -> new Traces(Scheme.HISTORICAL, new int[0], run, (index, plant) -> new double[0]));
    }

    /** The driest, the wettest and the last of those with the fewest gaps. The index after the plants is their sum. */
    public List<Figures.Trace> pick(int series) {
        List<TraceCandidate> candidates = new ArrayList<>();
        for (int index = 0; index < ids.length; index++) {
            double[] values = values(index, series);
            long known = Arrays.stream(values).filter(Double::isFinite).count();
            candidates.add(new TraceCandidate(ids[index], known, Sample.meanOf(values), index));
        }
        long most = candidates.stream().mapToLong(TraceCandidate::known).max().orElse(0);
        candidates.removeIf(candidate -> candidate.known() < most);
        if (most == 0) {
            return List.of();
        }
        Comparator<TraceCandidate> byWater = Comparator.comparingDouble(TraceCandidate::mean);
        Map<TraceCandidate, String> roles = new LinkedHashMap<>();
        TraceCandidate driest = Collections.min(candidates, byWater);
        TraceCandidate wettest = Collections.max(candidates, byWater);
        if (driest.mean() < wettest.mean()) {
            roles.put(driest, "driest");
            roles.put(wettest, "wettest");
        }
        roles.putIfAbsent(candidates.get(candidates.size() - 1), "last");
        List<Figures.Trace> traces = new ArrayList<>();
        roles.forEach((pick, role) ->
                traces.add(new Figures.Trace(source.label(), pick.id(), role, values(pick.index(), series))));
        return traces;
    }

    private double[] values(int candidate, int series) {
        if (series < plants) {
            return lookup.series(candidate, series);
        }
        double[][] rows = new double[plants][];
        Arrays.setAll(rows, plant -> lookup.series(candidate, plant));
        return Experiment.withSum(rows, stages)[plants];
    }
}
