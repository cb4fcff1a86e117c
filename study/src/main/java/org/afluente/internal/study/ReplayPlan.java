package org.afluente.internal.study;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.afluente.internal.model.EntityClass;
import org.afluente.internal.model.Finding;
import org.afluente.internal.model.InputException;
import org.afluente.internal.model.SizeLimits;
import org.afluente.internal.model.calendar.StudyCalendar;
import org.afluente.internal.model.history.HistoricalWindows;
import org.afluente.internal.model.history.History;
import org.afluente.internal.model.input.CaseData;
import org.afluente.internal.model.input.CaseFile;
import org.afluente.internal.model.input.Entity;
import org.afluente.internal.model.input.ExternalValues;
import org.afluente.internal.model.input.PolicyGraph;
import org.afluente.internal.model.input.SamplingMethod;
import org.afluente.internal.model.input.ScenarioSource;
import org.afluente.internal.model.input.Scheme;
import org.afluente.internal.model.input.Selection;
import org.afluente.internal.model.run.ObservedSource;
import org.afluente.internal.model.run.Phase;
import org.afluente.internal.study.correlation.CorrelationFactors;
import org.afluente.internal.study.sampling.GraphPaths;
import org.afluente.internal.study.sampling.Offset;
import org.afluente.internal.study.sampling.SamplerInputs;
import org.afluente.internal.study.sampling.ScenarioRotation;
import org.afluente.internal.study.sampling.TrajectorySet;
import org.jspecify.annotations.Nullable;

/** Gathers the historical and external trajectories that a study replays. */
final class ReplayPlan {
    private final CaseData data;

    private final List<Finding> findings;
    private final List<TrajectorySet> trajectories = new ArrayList<>();
    private final Map<Phase, Map<EntityClass, ScenarioRotation>> replays = new EnumMap<>(Phase.class);
    private final Map<EntityClass, List<ScenarioRotation>> branches = new EnumMap<>(EntityClass.class);
    private final @Nullable GraphPaths paths;
    private final @Nullable PathScenarios alongPaths;
    private @Nullable ScenarioRotation residualWindows;

    ReplayPlan(CaseData data, List<Finding> findings) {
        this.data = data;

        this.findings = findings;
        PolicyGraph graph = data.calendar().graph();
        paths = graph == null ? null : new GraphPaths(graph);
        alongPaths = paths != null && data.nodesNameScenarios() ? new PathScenarios(data, paths, findings) : null;
        for (Phase phase : Phase.values()) {
            replays.put(phase, new EnumMap<>(EntityClass.class));
        }
    }

    SamplerInputs samplerInputs(CorrelationFactors factors, Map<Integer, double[][]> historicalNoise, Offset offset) {
        List<TrajectorySet> sorted = trajectories.stream()
                .sorted(Comparator.comparing((TrajectorySet set) -> set.source().entityClass())
                        .thenComparing(set -> set.source().source()))
                .toList();
        return new SamplerInputs(
                sorted,
                factors,
                data.suppliedTree(),
                replays,
                residualWindows,
                branches,
                historicalNoise,
                offset,
                paths);
    }

    /** How many outcomes the external tables give a stage in training. Empty where no class is external there. */
    OptionalInt externalOpenings(int stage) {
        return paths != null && alongPaths != null
                ? OptionalInt.of(paths.graph().stages().get(stage).size())
                : branches.values().stream()
                        .mapToInt(byStage -> byStage.get(stage).scenarios().length)
                        .min();
    }

    /** A stage whose openings are scenarios or windows cannot have more openings than there are of those. */
    int maxOpenings(int stage, SamplingMethod method) {
        int scenarios = externalOpenings(stage).orElse(Integer.MAX_VALUE);
        return residualWindows != null && method == SamplingMethod.HISTORICAL_RESIDUALS
                ? Math.min(scenarios, residualWindows.scenarios().length)
                : scenarios;
    }

