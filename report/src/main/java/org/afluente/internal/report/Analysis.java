package org.afluente.internal.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.afluente.internal.fit.Prepared;
import org.afluente.internal.model.EntityClass;
import org.afluente.internal.model.Finding;
import org.afluente.internal.model.Parallel;
import org.afluente.internal.model.calendar.StudyCalendar;
import org.afluente.internal.model.input.CaseData;
import org.afluente.internal.model.input.Entity;
import org.afluente.internal.model.input.Estimation;
import org.afluente.internal.model.input.RunOptions;
import org.afluente.internal.model.input.ScenarioSource;
import org.afluente.internal.model.input.Selection;
import org.afluente.internal.model.input.Settings;
import org.afluente.internal.model.run.EntityModel;
import org.afluente.internal.model.run.Phase;
import org.afluente.internal.model.run.RunDescription;
import org.afluente.internal.model.validation.ValidationTally;
import org.afluente.internal.model.validation.WarningKind;
import org.afluente.internal.report.comparison.Comparison;
import org.afluente.internal.report.comparison.Experiment;
import org.afluente.internal.report.comparison.Sample;
import org.afluente.internal.report.comparison.SpatialCorrelation;
import org.afluente.internal.report.comparison.Timeline;
import org.afluente.internal.report.figures.Figures;
import org.afluente.internal.report.scenarios.ForwardPasses;
import org.afluente.internal.report.scenarios.InvertedNoise;
import org.afluente.internal.report.scenarios.Traces;
import org.afluente.internal.report.scenarios.TreeMoments;
import org.afluente.internal.report.verdict.AgreementChecks;
import org.afluente.internal.report.verdict.Evidence;
import org.afluente.internal.report.verdict.ModelName;
import org.afluente.internal.report.verdict.PlantChecks;
import org.afluente.internal.report.verdict.Remedies;
import org.afluente.internal.report.verdict.Scorecard;
import org.afluente.internal.report.verdict.VerdictWriter;
import org.afluente.internal.study.Horizon;
import org.afluente.internal.study.OfflineRun;
import org.afluente.internal.study.Study;
import org.afluente.internal.study.sampling.Scenarios;

/** Works out every figure of a case. The result does not depend on the thread count. */
public final class Analysis {
    /** How many times {@link #of} reports progress. */
    public static final int STEPS = 4;

    private final RunDescription run;
    private final List<EntityModel> plants;
    private final StudyCalendar calendar;
    private final Timeline timeline;
    private final Figures.Calendar seasons;
    private final List<Finding> warnings;
    private final TreeMoments tree;
    private final ForwardPasses forward;
    private final Experiment experiment;
    private final AgreementChecks agreement;
    private final List<Figures.Noise> noise = new ArrayList<>();
    /** Each plant, then the sum of all. */
    private final List<Figures.Series> series;

    private Analysis(Prepared prepared, int threads, Runnable onStep) {
        Horizon horizon = prepared.horizon();
        CaseData data = horizon.data();
        Study study = prepared.study();
        run = study.description();
        plants = run.entities(EntityClass.INFLOW);
        calendar = horizon.calendar();

        timeline = new Timeline(calendar, horizon.history(), plants.size());
        seasons = timeline.describe(data.calendar().seasons());
        agreement = new AgreementChecks(timeline.studied(), seasons, plants.size() + 1);
        onStep.run();

        OfflineRun offline = new OfflineRun(study, threads);
        warnings = ValidationTally.of(offline).warnings();

        noise.add(InvertedNoise.summariseRecord(plants, timeline));
        run.observed().forEach(source -> noise.add(InvertedNoise.summarise(offline, source, calendar)));
        noise.removeIf(source -> source.statistics().count() == 0);
        Scenarios scenarios = offline.scenarios();
        scenarios.drawTree(threads);
        tree = new TreeMoments(run, scenarios);
        onStep.run();

        forward = new ForwardPasses(run, scenarios);
        List<ForwardPasses.SeriesFan> fans = forward.summarise(threads);
        onStep.run();

        experiment = new Experiment(run, prepared.model().correlation(), timeline, threads);
        Traces traces = Traces.of(data, study, calendar, horizon.history());
        double[][] records = Experiment.withSum(timeline.compared(), timeline.periods());
        Timeline periods = timeline;
        List<Comparison> comparisons = experiment.comparisons();
        series = Parallel.map(
                records.length,
                threads,
                index -> new Figures.Series(
                        fans.get(index).fan(),
                        traces.pick(index),
                        negatives(periods, fans.get(index).negative(), records[index]),
                        comparisons.get(index).figures(periods.studied()),
                        prepared.forecast().get(index)));
        onStep.run();
    }

    /** Of the study that {@code prepare} makes of the case, such as one of its editions. */
    public static Figures of(
            CaseData data, BiFunction<CaseData, RunOptions, Prepared> prepare, int threads, Runnable onStep) {
        Prepared prepared = prepare.apply(withForwardPasses(data), new RunOptions(true, false, false, 0));
        return new Analysis(prepared, threads, onStep)
                .figures(data.reading().overrides().settings(), threads);
    }

