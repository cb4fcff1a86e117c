package org.afluente.internal.edition;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.time.LocalDate;
import java.time.temporal.IsoFields;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.afluente.internal.fit.TestCase;
import org.afluente.internal.model.EntityClass;
import org.afluente.internal.model.InputException;
import org.afluente.internal.model.input.ArTerms;
import org.afluente.internal.model.input.BlockFactors;
import org.afluente.internal.model.input.ClassData;
import org.afluente.internal.model.input.Correlation;
import org.afluente.internal.model.input.CorrelationBasis;
import org.afluente.internal.model.input.Entity;
import org.afluente.internal.model.input.Estimation;
import org.afluente.internal.model.input.ExternalValues;
import org.afluente.internal.model.input.FactorForm;
import org.afluente.internal.model.input.FlowSeries;
import org.afluente.internal.model.input.Measurement;
import org.afluente.internal.model.input.RunOptions;
import org.afluente.internal.model.input.SamplingMethod;
import org.afluente.internal.model.input.ScenarioSource;
import org.afluente.internal.model.input.Scheme;
import org.afluente.internal.model.input.SeasonalStats;
import org.afluente.internal.model.input.Seasons;
import org.afluente.internal.model.input.Stage;
import org.afluente.internal.model.input.SuppliedTree;
import org.afluente.internal.model.law.NoiseLaw;
import org.afluente.internal.model.par.Dynamics;
import org.afluente.internal.model.par.LagTransition;
import org.afluente.internal.model.run.EntityModel;
import org.afluente.internal.model.run.RunContent;
import org.afluente.internal.model.run.RunDescription;
import org.afluente.internal.study.Horizon;
import org.afluente.internal.study.OfflineRun;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** An edition is its stages of the case that was written with a longer horizon. */
class SliceTest {
    private enum Calendar {
        MONTHS(13),
        WEEKS(54),
        WEEKS_IN_MONTHS(55);

        final int stages;

        Calendar(int stages) {
            this.stages = stages;
        }
    }

    private static final List<SamplingMethod> DRAWN = List.of(
            SamplingMethod.SAA,
            SamplingMethod.LHS,
            SamplingMethod.QMC_SOBOL,
            SamplingMethod.QMC_HALTON,
            SamplingMethod.SELECTIVE);

    /** The seed decides all but the length. What a stage has of its own goes by its season. */
    static TestCase randomCase(long seed, int moreStages) {
        Random random = new Random(31 * seed + 7);
        Calendar calendar = Calendar.values()[(int) (seed % 3)];
        TestCase basin = calendar == Calendar.WEEKS ? weeklyRecord() : Cases.fitted(0);
        int methods = random.nextInt(DRAWN.size());
        LocalDate start =
                calendar == Calendar.MONTHS ? LocalDate.of(2030, 1 + random.nextInt(12), 1) : LocalDate.of(2031, 3, 10);
        for (int id = 0; id < calendar.stages + moreStages; id++) {
            int week = start.get(IsoFields.WEEK_OF_WEEK_BASED_YEAR);
            int season = calendar == Calendar.WEEKS ? week - 1 : start.getMonthValue() - 1;
            boolean takesWeek53 =
                    calendar == Calendar.WEEKS && start.plusWeeks(1).get(IsoFields.WEEK_OF_WEEK_BASED_YEAR) == 53;
            LocalDate end = calendar == Calendar.MONTHS ? start.plusMonths(1) : start.plusWeeks(takesWeek53 ? 2 : 1);
            basin.stages.add(new Stage(
                    id,
                    start,
                    end,
                    season,
                    2 + season % 3,
                    DRAWN.get((methods + season) % DRAWN.size()),
                    1 + season % 2));
            start = end;
        }
        boolean given = seed % 4 == 3;
        NoiseLaw skewed = NoiseLaw.skewedFor(calendar != Calendar.WEEKS && seed % 2 == 0);
        basin.estimation = new Estimation(
                2,
                random.nextBoolean() && calendar != Calendar.WEEKS,
                10,
                Double.POSITIVE_INFINITY,
                random.nextBoolean(),
                given || random.nextBoolean() ? NoiseLaw.NORMAL : skewed,
                !given && random.nextBoolean() ? CorrelationBasis.FLOWS : CorrelationBasis.RESIDUALS);
        if (given) {
            giveModel(basin);
        } else if (seed % 5 < 2) {
            basin.estimation = basin.estimation.withFactor(FactorForm.THIN);
        }
        basin.loads = bySeason(basin, EntityClass.LOAD, 500, 20);
        basin.ncs = bySeason(basin, EntityClass.NCS, 0.3, 0.05);
        Supplier<Scheme> scheme = () -> random.nextBoolean() ? Scheme.IN_SAMPLE : Scheme.OUT_OF_SAMPLE;
        basin.training = new ScenarioSource(scheme.get(), scheme.get(), scheme.get(), 5, List.of());
        basin.simulation = new ScenarioSource(scheme.get(), scheme.get(), scheme.get(), 6, List.of());
        basin.iterations = 2;
        basin.passes = 3;
        basin.simulations = 2;
        basin.options = new RunOptions(false, random.nextBoolean(), false, 2);
        return basin;
    }

