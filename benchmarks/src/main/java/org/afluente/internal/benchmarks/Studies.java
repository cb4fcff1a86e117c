package org.afluente.internal.benchmarks;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.afluente.internal.fit.Fit;
import org.afluente.internal.model.EntityClass;
import org.afluente.internal.model.input.ArTerms;
import org.afluente.internal.model.input.CaseData;
import org.afluente.internal.model.input.ClassData;
import org.afluente.internal.model.input.Correlation;
import org.afluente.internal.model.input.Entity;
import org.afluente.internal.model.input.Estimation;
import org.afluente.internal.model.input.FactorForm;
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
import org.jspecify.annotations.Nullable;

/** Synthetic monthly studies of any size. */
final class Studies {
    static final int THREADS = 2;
    private static final int OPENINGS = 20;
    static final int YEARS_ON_RECORD = 91;

    private Studies() {}

    /** A given PAR(6) model, with correlation 0.9 to the power of the distance between slots. */
    static Study given(int plants, int stages, int passes, int iterations, Scheme scheme) {
        List<SeasonalStats> stats = new ArrayList<>();
        List<ArTerms> terms = new ArrayList<>();
        double[] phi = {0.4, 0.1, 0.1, 0.05, 0.05, 0.05};
        double[][] matrix = new double[plants][plants];
        for (int id = 0; id < plants; id++) {
            int plant = id;
            Arrays.setAll(matrix[plant], other -> StrictMath.pow(0.9, Math.abs(plant - other)));
            for (int stage = 0; stage < stages; stage++) {
                stats.add(new SeasonalStats(plant, stage, 100, 20));
                terms.add(new ArTerms(plant, stage, phi, 0.8));
            }
        }
        List<Correlation.Member> members = IntStream.range(0, plants)
                .mapToObj(id -> new Correlation.Member(EntityClass.INFLOW, id))
                .toList();
        Correlation correlation = new Correlation(
                List.of(new Correlation.Profile(
                        Correlation.DEFAULT_PROFILE, List.of(new Correlation.Group("all", members, matrix)))),
                new TreeMap<>());
        InflowData inflows = new InflowData(terms, List.of(), List.of(), new TreeMap<>(), List.of());
        Settings settings = settings(passes, iterations, scheme, FactorForm.FULL);
        return Fit.study(caseOf(plants, stages, settings, stats, inflows, correlation), RunOptions.NONE, THREADS);
    }

    /** Ten years of stages, to be fitted to a {@link #history}. */
    static CaseData recorded(int plants, int passes, FactorForm form) {
        InflowData inflows = new InflowData(null, List.of(), history(plants), new TreeMap<>(), List.of());
        return caseOf(plants, 120, settings(passes, 1, Scheme.OUT_OF_SAMPLE, form), List.of(), inflows, null);
    }

    /** As long as Brazil's. Neighbours and consecutive months move together. */
    static List<FlowSeries> history(int plants) {
        int[] days = IntStream.range(0, 12 * YEARS_ON_RECORD)
                .map(month -> (int) LocalDate.of(1931, 1, 1).plusMonths(month).toEpochDay())
                .toArray();
        Random random = new Random(1);
        double[] weather = new double[days.length];
        List<FlowSeries> history = new ArrayList<>();
        for (int plant = 0; plant < plants; plant++) {
            double[] values = new double[days.length];
            double anomaly = 0;
            for (int month = 0; month < days.length; month++) {
                weather[month] = 0.8 * weather[month] + 0.6 * random.nextGaussian();
                anomaly = 0.6 * anomaly + 0.8 * weather[month];
                values[month] = 100 + 20 * anomaly;
            }
            history.add(new FlowSeries(plant, days, null, values));
        }
        return history;
    }

    private static Settings settings(int passes, int iterations, Scheme scheme, FactorForm form) {
        ScenarioSource source = new ScenarioSource(scheme, scheme, scheme, 7, List.of());
        return new Settings(
                42, iterations, passes, source, 0, source, Estimation.DEFAULT.withFactor(form), false, false);
    }

    private static CaseData caseOf(
            int plants,
            int stageCount,
            Settings settings,
            List<SeasonalStats> stats,
            InflowData inflows,
            @Nullable Correlation correlation) {
        LocalDate start = LocalDate.of(2022, 1, 1);
        List<Stage> stages = IntStream.range(0, stageCount)
                .mapToObj(id -> new Stage(
                        id, start.plusMonths(id), start.plusMonths(id + 1L), id % 12, OPENINGS, SamplingMethod.SAA, 1))
                .toList();
        List<Entity> hydros = IntStream.range(0, plants)
                .mapToObj(id -> new Entity(EntityClass.INFLOW, id, "", 0))
                .toList();
        return new CaseData(
                new CaseData.Reading("benchmark", Map.of(), List.of()),
                settings,
                new CaseData.Calendar(stages, List.of(), Seasons.monthly()),
                new CaseData.Classes(new ClassData(hydros, stats, List.of(), null), ClassData.EMPTY, ClassData.EMPTY),
                inflows,
                correlation,
                null);
    }
}