    /** Does nothing where no phase is external for the class, or the class has no slots. */
    void addExternal(EntityClass entityClass, List<Entity> slots) {
        List<Phase> phases = phasesOn(entityClass, Scheme.EXTERNAL);
        ExternalValues values = data.of(entityClass).external();
        if (slots.isEmpty() || (values == null && phases.isEmpty())) {
            return;
        }
        if (values == null) {
            throw new InputException(
                    data.nameOf(CaseFile.external(entityClass)),
                    "the " + entityClass.label() + " scheme is external, and this table is missing",
                    "Add it, or choose another scheme.");
        }
        ExternalSet external = ExternalSet.of(data, entityClass, values, slots, findings);
        TrajectorySet set = alongPaths != null
                ? alongPaths.of(entityClass, external)
                : new TrajectorySet(
                        new ObservedSource(entityClass, Scheme.EXTERNAL.label(), external.scenarioIds()),
                        external.padded());
        trajectories.add(set);
        int[] all = IntStream.range(0, set.values().length).toArray();
        phases.forEach(phase -> use(phase, new ScenarioRotation(set, all)));
        if (alongPaths == null && data.settings().training().scheme(entityClass) == Scheme.EXTERNAL) {
            branches.put(
                    entityClass,
                    Arrays.stream(external.presentByStage())
                            .map(present -> new ScenarioRotation(set, present))
                            .toList());
        }
    }

    void addHistorical(StudyCalendar calendar, History history, boolean forTree) {
        List<Phase> phases = phasesOn(EntityClass.INFLOW, Scheme.HISTORICAL);
        int hydros = data.hydros().entities().size();
        if (hydros == 0 || (phases.isEmpty() && !forTree)) {
            return;
        }
        HistoricalWindows windows = new HistoricalWindows(data, calendar, history);
        findings.addAll(history.findings());
        Map<List<Integer>, int[]> yearsByWanted = new HashMap<>();
        Function<Phase, int[]> years = phase -> yearsByWanted.computeIfAbsent(
                phase.source(data.settings()).historicalYears(), wanted -> windows.years(wanted, findings));
        int[] all = Stream.concat(phases.stream(), forTree ? Stream.of(Phase.TRAINING) : Stream.empty())
                .flatMapToInt(phase -> Arrays.stream(years.apply(phase)))
                .distinct()
                .sorted()
                .toArray();
        SizeLimits.requireHeap(
                data.nameOf(CaseFile.INFLOW_HISTORY),
                "replaying the history",
                16.0 * all.length * hydros * calendar.stages().size());
        double[][][] values = Arrays.stream(all)
                .mapToObj(year -> IntStream.range(0, hydros)
                        .mapToObj(hydro -> windows.series(year, hydro))
                        .toArray(double[][]::new))
                .toArray(double[][][]::new);
        TrajectorySet set =
                new TrajectorySet(new ObservedSource(EntityClass.INFLOW, Scheme.HISTORICAL.label(), all), values);
        trajectories.add(set);
        Function<Phase, ScenarioRotation> replay = phase -> new ScenarioRotation(
                set,
                Arrays.stream(years.apply(phase))
                        .map(year -> Arrays.binarySearch(all, year))
                        .toArray());
        phases.forEach(phase -> use(phase, replay.apply(phase)));
        residualWindows = forTree ? replay.apply(Phase.TRAINING) : null;
    }

    /** In the order in which they were added. */
    List<TrajectorySet> trajectories() {
        return trajectories;
    }

    Map<Phase, Map<EntityClass, ScenarioRotation>> byPhase() {
        return replays;
    }

    private void use(Phase phase, ScenarioRotation replay) {
        ObservedSource source = replay.trajectories().source();
        Objects.requireNonNull(replays.get(phase)).put(source.entityClass(), replay);
        int passes = phase.scenarios(data.settings());
        ScenarioSource asked = phase.source(data.settings());
        boolean walks = alongPaths != null && asked.scheme(source.entityClass()) == Scheme.EXTERNAL;
        if (replay.scenarios().length < passes && asked.selection() != Selection.REPLAY && !walks) {
            findings.add(new Finding(
                    "scenarios-repeat",
                    phase.label() + " has " + passes + " passes but " + replay.scenarios().length + " "
                            + source.source() + " " + source.entityClass().label() + " scenarios, so they repeat"));
        }
    }

    private List<Phase> phasesOn(EntityClass entityClass, Scheme scheme) {
        return Arrays.stream(Phase.values())
                .filter(phase -> phase.trajectories(data.settings()) > 0
                        && phase.source(data.settings()).scheme(entityClass) == scheme)
                .toList();
    }
}
