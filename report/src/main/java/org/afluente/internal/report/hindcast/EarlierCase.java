package org.afluente.internal.report.hindcast;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.afluente.internal.model.calendar.SeasonCycle;
import org.afluente.internal.model.input.CaseData;
import org.afluente.internal.model.input.ClassData;
import org.afluente.internal.model.input.Entity;
import org.afluente.internal.model.input.FlowSeries;
import org.afluente.internal.model.input.InflowData;
import org.afluente.internal.model.input.SamplingMethod;
import org.afluente.internal.model.input.ScenarioSource;
import org.afluente.internal.model.input.Settings;
import org.afluente.internal.model.input.Stage;

/**
 * The case as it could have been written at the start of an earlier year. It is built up from nothing, not cut down
 * from the case, so the only inflows in it are those handed in here.
 */
final class EarlierCase {
    private EarlierCase() {}

    /**
     * Its stages are that year's seasons, so a stage position is a season's index.
     *
     * @param history for each of {@code hydros}, the whole years that end as {@code year} starts
     */
    static CaseData of(CaseData own, SeasonCycle cycle, int year, List<Entity> hydros, double[][] history) {
        int end = year * cycle.size();
        int[] starts = IntStream.range(end - history[0].length, end)
                .map(period -> (int) cycle.start(period).toEpochDay())
                .toArray();
        int[] ends = IntStream.range(end - starts.length, end)
                .map(period -> (int) cycle.end(period).toEpochDay())
                .toArray();
        FlowSeries[] series = new FlowSeries[hydros.size()];
        Arrays.setAll(series, hydro -> new FlowSeries(hydros.get(hydro).id(), starts, ends, history[hydro]));
        List<Stage> stages = IntStream.range(0, cycle.size())
                .mapToObj(season -> new Stage(
                        season,
                        cycle.start(end + season),
                        cycle.end(end + season),
                        cycle.seasonIds().get(season),
                        1,
                        SamplingMethod.SAA,
                        1))
                .toList();
        Settings given = own.settings();
        ScenarioSource drawn = ScenarioSource.IN_SAMPLE;
        return new CaseData(
                own.reading().withoutFindings(),
                new Settings(
                        given.treeSeed(),
                        1,
                        1,
                        drawn,
                        0,
                        drawn,
                        given.estimation().ofAllYears(),
                        given.truncateInflows(),
                        false),
                new CaseData.Calendar(stages, List.of(), own.calendar().seasons()),
                new CaseData.Classes(
                        new ClassData(hydros, List.of(), List.of(), null), ClassData.EMPTY, ClassData.EMPTY),
                new InflowData(null, List.of(), List.of(series), Collections.emptySortedMap(), List.of()),
                null,
                null);
    }
}
