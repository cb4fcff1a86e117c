package org.afluente.internal.fit;

import java.time.LocalDate;
import java.time.YearMonth;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.afluente.internal.model.EntityClass;
import org.afluente.internal.model.Finding;
import org.afluente.internal.model.input.AnnualTerm;
import org.afluente.internal.model.input.ArTerms;
import org.afluente.internal.model.input.CaseData;
import org.afluente.internal.model.input.ClassData;
import org.afluente.internal.model.input.Correlation;
import org.afluente.internal.model.input.CorrelationBasis;
import org.afluente.internal.model.input.Entity;
import org.afluente.internal.model.input.Estimation;
import org.afluente.internal.model.input.ExternalValues;
import org.afluente.internal.model.input.FlowSeries;
import org.afluente.internal.model.input.InflowData;
import org.afluente.internal.model.input.Overrides;
import org.afluente.internal.model.input.RunOptions;
import org.afluente.internal.model.input.SamplingMethod;
import org.afluente.internal.model.input.ScenarioSource;
import org.afluente.internal.model.input.Scheme;
import org.afluente.internal.model.input.SeasonalStats;
import org.afluente.internal.model.input.Seasons;
import org.afluente.internal.model.input.Settings;
import org.afluente.internal.model.input.Stage;
import org.afluente.internal.model.input.SuppliedTree;
import org.afluente.internal.model.law.NoiseLaw;
import org.afluente.internal.model.run.ForwardVector;
import org.afluente.internal.model.run.Opening;
import org.afluente.internal.model.run.RunContent;
import org.afluente.internal.model.run.RunDescription;
import org.afluente.internal.model.validation.ValidationTally;
import org.afluente.internal.study.OfflineRun;

/** Builds small studies in memory: monthly from January 2030, μ = 100 and s = 20, unless a test says otherwise. */
public final class TestCase {
    public long treeSeed = 42;
    public int iterations = 1;
    public int passes = 1;
    public int simulations;
    public ScenarioSource training = ScenarioSource.IN_SAMPLE;
    public ScenarioSource simulation = ScenarioSource.IN_SAMPLE;
    public Overrides overrides = Overrides.NONE;
    public Estimation estimation = Estimation.DEFAULT;
    public boolean truncate;
    public boolean matched;
    public RunOptions options = RunOptions.NONE;
    public Seasons seasons = Seasons.monthly();
    public final List<Stage> stages = new ArrayList<>();
    public final List<Entity> hydros = new ArrayList<>();
    public final List<SeasonalStats> stats = new ArrayList<>();
    public List<ArTerms> terms;
    public final List<AnnualTerm> annual = new ArrayList<>();
    public final List<FlowSeries> history = new ArrayList<>();
    public final List<FlowSeries> recent = new ArrayList<>();
    public final SortedMap<Integer, double[]> past = new TreeMap<>();
    public ExternalValues external;
    public ClassData loads = ClassData.EMPTY;
    public ClassData ncs = ClassData.EMPTY;
    public Correlation correlation;
    public SuppliedTree tree;

    public TestCase(int hydroCount, int stageCount, int openings, SamplingMethod method) {
        for (int id = 0; id < hydroCount; id++) {
            hydros.add(new Entity(EntityClass.INFLOW, id, "", 0));
        }
        for (int id = 0; id < stageCount; id++) {
            LocalDate start = LocalDate.of(2030, 1, 1).plusMonths(id);
            stages.add(new Stage(id, start, start.plusMonths(1), id % 12, openings, method, 1));
        }
    }

    public TestCase(int hydroCount, int stageCount, int openings) {
        this(hydroCount, stageCount, openings, SamplingMethod.SAA);
    }

    public static ScenarioSource inflowsFrom(Scheme scheme, Integer... years) {
        return new ScenarioSource(scheme, Scheme.IN_SAMPLE, Scheme.IN_SAMPLE, 7, List.of(years));
    }

    public TestCase withStats(double mean, double std) {
        for (Entity hydro : hydros) {
            stats.add(new SeasonalStats(hydro.id(), -1, mean, std));
            stages.forEach(stage -> stats.add(new SeasonalStats(hydro.id(), stage.id(), mean, std)));
        }
        return this;
    }

