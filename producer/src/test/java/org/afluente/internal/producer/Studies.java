package org.afluente.internal.producer;

import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.afluente.internal.fit.Fit;
import org.afluente.internal.model.EntityClass;
import org.afluente.internal.model.Finding;
import org.afluente.internal.model.input.CaseData;
import org.afluente.internal.model.input.ClassData;
import org.afluente.internal.model.input.Entity;
import org.afluente.internal.model.input.Estimation;
import org.afluente.internal.model.input.FlowSeries;
import org.afluente.internal.model.input.InflowData;
import org.afluente.internal.model.input.RunOptions;
import org.afluente.internal.model.input.SamplingMethod;
import org.afluente.internal.model.input.ScenarioSource;
import org.afluente.internal.model.input.Scheme;
import org.afluente.internal.model.input.SeasonalStats;
import org.afluente.internal.model.input.Seasons;
import org.afluente.internal.model.input.Settings;
import org.afluente.internal.model.input.Stage;
import org.afluente.internal.study.Study;

/** Small synthetic studies of 14 monthly stages, 4 openings each, 6 iterations of 5 passes, and 7 simulated scenarios. */
final class Studies {
    static final int STAGES = 14;
    static final int FORWARD = (6 * 5 + 7) * STAGES;
    static final SortedMap<Integer, double[]> PAST = new TreeMap<>(Map.of(0, new double[] {180, 200}));

    private static final LocalDate START = LocalDate.of(2030, 1, 1);

    private Studies() {}

    /** Given statistics and no history, so there is nothing to invert. */
    static Study given(int hydros, RunOptions options) {
        return study(hydros, STAGES, false, options);
    }

    static Study given() {
        return given(3, new RunOptions(true, false, false, 3));
    }

    static Study tree() {
        return study(3, 3, false, new RunOptions(false, false, true, 0));
    }

    /** Fitted to 30 years, which simulation replays. */
    static Study replaying() {
        return study(3, STAGES, true, new RunOptions(true, false, false, 0));
    }

    private static Study study(int hydroCount, int stageCount, boolean history, RunOptions options) {
        List<Stage> stages = IntStream.range(0, stageCount)
                .mapToObj(id -> new Stage(
                        id, START.plusMonths(id), START.plusMonths(id + 1), id % 12, 4, SamplingMethod.SAA, 1))
                .toList();
        List<Entity> hydros = IntStream.range(0, hydroCount)
                .mapToObj(id -> new Entity(EntityClass.INFLOW, id, "Plant " + id, 0))
                .toList();
        List<SeasonalStats> stats = history
                ? List.of()
                : hydros.stream()
                        .flatMap(hydro -> stages.stream()
                                .map(stage ->
                                        new SeasonalStats(hydro.id(), stage.id(), 100 + hydro.id(), 10 + stage.id())))
                        .toList();
        List<FlowSeries> record =
                history ? hydros.stream().map(hydro -> record(hydro.id())).toList() : List.of();
        ScenarioSource simulation = new ScenarioSource(
                history ? Scheme.HISTORICAL : Scheme.OUT_OF_SAMPLE, Scheme.IN_SAMPLE, Scheme.IN_SAMPLE, 9, List.of());
        CaseData data = new CaseData(
                new CaseData.Reading("synthetic", Map.of(), List.of(new Finding("synthetic", "made up", 1))),
                new Settings(42, 6, 5, ScenarioSource.IN_SAMPLE, 7, simulation, Estimation.DEFAULT, false, true),
                new CaseData.Calendar(stages, List.of(), Seasons.monthly()),
                new CaseData.Classes(new ClassData(hydros, stats, List.of(), null), ClassData.EMPTY, ClassData.EMPTY),
                new InflowData(null, List.of(), record, PAST, List.of()),
                null,
                null);
        return Fit.study(data, options, 1);
    }

    static FlowSeries record(int hydro) {
        Random random = new Random(hydro);
        double[] values = new double[360];
        double anomaly = 0;
        for (int month = 0; month < values.length; month++) {
            anomaly = 0.7 * anomaly + random.nextGaussian();
            values[month] = 200 + 15 * anomaly;
        }
        int[] days = IntStream.range(0, values.length)
                .map(month -> (int) START.minusYears(30).plusMonths(month).toEpochDay())
                .toArray();
        return new FlowSeries(hydro, days, null, values);
    }
}
