package org.afluente.internal.schemas.mapping;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.afluente.avro.ClassLayout;
import org.afluente.avro.CorrelationGroup;
import org.afluente.avro.CorrelationProfile;
import org.afluente.avro.EstimationSettings;
import org.afluente.avro.GraphInfo;
import org.afluente.avro.LagTransitionInfo;
import org.afluente.avro.ModelProvenance;
import org.afluente.avro.ObservedTrajectories;
import org.afluente.avro.PhaseSettings;
import org.afluente.avro.RunValue;
import org.afluente.avro.ScheduledProfile;
import org.afluente.avro.StageInfo;
import org.afluente.avro.StageShift;
import org.afluente.internal.model.EntityClass;
import org.afluente.internal.model.FailureException;
import org.afluente.internal.model.Finding;
import org.afluente.internal.model.Labelled;
import org.afluente.internal.model.input.Correlation;
import org.afluente.internal.model.input.CorrelationBasis;
import org.afluente.internal.model.input.Estimation;
import org.afluente.internal.model.input.FactorForm;
import org.afluente.internal.model.input.PolicyGraph;
import org.afluente.internal.model.input.RunOptions;
import org.afluente.internal.model.input.SamplingMethod;
import org.afluente.internal.model.input.ScenarioSource;
import org.afluente.internal.model.input.Scheme;
import org.afluente.internal.model.input.Selection;
import org.afluente.internal.model.input.Settings;
import org.afluente.internal.model.input.Stage;
import org.afluente.internal.model.law.NoiseLaw;
import org.afluente.internal.model.par.LagTransition;
import org.afluente.internal.model.run.EntityModel;
import org.afluente.internal.model.run.NoiseShift;
import org.afluente.internal.model.run.ObservedSource;
import org.afluente.internal.model.run.Phase;
import org.afluente.internal.model.run.Provenance;
import org.afluente.internal.model.run.RunDescription;
import org.afluente.internal.schemas.avro.Doubles;
import org.jspecify.annotations.Nullable;

/** Between a run's description and its manifest. Entities, matrices and warnings have records of their own. */
public final class Manifests {

    public static final String PUBLISHING = "publishing";
    public static final String COMPLETE = "complete";

    private Manifests() {}

    /** A manifest that is being published, as yet without sections. */
    public static RunValue toAvro(RunDescription run, long startedAtMs) {
        Settings settings = run.settings();
        Estimation fit = settings.estimation();
        Provenance origin = run.provenance();
        RunValue manifest = new RunValue();
        manifest.setFormat(run.format());
        manifest.setStudy(run.study());
        manifest.setStatus(PUBLISHING);
        manifest.setStartedAtMs(startedAtMs);
        manifest.setTreeSeed(settings.treeSeed());
        manifest.setTraining(phase(settings, Phase.TRAINING));
        manifest.setSimulation(phase(settings, Phase.SIMULATION));
        manifest.setEstimation(new EstimationSettings(
                fit.maxOrder(),
                fit.annual(),
                fit.minObservationsPerSeason(),
                Double.isFinite(fit.maxCoefficientMagnitude()) ? fit.maxCoefficientMagnitude() : null,
                fit.deriveResidualRatio()));
        manifest.setTruncateInflows(settings.truncateInflows());
        manifest.setOffsetSimulationSeeds(settings.offsetSimulationSeeds());
        manifest.setValues(run.options().values());
        manifest.setExhaustive(run.options().exhaustive());
        manifest.setCompleteTree(run.options().completeTree());
        manifest.setBackwardSamples(run.options().backwardSamples());
        manifest.setStages(IntStream.range(0, run.stages().size())
                .mapToObj(stage ->
                        stage(run.stages().get(stage), run.transitions().get(stage)))
                .toList());
        manifest.setClasses(classes(run));
        manifest.setCorrelationProfiles(run.correlation().profiles().stream()
                .map(profile -> new CorrelationProfile(
                        profile.name(),
                        profile.groups().stream()
                                .map(group -> new CorrelationGroup(
                                        group.name(), group.members().size()))
                                .toList()))
                .toList());
        manifest.setCorrelationSchedule(run.correlation().schedule().entrySet().stream()
                .map(entry -> new ScheduledProfile(entry.getKey(), entry.getValue()))
                .toList());
        manifest.setObserved(run.observed().stream()
                .map(source -> new ObservedTrajectories(
                        source.entityClass().label(),
                        source.source(),
                        Arrays.stream(source.scenarioIds()).boxed().toList()))
                .toList());
        manifest.setPastInflowsDigest(run.pastInflowsDigest());
        manifest.setProvenance(new ModelProvenance(
                origin.statistics().label(),
                origin.coefficients().label(),
                origin.correlation().label(),
                origin.openings().label()));
        manifest.setSections(List.of());
        manifest.setNoiseShifts(run.shifts().stream()
                .map(each -> new StageShift(each.stage(), Doubles.of(each.shift()), Doubles.of(each.scale())))
                .toList());
        manifest.setMatchedOpenings(settings.matchedOpenings() ? true : null);
        manifest.setGraph(Graphs.info(run));
        manifest.setCorrelationFactor(run.correlation().isThin() ? FactorForm.THIN.label() : null);
        ModelKind.of(fit).writeTo(manifest);
        return manifest;
    }

