package org.afluente.internal.model.study;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.afluente.internal.model.EntityClass;
import org.afluente.internal.model.Finding;
import org.afluente.internal.model.InputException;
import org.afluente.internal.model.SizeLimits;
import org.afluente.internal.model.Text;
import org.afluente.internal.model.calendar.StudyCalendar;
import org.afluente.internal.model.correlation.CorrelationFactors;
import org.afluente.internal.model.history.HistoricalWindows;
import org.afluente.internal.model.history.History;
import org.afluente.internal.model.input.CaseData;
import org.afluente.internal.model.input.CaseFile;
import org.afluente.internal.model.input.Entity;
import org.afluente.internal.model.input.ExternalValues;
import org.afluente.internal.model.input.RunOptions;
import org.afluente.internal.model.input.SamplingMethod;
import org.afluente.internal.model.input.Scheme;
import org.afluente.internal.model.par.Dynamics;
import org.afluente.internal.model.par.LagTransition;
import org.afluente.internal.model.run.EntityModel;
import org.afluente.internal.model.run.ObservedSource;
import org.afluente.internal.model.run.Phase;
import org.afluente.internal.model.sampling.SamplerInputs;
import org.afluente.internal.model.sampling.ScenarioRotation;
import org.afluente.internal.model.sampling.TrajectorySet;
import org.jspecify.annotations.Nullable;

/** Gathers the historical and external trajectories that a study replays, and checks that they can be. */
final class ReplayPlan {
    private final CaseData data;
    private final RunOptions.Names names;
    private final List<Finding> findings;
    private final List<TrajectorySet> trajectories = new ArrayList<>();
    private final Map<Phase, Map<EntityClass, ScenarioRotation>> replays = new EnumMap<>(Phase.class);
    private final Map<EntityClass, List<ScenarioRotation>> branches = new EnumMap<>(EntityClass.class);
    private @Nullable ScenarioRotation residualWindows;

    ReplayPlan(CaseData data, RunOptions.Names names, List<Finding> findings) {
        this.data = data;
        this.names = names;
        this.findings = findings;
        for (Phase phase : Phase.values()) {
            replays.put(phase, new EnumMap<>(EntityClass.class));
        }
    }

    SamplerInputs samplerInputs(CorrelationFactors factors, Map<Integer, double[][]> historicalNoise) {
        trajectories.sort(
                Comparator.comparing((TrajectorySet set) -> set.source().entityClass())
                        .thenComparing(set -> set.source().source()));
        return new SamplerInputs(
                trajectories, factors, data.suppliedTree(), replays, residualWindows, branches, historicalNoise);
    }

    /** A stage whose openings are scenarios or windows cannot have more openings than there are of those. */
    int maxOpenings(int stage, SamplingMethod method) {
        int scenarios = branches.values().stream()
                .mapToInt(byStage -> byStage.get(stage).scenarios().length)
                .min()
                .orElse(Integer.MAX_VALUE);
        return residualWindows != null && method == SamplingMethod.HISTORICAL_RESIDUALS
                ? Math.min(scenarios, residualWindows.scenarios().length)
                : scenarios;
    }

    /** Null where no phase is external for the class, or the class has no slots. */
    @Nullable
    ExternalSet addExternal(EntityClass entityClass, List<Entity> slots) {
        List<Phase> phases = phasesOn(entityClass, Scheme.EXTERNAL);
        ExternalValues values = data.of(entityClass).external();
        if (slots.isEmpty() || (values == null && phases.isEmpty())) {
            return null;
        }
        if (values == null) {
            throw new InputException(
                    data.nameOf(CaseFile.external(entityClass)),
                    "the " + entityClass.label() + " scheme is external, and this table is missing",
                    "Add it, or choose another scheme.");
        }
        ExternalSet external = ExternalSet.of(data, entityClass, values, slots, findings);
        TrajectorySet set = new TrajectorySet(
                new ObservedSource(entityClass, Scheme.EXTERNAL.label(), external.scenarioIds()), external.padded());
        trajectories.add(set);
        int[] all = IntStream.range(0, external.scenarioIds().length).toArray();
        phases.forEach(phase -> use(phase, new ScenarioRotation(set, all)));
        if (data.settings().training().scheme(entityClass) == Scheme.EXTERNAL) {
            branches.put(
                    entityClass,
                    Arrays.stream(external.presentByStage())
                            .map(present -> new ScenarioRotation(set, present))
                            .toList());
        }
        return external;
    }