    public void under(NoiseLaw law, CorrelationBasis basis) {
        Estimation old = estimation;
        estimation = new Estimation(
                old.maxOrder(),
                old.annual(),
                old.minObservationsPerSeason(),
                old.maxCoefficientMagnitude(),
                old.deriveResidualRatio(),
                law,
                basis);
    }

    public TestCase withStats() {
        return withStats(100, 20);
    }

    public TestCase withTerms(double ratio, double... phi) {
        terms = new ArrayList<>();
        hydros.forEach(hydro -> stages.forEach(stage -> terms.add(new ArTerms(hydro.id(), stage.id(), phi, ratio))));
        return this;
    }

    public TestCase withHistory(int hydro, String firstMonth, double[] values) {
        int[] days = IntStream.range(0, values.length)
                .map(month -> (int)
                        YearMonth.parse(firstMonth).plusMonths(month).atDay(1).toEpochDay())
                .toArray();
        history.add(new FlowSeries(hydro, days, null, values));
        return this;
    }

    public TestCase withCorrelation(List<Correlation.Member> members, double[][] matrix) {
        correlation = new Correlation(
                List.of(new Correlation.Profile("default", List.of(new Correlation.Group("all", members, matrix)))),
                new TreeMap<>());
        return this;
    }

    public TestCase withCorrelation(double[][] matrix) {
        return withCorrelation(
                hydros.stream()
                        .map(hydro -> new Correlation.Member(EntityClass.INFLOW, hydro.id()))
                        .toList(),
                matrix);
    }

    /** One bus or source, id 0, with the same statistics at every stage. */
    public ClassData single(EntityClass entityClass, double mean, double std, ExternalValues values) {
        return new ClassData(
                List.of(new Entity(entityClass, 0, "", 50)),
                stages.stream()
                        .map(stage -> new SeasonalStats(0, stage.id(), mean, std))
                        .toList(),
                List.of(),
                values);
    }

    /** An AR(1) record around 100, with unit-variance noise scaled to 20. */
    public static double[] record(long seed, int months, double phi) {
        Random random = new Random(seed);
        double[] values = new double[months];
        double z = 0;
        for (int month = 0; month < months; month++) {
            z = phi * z + Math.sqrt(1 - phi * phi) * random.nextGaussian();
            values[month] = 100 + 20 * z;
        }
        return values;
    }

    public CaseData data() {
        return new CaseData(
                new CaseData.Reading("test", Map.of(), List.of(), overrides, CaseData.LAW_KEY, null),
                new Settings(
                        treeSeed,
                        iterations,
                        passes,
                        training,
                        simulations,
                        simulation,
                        estimation,
                        truncate,
                        true,
                        matched),
                new CaseData.Calendar(stages, List.of(), seasons),
                new CaseData.Classes(new ClassData(hydros, stats, List.of(), external), loads, ncs),
                new InflowData(terms, annual, history, past, recent),
                correlation,
                tree);
    }

    public RunContent run(int threads) {
        return new OfflineRun(Fit.study(data(), options, threads), threads);
    }

    public RunContent run() {
        return run(1);
    }

    public RunDescription description() {
        return Fit.study(data(), options, 1).description();
    }

    public List<Opening> openings(int stage) {
        List<Opening> openings = new ArrayList<>();
        run().openings(openings::add);
        return openings.stream().filter(opening -> opening.stage() == stage).toList();
    }

    public <T> List<T> forward(Function<ForwardVector, T> copy) {
        List<T> items = new ArrayList<>();
        run().forward(vector -> items.add(copy.apply(vector)));
        return items;
    }

    public double[] inflows() {
        options = new RunOptions(true, false, false, 0);
        return forward(vector -> vector.values.inflowsM3s()[0]).stream()
                .mapToDouble(Double::doubleValue)
                .toArray();
    }

    public List<String> warnings(String code) {
        return ValidationTally.of(run()).warnings().stream()
                .filter(finding -> finding.code().equals(code))
                .map(Finding::message)
                .toList();
    }
}