    public static RunDescription description(
            String id,
            RunValue manifest,
            List<EntityModel> entities,
            Correlation correlation,
            @Nullable PolicyGraph graph,
            List<Finding> findings) {
        ModelProvenance origin = manifest.getProvenance();
        return new RunDescription(
                id,
                manifest.getStudy(),
                manifest.getPastInflowsDigest(),
                new Provenance(
                        parse(Provenance.Origin.class, origin.getStatistics()),
                                parse(Provenance.Origin.class, origin.getCoefficients()),
                        parse(Provenance.Origin.class, origin.getCorrelation()),
                                parse(Provenance.Origin.class, origin.getOpenings())),
                settings(manifest),
                options(manifest),
                new RunDescription.Model(
                        manifest.getStages().stream().map(Manifests::stage).toList(),
                        transitions(manifest),
                        entities,
                        correlation,
                        manifest.getNoiseShifts().stream()
                                .map(each -> new NoiseShift(
                                        each.getStage(),
                                        Doubles.array(each.getShift()),
                                        Doubles.array(each.getScale())))
                                .toList(),
                        graph),
                manifest.getObserved().stream()
                        .map(source -> new ObservedSource(
                                parse(EntityClass.class, source.getEntityClass()),
                                source.getSource(),
                                ints(source.getScenarioIds())))
                        .toList(),
                findings);
    }

    public static RunOptions options(RunValue manifest) {
        return new RunOptions(
                manifest.getValues(),
                manifest.getExhaustive(),
                manifest.getCompleteTree(),
                manifest.getBackwardSamples());
    }

    /** Also refuses a law that this release does not know. */
    public static RunValue requireKnownFormat(String id, RunValue manifest) {
        if (manifest.getFormat() > RunDescription.NEWEST_FORMAT) {
            throw new FailureException("Run " + id + " was published in format " + manifest.getFormat()
                    + " by a later release. Upgrade Afluente.");
        }
        Optional.ofNullable(manifest.getNoiseLaw()).ifPresent(named -> parse(NoiseLaw.class, named));
        return manifest;
    }

    /** That of the run's inflows. */
    public static NoiseLaw law(RunValue manifest) {
        return parse(NoiseLaw.class, ModelKind.of(manifest).law());
    }

    /** What the run's records on the correlations topic hold. */
    public static FactorForm factor(RunValue manifest) {
        String named = manifest.getCorrelationFactor();
        return named == null ? FactorForm.FULL : parse(FactorForm.class, named);
    }

    /** By stage position. */
    public static List<LagTransition> transitions(RunValue manifest) {
        return manifest.getStages().stream()
                .map(StageInfo::getTransition)
                .map(lags -> new LagTransition(
                        lags.getWeight(),
                        lags.getSpillover(),
                        lags.getClosesPeriod(),
                        lags.getCoarseWeight(),
                        lags.getClosesCoarsePeriod(),
                        lags.getSwitchesToCoarse()))
                .toList();
    }