    private static TestCase weeklyRecord() {
        TestCase basin = new TestCase(3, 0, 1);
        basin.seasons = Seasons.weekly();
        int[] starts = IntStream.range(0, 1_100)
                .map(week -> (int) LocalDate.of(2010, 1, 4).plusWeeks(week).toEpochDay())
                .toArray();
        int[] ends = Arrays.stream(starts).map(day -> day + 7).toArray();
        IntStream.range(0, 3)
                .forEach(hydro ->
                        basin.history.add(new FlowSeries(hydro, starts, ends, Cases.record(hydro, starts.length))));
        return basin;
    }

    private static void giveModel(TestCase basin) {
        basin.history.clear();
        basin.terms = new ArrayList<>();
        SortedMap<Integer, String> schedule = new TreeMap<>();
        for (Stage stage : basin.stages) {
            schedule.compute(stage.id(), (id, none) -> stage.seasonId() % 2 == 0 ? "wet" : null);
            for (int hydro = 0; hydro < 3; hydro++) {
                basin.stats.add(new SeasonalStats(
                        hydro, stage.id(), 200 + stage.seasonId(), 30 + hydro + stage.seasonId() % 5));
                basin.terms.add(new ArTerms(
                        hydro, stage.id(), new double[] {0.5, 0.01 * (stage.seasonId() % 7)}, Double.NaN));
            }
        }
        List<Correlation.Member> members =
                List.of(new Correlation.Member(EntityClass.INFLOW, 0), new Correlation.Member(EntityClass.LOAD, 0));
        BiFunction<String, Double, Correlation.Profile> profile = (name, rho) -> new Correlation.Profile(
                name, List.of(new Correlation.Group("all", members, new double[][] {{1, rho}, {rho, 1}})));
        basin.correlation =
                new Correlation(List.of(profile.apply("default", 0.2), profile.apply("wet", -0.7)), schedule);
    }

    private static ClassData bySeason(TestCase basin, EntityClass entityClass, double mean, double std) {
        return new ClassData(
                List.of(new Entity(entityClass, 0, "", 50)),
                basin.stages.stream()
                        .map(stage -> new SeasonalStats(0, stage.id(), mean * (1 + stage.seasonId() / 100.0), std))
                        .toList(),
                basin.stages.stream()
                        .map(stage -> new BlockFactors(
                                0,
                                stage.id(),
                                Arrays.copyOf(new double[] {1 + stage.seasonId() / 50.0, 0.9}, stage.blocks())))
                        .toList(),
                null);
    }

    /** Every stage, equation, opening, drawn vector and backward sample from a position on, as exact text. */
    private static List<String> numbersFrom(int first, RunContent run) {
        List<String> lines = new ArrayList<>();
        BiConsumer<Integer, Object[]> add = (stage, what) -> {
            if (stage >= first) {
                lines.add((stage - first) + Arrays.deepToString(what));
            }
        };
        RunDescription description = run.description();
        for (int stage = 0; stage < description.stages().size(); stage++) {
            int at = stage;
            Stage own = description.stages().get(at);
            add.accept(at, new Object[] {
                own,
                description.transitions().get(at),
                description.correlation().profileIndex(own.id())
            });
            for (EntityModel model : description.entities()) {
                Dynamics dynamics = model.dynamics();
                int lags = dynamics.lagCount();
                add.accept(at, new Object[] {
                    model.slot(),
                    dynamics.base()[at],
                    Arrays.copyOfRange(dynamics.coefficients(), at * lags, (at + 1) * lags),
                    dynamics.noiseTerm().parameters().stream()
                            .map(parameter -> parameter.byStage()[at])
                            .toList(),
                    model.blockFactors().length == 0 ? null : model.blockFactors()[at]
                });
            }
        }
        run.openings(opening -> add.accept(opening.stage(), new Object[] {opening.probability(), opening.noise()}));
        run.forward(vector -> add.accept(
                vector.stage, new Object[] {vector.iteration, vector.scenario, vector.opening, vector.noise}));
        run.backward(sample -> add.accept(sample.stage(), new Object[] {sample.iteration(), sample.openings()}));
        return lines;
    }