    void addHistorical(StudyCalendar calendar, History history, boolean forTree) {
        List<Phase> phases = phasesOn(EntityClass.INFLOW, Scheme.HISTORICAL);
        int hydros = data.hydros().entities().size();
        if (hydros == 0 || (phases.isEmpty() && !forTree)) {
            return;
        }
        HistoricalWindows windows = new HistoricalWindows(data, calendar, history);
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

    /** Finds now, before anything is published, the values that no noise can reproduce. */
    void check(List<EntityModel> allSlots, List<LagTransition> transitions) {
        for (TrajectorySet set : trajectories) {
            List<EntityModel> slots = EntityModel.ofClass(allSlots, set.source().entityClass());
            for (int slot = 0; slot < slots.size(); slot++) {
                if (IntStream.range(0, transitions.size())
                        .anyMatch(slots.get(slot).dynamics()::isDeterministic)) {
                    checkDeterministicStages(set, slot, slots.get(slot), transitions);
                }
            }
        }
        replays.forEach(this::checkEqualCounts);
    }

    private void checkEqualCounts(Phase phase, Map<EntityClass, ScenarioRotation> byClass) {
        List<String> counts = new ArrayList<>();
        byClass.forEach((entityClass, replay) -> counts.add(replay.scenarios().length + " " + entityClass.label()));
        IntStream sizes = byClass.values().stream().mapToInt(replay -> replay.scenarios().length);
        if (sizes.distinct().count() > 1) {
            findings.add(new Finding(
                    "unequal-scenario-counts",
                    phase.label() + " replays " + Text.list(counts)
                            + " scenarios; each class cycles through its own, so their pairing shifts"));
        }
    }

    private void checkDeterministicStages(
            TrajectorySet set, int slot, EntityModel model, List<LagTransition> transitions) {
        ObservedSource source = set.source();
        Dynamics dynamics = model.dynamics();
        double[] state = dynamics.newState();
        for (int scenario = 0; scenario < source.scenarioIds().length; scenario++) {
            dynamics.reset(state);
            for (int stage = 0; stage < transitions.size(); stage++) {
                double value = set.values()[scenario][slot][stage];
                // Inverted as an inflow whatever its class, because a load or source would accept any value.
                if (dynamics.isDeterministic(stage)
                        && Double.isNaN(dynamics.invert(EntityClass.INFLOW, stage, value, state))) {
                    String problem = model.entity().describe() + " is " + Text.number(value)
                            + ", but its model is deterministic there, at "
                            + Text.number(dynamics.predict(stage, state));
                    report(source, scenario, stage, problem);
                    return;
                }
                dynamics.advance(transitions.get(stage), value, state);
            }
        }
    }

    private void report(ObservedSource source, int scenario, int stage, String problem) {
        boolean historical = source.source().equals(Scheme.HISTORICAL.label());
        String place = data.nameOf(historical ? CaseFile.INFLOW_HISTORY : CaseFile.external(source.entityClass()))
                + (historical ? ", window " : ", scenario ") + source.scenarioIds()[scenario] + ", stage "
                + data.stages().get(stage).id();
        if (source.entityClass() == EntityClass.INFLOW) {
            throw new InputException(
                    place,
                    problem,
                    data.settings().estimation().noise().isClassical()
                            ? "Give the hydro a positive std_m3s at that stage, or correct the value."
                            : "Correct the value, or give a record that varies in that season.");
        }
        findings.add(new Finding(
                "deterministic-mismatch",
                place + ": " + problem + "; the noise is 0, and only " + names.values() + " carries the value"));
    }

    private void use(Phase phase, ScenarioRotation replay) {
        ObservedSource source = replay.trajectories().source();
        Objects.requireNonNull(replays.get(phase)).put(source.entityClass(), replay);
        int passes = phase.scenarios(data.settings());
        if (replay.scenarios().length < passes) {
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