    private Figures figures(List<String> settings, int threads) {
        String model = describeModel();
        Figures.Overview overview = new Figures.Overview(
                run.study(),
                seasons,
                run.provenance(),
                timeline.span(experiment.records()),
                forward.source(),
                run.settings().truncateInflows(),
                model,
                run.settings().estimation().noise(),
                settings,
                ModelName.label(model, settings));
        List<Figures.Plant> figures = plants.stream().map(this::plant).toList();
        List<Figures.Suspect> suspects = Parallel.map(plants.size(), threads, this::check).stream()
                .filter(suspect -> !suspect.concerns().isEmpty())
                .sorted(Comparator.comparingDouble(
                        suspect -> -suspect.concerns().get(0).severity()))
                .toList();
        boolean several = plants.size() > 1;
        List<Figures.Concern> ofTotal =
                several ? agreement.ofTotal(experiment.comparisons().get(plants.size())) : List.of();
        Evidence evidence = new Evidence(figures, several ? series.get(plants.size()) : null, suspects, experiment);
        List<Figures.Remedy> remedies = Remedies.of(evidence, run, calendar, forward.phase());
        Map<String, WarningKind> kinds = new TreeMap<>();
        warnings.forEach(warning -> kinds.put(warning.code(), WarningKind.of(warning.code())));
        return new Figures(
                Figures.FORMAT,
                Figures.VERSION,
                overview,
                new VerdictWriter().write(overview, evidence, ofTotal, remedies, warnings),
                figures,
                evidence.total(),
                several ? maps(experiment.spatial()) : null,
                tree.stages(),
                noise,
                warnings,
                kinds,
                several ? maps(experiment.annualSpatial()) : null,
                Scorecard.of(evidence, seasons.periodName()),
                null);
    }

    private Figures.Spatial maps(SpatialCorrelation spatial) {
        int[] ids = Arrays.stream(spatial.plants())
                .map(plant -> plants.get(plant).entity().id())
                .toArray();
        return new Figures.Spatial(ids, spatial.record(), spatial.generated());
    }

    private String describeModel() {
        Estimation estimation = run.settings().estimation();
        boolean annual = plants.stream().map(this::plant).anyMatch(Figures.Plant::annual);
        return ModelName.of(estimation, annual);
    }

    private Figures.Plant plant(EntityModel plant) {
        PlantLags lags = PlantLags.of(plant, run, timeline);
        Entity entity = plant.entity();
        return new Figures.Plant(entity.id(), entity.name(), lags.orders(), lags.annual(), series.get(plant.slot()));
    }

    private Figures.Suspect check(int plant) {
        Entity entity = plants.get(plant).entity();
        Stream<Figures.Concern> others = Stream.of(
                        PlantChecks.stability(warnings, entity.id()),
                        PlantChecks.outliers(
                                InvertedNoise.surprises(plants.get(plant).dynamics(), timeline, plant),
                                timeline,
                                plant),
                        PlantChecks.negatives(
                                series.get(plant).negative(), run.settings().truncateInflows()),
                        PlantChecks.correlation(experiment.spatial(), plant, plants),
                        // Openings that are a graph's given values need not be standard noise.
                        run.nodesNameScenarios()
                                ? Stream.<Figures.Concern>empty()
                                : PlantChecks.tree(tree.overall(plant), plants.size()))
                .flatMap(AgreementChecks::worst);
        return new Figures.Suspect(
                entity.id(),
                entity.name(),
                Stream.concat(agreement.of(experiment.comparisons().get(plant)).stream(), others)
                        .sorted(Comparator.comparingDouble(concern -> -concern.severity()))
                        .toList());
    }

    private static Figures.Negatives negatives(Timeline timeline, double[] shareByStage, double[] record) {
        double[] isNegative = Arrays.stream(record)
                .map(inflow -> Double.isNaN(inflow) ? Double.NaN : inflow < 0 ? 1 : 0)
                .toArray();
        return new Figures.Negatives(
                Sample.meanOf(shareByStage),
                Sample.meanOf(isNegative),
                bySeason(timeline, shareByStage, timeline::seasonOf),
                bySeason(timeline, isNegative, index -> index % timeline.seasons()));
    }

    private static double[] bySeason(Timeline timeline, double[] values, IntUnaryOperator seasonOf) {
        return Arrays.stream(timeline.studied())
                .mapToDouble(season -> Sample.meanOf(IntStream.range(0, values.length)
                        .filter(index -> seasonOf.applyAsInt(index) == season)
                        .mapToDouble(index -> values[index])
                        .toArray()))
                .toArray();
    }

    /**
     * The fans need equally likely forward passes. So a case with neither training nor simulation gets an in-sample
     * simulation, and one that enumerates its paths gets a sampled one.
     */
    private static CaseData withForwardPasses(CaseData data) {
        Settings given = data.settings();
        Optional<ScenarioSource> drawn = Arrays.stream(Phase.values())
                .filter(phase -> phase.trajectories(given) > 0)
                .map(phase -> phase.source(given))
                .findFirst();
        if (drawn.isPresent() && !drawn.get().enumerates()) {
            return data;
        }
        Settings settings = given.withTraining(0, given.forwardPasses(), given.training())
                .withSimulation(
                        drawn.isPresent() ? ForwardPasses.MAX_PASSES : 1,
                        drawn.orElse(ScenarioSource.IN_SAMPLE).selecting(Selection.SAMPLED));
        return data.with(settings, data.calendar());
    }
}