    private static Edition after(int closed, TestCase longer, RollingCase rolling) {
        Random random = new Random(closed);
        List<Measurement> measured = longer.stages.stream()
                .limit(closed)
                .flatMap(stage ->
                        Cases.between(
                                stage.start(),
                                stage.end(),
                                random.doubles(3, 170, 230).toArray())
                                .stream())
                .toList();
        return Cases.edition(rolling, null, Cases.rows(measured)).edition();
    }

    static LongStream seeds() {
        return LongStream.range(0, 36);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void editionIsTheLongerCaseFromItsStageOnBitForBit(long seed) {
        TestCase basin = randomCase(seed, 0);
        Random random = new Random(~seed);
        boolean moves = seed % 5 != 0;
        int closed = 1 + random.nextInt(moves ? 2 * basin.stages.size() : basin.stages.size() - 1);
        TestCase longer = randomCase(seed, moves ? closed : 0);

        Edition edition = after(closed, longer, Cases.rolling(basin, moves ? HorizonRule.MOVING : HorizonRule.FIXED));

        assertThat(numbersFrom(0, new OfflineRun(edition.study(), 1)))
                .isNotEmpty()
                .isEqualTo(numbersFrom(closed, longer.run()));
    }

    @Test
    void shorterCasePreparedAnewHasOtherDraws() {
        TestCase whole = randomCase(0, 0);
        TestCase shorter = randomCase(0, 0);
        shorter.stages.remove(0);

        assertThat(numbersFrom(0, shorter.run())).isNotEqualTo(numbersFrom(1, whole.run()));
    }

    @Test
    void weeksThatAreClosedStayAsPartOfTheirMonth() {
        TestCase basin = new TestCase(1, 0, 2);
        for (int id = 0; id < 53; id++) {
            LocalDate start = Cases.JANUARY.plusWeeks(id);
            basin.stages.add(
                    new Stage(id, start, start.plusWeeks(1), start.getMonthValue() - 1, 2, SamplingMethod.SAA, 1));
        }
        basin.withStats().withTerms(0.8, 0.6).past.put(0, new double[] {90});
        double[] flows = {100, 110, 120, 130, 140, 80};
        List<Measurement> weeks = IntStream.range(0, flows.length)
                .mapToObj(week -> new Measurement(
                        0, Cases.JANUARY.plusWeeks(week), Cases.JANUARY.plusWeeks(week + 1L), flows[week], false))
                .toList();

        Dynamics dynamics = Cases.edition(Cases.rolling(basin), null, Cases.rows(weeks))
                .edition()
                .run()
                .entities()
                .get(0)
                .dynamics();

        // The fifth week has three days of January and four of February.
        assertThat(dynamics.initialLags()[0]).isCloseTo((7 * (100 + 110 + 120 + 130) + 3 * 140) / 31.0, within(1e-12));
        assertThat(dynamics.initialWeight()).isCloseTo(11 / 28.0, within(1e-15));
        assertThat(dynamics.initialSum()).isCloseTo((4 * 140 + 7 * 80) / 28.0, within(1e-12));
    }

    @Test
    void busKeepsItsSlotOnceItsOnlyRandomStageIsClosed() {
        TestCase basin = Cases.threeHydros();
        basin.loads = new ClassData(
                List.of(new Entity(EntityClass.LOAD, 0, "", 0)),
                basin.stages.stream()
                        .map(stage -> new SeasonalStats(0, stage.id(), 500, stage.id() == 0 ? 20 : 0))
                        .toList(),
                List.of(),
                null);

        Edition edition = after(2, basin, Cases.rolling(basin, HorizonRule.FIXED));

        assertThat(numbersFrom(0, new OfflineRun(edition.study(), 1))).isEqualTo(numbersFrom(2, basin.run()));
    }

    @Test
    void suppliedTreeAndExternalScenariosAreCutAtTheEditionsStart() {
        TestCase basin = new TestCase(1, 3, 1).withStats().withTerms(0.8, 0.6);
        basin.tree = new SuppliedTree(new double[][][] {{{1}}, {{2}}, {{3}}});
        basin.external = new ExternalValues(new int[] {4}, new int[] {0}, new double[][][] {{{101, 102, 103}}});
        basin.simulations = 1;
        basin.simulation = TestCase.inflowsFrom(Scheme.EXTERNAL);

        Edition edition = Cases.edition(Cases.rolling(basin, HorizonRule.FIXED), null, Cases.rows(Cases.month(0, 120)))
                .edition();

        OfflineRun run = new OfflineRun(edition.study(), 1);
        List<Double> openings = new ArrayList<>();
        run.openings(opening -> openings.add(opening.noise()[0]));
        List<Double> noise = new ArrayList<>();
        run.inverted(vector -> noise.add(vector.noise()[0]));
        assertThat(openings).containsExactly(2.0, 3.0);
        assertThat(noise.get(0)).isCloseTo((102 - (40 + 0.6 * 120)) / 16, within(1e-12));
    }

    @Test
    void editionsShareOneCopyOfTheRecord() {
        RollingCase rolling = Cases.rolling(Cases.fitted(12));
        Horizon own = rolling.own().horizon();
        Horizon later = Cases.edition(rolling, "2030-03-31", List.of())
                .edition()
                .prepared()
                .horizon();

        assertThat(later.history().by(later.calendar().cycle(0)))
                .isSameAs(own.history().by(own.calendar().cycle(0)));
    }

    @Test
    void historicalWindowsStartAtTheEditionsSeasonAndAreInvertedFromItsLags() {
        TestCase basin = Cases.fitted(12);
        basin.training = TestCase.inflowsFrom(Scheme.HISTORICAL, 1995);
        basin.stages.replaceAll(stage -> new Stage(
                stage.id(), stage.start(), stage.end(), stage.seasonId(), 1, SamplingMethod.HISTORICAL_RESIDUALS, 1));
        basin.options = new RunOptions(true, false, false, 0);

        Edition edition = after(2, basin, Cases.rolling(basin));

        List<Double> rebuilt = new ArrayList<>();
        Dynamics dynamics = edition.run().entities().get(1).dynamics();
        double[] state = dynamics.newState();
        new OfflineRun(edition.study(), 1).openings(opening -> {
            rebuilt.add(dynamics.realise(opening.stage(), opening.noise()[1], state));
            dynamics.advance(LagTransition.SHIFT, rebuilt.get(opening.stage()), state);
        });
        assertThat(rebuilt.stream().mapToDouble(Double::doubleValue).toArray())
                .containsExactly(Arrays.copyOfRange(Cases.record(1, 480), 62, 74), within(1e-9));
        assertThat(Cases.codes(edition)).contains("openings-move");
        assertThat(Fan.of(edition.study()).get(1).get(0).p50()).isCloseTo(rebuilt.get(0), within(1e-9));
    }

    @Test
    void lagsInSeasonsThatTheEditionLacksKeepTheirStatistics() {
        TestCase basin = Cases.threeHydros();

        EntityModel hydro = after(3, basin, Cases.rolling(basin, HorizonRule.FIXED))
                .run()
                .entities()
                .get(1);

        assertThat(hydro.stats()).extracting(SeasonalStats::stageId).containsExactly(-1, 3, 4, 5, 6, 7, 8, 9, 10, 11);
        assertThat(hydro.autoregression()).extracting(ArTerms::stageId).startsWith(3);
    }

    static Stream<Arguments> casesThatCannotGoOn() {
        TestCase supplied = Cases.threeHydros();
        supplied.tree = new SuppliedTree(new double[12][1][3]);
        TestCase external = new TestCase(1, 12, 1).withStats();
        external.external = new ExternalValues(new int[] {0}, new int[] {0}, new double[1][1][12]);
        TestCase mixed = new TestCase(1, 12, 1);
        mixed.stages.add(
                new Stage(12, LocalDate.of(2031, 1, 1), LocalDate.of(2031, 1, 26), 0, 1, SamplingMethod.SAA, 1));
        TestCase lastYear = Cases.fitted(12);
        lastYear.training = TestCase.inflowsFrom(Scheme.HISTORICAL, 2029);
        TestCase undefined = new TestCase(1, 12, 1).withStats();
        undefined.seasons = null;
        return Stream.of(
                Arguments.of(Cases.fitted(7), "no stage is of the season of 2030-08-01"),
                Arguments.of(lastYear, "cannot replay 2029"),
                Arguments.of(supplied, "the openings are given"),
                Arguments.of(external, "the scenarios are given"),
                Arguments.of(mixed.withStats(), "mix resolutions"),
                Arguments.of(undefined, "no season_definitions"));
    }

    @ParameterizedTest
    @MethodSource("casesThatCannotGoOn")
    void caseThatCannotBeContinuedIsRefusedWithTheFixedHorizonAsTheFix(TestCase basin, String cause) {
        RollingCase moving = Cases.rolling(basin);

        assertThatThrownBy(moving::requireEndless).hasMessageContaining(cause);
        assertThatThrownBy(() -> Cases.edition(moving, "2030-01-31", List.of()))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll(cause, "--horizon fixed");
        assertThat(Cases.edition(Cases.rolling(basin, HorizonRule.FIXED), "2030-01-31", List.of())
                        .edition()
                        .start())
                .isEqualTo("2030-02-01");
    }
}