    public static int[] ints(List<Integer> list) {
        return list.stream().mapToInt(Integer::intValue).toArray();
    }

    public static <E extends Enum<E> & Labelled> E parse(Class<E> type, String label) {
        return Labelled.parse(type, label)
                .orElseThrow(() -> new FailureException(
                        "The run uses '" + label + "', which this release does not know. Upgrade Afluente."));
    }

    private static PhaseSettings phase(Settings settings, Phase phase) {
        ScenarioSource source = phase.source(settings);
        return new PhaseSettings(
                phase.iterations(settings),
                phase.scenarios(settings),
                source.inflow().label(),
                source.load().label(),
                source.ncs().label(),
                source.seed(),
                source.historicalYears());
    }

    private static Settings settings(RunValue manifest) {
        EstimationSettings fit = manifest.getEstimation();
        GraphInfo graph = manifest.getGraph();
        return new Settings(
                manifest.getTreeSeed(),
                graph == null ? manifest.getTraining().getIterations() : graph.getIterationLimit(),
                manifest.getTraining().getScenarios(),
                source(manifest.getTraining(), graph != null && graph.getTrainingEnumerated()),
                manifest.getSimulation().getScenarios(),
                source(manifest.getSimulation(), graph != null && graph.getSimulationEnumerated()),
                new Estimation(
                                fit.getMaxOrder(),
                                fit.getAnnual(),
                                fit.getMinObservationsPerSeason(),
                                Objects.requireNonNullElse(fit.getMaxCoefficientMagnitude(), Double.POSITIVE_INFINITY),
                                fit.getDeriveResidualRatio(),
                                law(manifest),
                                parse(
                                        CorrelationBasis.class,
                                        ModelKind.of(manifest).basis()))
                        .withFactor(factor(manifest)),
                manifest.getTruncateInflows(),
                manifest.getOffsetSimulationSeeds(),
                Boolean.TRUE.equals(manifest.getMatchedOpenings()));
    }

    private static ScenarioSource source(PhaseSettings phase, boolean enumerated) {
        return new ScenarioSource(
                parse(Scheme.class, phase.getInflowScheme()),
                parse(Scheme.class, phase.getLoadScheme()),
                parse(Scheme.class, phase.getNcsScheme()),
                phase.getSeed(),
                List.copyOf(phase.getHistoricalYears()),
                enumerated ? Selection.ENUMERATED : Selection.SAMPLED);
    }

    private static StageInfo stage(Stage stage, LagTransition lags) {
        return new StageInfo(
                stage.id(),
                stage.start().toString(),
                stage.end().toString(),
                stage.seasonId(),
                stage.openings(),
                stage.method().label(),
                stage.blocks(),
                new LagTransitionInfo(
                        lags.weight(),
                        lags.spillover(),
                        lags.closesPeriod(),
                        lags.coarseWeight(),
                        lags.closesCoarsePeriod(),
                        lags.switchesToCoarse()));
    }

    private static Stage stage(StageInfo stage) {
        return new Stage(
                stage.getId(),
                LocalDate.parse(stage.getStartDate()),
                LocalDate.parse(stage.getEndDate()),
                stage.getSeasonId(),
                stage.getOpenings(),
                parse(SamplingMethod.class, stage.getMethod()),
                stage.getBlocks());
    }

    private static List<ClassLayout> classes(RunDescription run) {
        List<ClassLayout> classes = new ArrayList<>();
        int firstSlot = 0;
        for (EntityClass entityClass : EntityClass.values()) {
            List<Integer> slotIds = ids(run.slots(entityClass));
            classes.add(new ClassLayout(entityClass.label(), firstSlot, slotIds, ids(run.entities(entityClass))));
            firstSlot += slotIds.size();
        }
        return classes;
    }

    private static List<Integer> ids(List<EntityModel> models) {
        return models.stream().map(model -> model.entity().id()).toList();
    }
}
