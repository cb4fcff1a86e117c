package org.afluente.internal.runstore;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.afluente.avro.BackwardKey;
import org.afluente.avro.ClassLayout;
import org.afluente.avro.CorrelationGroup;
import org.afluente.avro.CorrelationKey;
import org.afluente.avro.ForwardKey;
import org.afluente.avro.InvertedKey;
import org.afluente.avro.ModelKey;
import org.afluente.avro.NodeKey;
import org.afluente.avro.ObservationKey;
import org.afluente.avro.ObservedTrajectories;
import org.afluente.avro.OpeningKey;
import org.afluente.avro.PhaseSettings;
import org.afluente.avro.RunValue;
import org.afluente.avro.ValidationKey;
import org.afluente.internal.schemas.kafka.Topic;
import org.afluente.internal.schemas.mapping.Manifests;
import org.afluente.internal.schemas.mapping.Validations;
import org.apache.avro.specific.SpecificRecord;

/** Numbers a run's records on each topic from 0, in the order of their keys. The numbering is a stored format. */
public final class KeyOrder {
    /** The number of a key that is not one of the run's own. */
    public static final long FOREIGN = -1;

    /** The topics on which a run has numbered records, in the order of its manifest's sections. */
    public static final List<Topic<?, ?>> TOPICS = List.of(
            Topic.VALIDATION,
            Topic.MODELS,
            Topic.CORRELATIONS,
            Topic.OBSERVATIONS,
            Topic.INVERTED,
            Topic.OPENINGS,
            Topic.FORWARD,
            Topic.BACKWARD,
            Topic.NODES);

    private record Observed(long firstTrajectory, long firstSeries, int[] scenarioIds, Map<Integer, Integer> slots) {}

    private final String run;
    private final RunValue manifest;
    private final int stages;
    private final long[] firstOpening;
    private final long[] firstNode;
    private final Map<ModelKey, Integer> models = new HashMap<>();
    private final Map<List<Integer>, Long> firstRowOfGroup = new HashMap<>();
    private final Map<List<String>, Observed> observed = new HashMap<>();
    private long correlationRows;
    private long observedTrajectories;
    private long observedSeries;

    public KeyOrder(String run, RunValue manifest) {
        this.run = run;
        this.manifest = manifest;
        stages = manifest.getStages().size();
        firstOpening = new long[stages + 1];
        firstNode = new long[stages + 1];
        long nodes = manifest.getCompleteTree() ? 1 : 0;
        for (int stage = 0; stage < stages; stage++) {
            int openings = manifest.getStages().get(stage).getOpenings();
            nodes *= openings;
            firstOpening[stage + 1] = firstOpening[stage] + openings;
            firstNode[stage + 1] = firstNode[stage] + nodes;
        }
        for (ClassLayout layout : manifest.getClasses()) {
            layout.getEntityIds()
                    .forEach(id -> models.put(new ModelKey(run, layout.getEntityClass(), id), models.size()));
            numberObserved(layout);
        }
        numberCorrelations();
    }

    public int stages() {
        return stages;
    }

    /** How many records the run has. Only the manifest's section knows that of the validation topic. */
    public long count(Topic<?, ?> topic) {
        return switch (topic.name()) {
            case "models" -> models.size();
            case "correlations" -> correlationRows;
            case "observations" -> observedSeries;
            case "inverted" -> observedTrajectories * stages;
            case "openings" -> firstOpening[stages];
            case "forward" -> (trajectories(manifest.getTraining()) + trajectories(manifest.getSimulation())) * stages;
            case "backward" ->
                manifest.getBackwardSamples() == 0
                        ? 0
                        : (long) manifest.getTraining().getIterations() * stages;
            case "nodes" -> firstNode[stages];
            default -> throw new IllegalArgumentException(topic.name());
        };
    }

    /** Every key's first field is its run. */
    public static String runOf(SpecificRecord key) {
        return (String) key.get(0);
    }

    public long numberOf(SpecificRecord key) {
        if (!run.equals(runOf(key))) {
            return FOREIGN;
        } else if (key instanceof ForwardKey forward) {
            return atStage(
                    trajectory(forward.getPhase(), forward.getIteration(), forward.getScenario()),
                    forward.getStagePosition());
        } else if (key instanceof NodeKey node) {
            return within(node.getNode(), count(Topic.NODES));
        } else if (key instanceof InvertedKey inverted) {
            Observed source = observed.get(List.of(inverted.getEntityClass(), inverted.getSource()));
            int index = source == null ? -1 : Arrays.binarySearch(source.scenarioIds(), inverted.getScenarioId());
            return source == null || index < 0
                    ? FOREIGN
                    : atStage(source.firstTrajectory() + index, inverted.getStagePosition());
        } else if (key instanceof OpeningKey opening) {
            int stage = opening.getStagePosition();
            boolean exists = within(stage, stages) != FOREIGN
                    && within(opening.getOpening(), firstOpening[stage + 1] - firstOpening[stage]) != FOREIGN;
            return exists ? firstOpening[stage] + opening.getOpening() : FOREIGN;
        } else if (key instanceof BackwardKey backward) {
            return within(atStage(backward.getIteration() - 1L, backward.getStagePosition()), count(Topic.BACKWARD));
        } else if (key instanceof ObservationKey series) {
            return numberOfSeries(series);
        } else if (key instanceof CorrelationKey row) {
            Long first = firstRowOfGroup.get(List.of(row.getProfile(), row.getGroup()));
            return first == null ? FOREIGN : first + row.getRow();
        } else if (key instanceof ValidationKey warning) {
            return warning.getKind().equals(Validations.STUDY) ? warning.getIndex() : FOREIGN;
        }
        return key instanceof ModelKey model ? models.getOrDefault(model, (int) FOREIGN) : FOREIGN;
    }

    /** Counts forward passes through training and then simulation; {@link #FOREIGN} for one that the run lacks. */
    public long trajectory(String phase, int iteration, int scenario) {
        boolean training = phase.equals("training");
        PhaseSettings size = training ? manifest.getTraining() : manifest.getSimulation();
        long index = within(training ? iteration - 1L : iteration, size.getIterations());
        if ((!training && !phase.equals("simulation"))
                || index == FOREIGN
                || within(scenario, size.getScenarios()) == FOREIGN) {
            return FOREIGN;
        }
        return (training ? 0 : trajectories(manifest.getTraining())) + index * size.getScenarios() + scenario;
    }

    /** The key of a forward pass's first stage. */
    public ForwardKey firstKeyOf(long trajectory) {
        long training = trajectories(manifest.getTraining());
        int passes = manifest.getTraining().getScenarios();
        return trajectory < training
                ? new ForwardKey(run, "training", (int) (trajectory / passes) + 1, (int) (trajectory % passes), 0)
                : new ForwardKey(run, "simulation", 0, (int) (trajectory - training), 0);
    }

    /** The stage position of a record of a topic that is partitioned by stage. */
    public int stageOf(Topic<?, ?> topic, long number) {
        if (!topic.equals(Topic.OPENINGS) && !topic.equals(Topic.NODES)) {
            return (int) (number % stages);
        }
        int found = Arrays.binarySearch(topic.equals(Topic.NODES) ? firstNode : firstOpening, number);
        return found >= 0 ? found : -found - 2;
    }

    /** The number of a stage's first opening or node. The position after the last stage gives their count. */
    public long firstOfStage(Topic<?, ?> topic, int stage) {
        return (topic.equals(Topic.NODES) ? firstNode : firstOpening)[stage];
    }

    private long numberOfSeries(ObservationKey key) {
        Observed source = observed.get(List.of(key.getEntityClass(), key.getSource()));
        if (source == null) {
            return FOREIGN;
        }
        long index = Arrays.binarySearch(source.scenarioIds(), key.getScenarioId());
        Integer slot = source.slots().get(key.getEntityId());
        return index < 0 || slot == null
                ? FOREIGN
                : source.firstSeries() + index * source.slots().size() + slot;
    }

    private void numberObserved(ClassLayout layout) {
        Map<Integer, Integer> slots = new HashMap<>();
        layout.getSlotIds().forEach(id -> slots.put(id, slots.size()));
        for (ObservedTrajectories source : manifest.getObserved()) {
            if (source.getEntityClass().equals(layout.getEntityClass())) {
                int[] ids = Manifests.ints(source.getScenarioIds());
                observed.put(
                        List.of(source.getEntityClass(), source.getSource()),
                        new Observed(observedTrajectories, observedSeries, ids, slots));
                observedTrajectories += ids.length;
                observedSeries += (long) ids.length * slots.size();
            }
        }
    }

    private void numberCorrelations() {
        for (int profile = 0; profile < manifest.getCorrelationProfiles().size(); profile++) {
            List<CorrelationGroup> groups =
                    manifest.getCorrelationProfiles().get(profile).getGroups();
            for (int group = 0; group < groups.size(); group++) {
                firstRowOfGroup.put(List.of(profile, group), correlationRows);
                correlationRows += groups.get(group).getSize();
            }
        }
    }

    private long atStage(long trajectory, int stage) {
        return trajectory < 0 || within(stage, stages) == FOREIGN ? FOREIGN : trajectory * stages + stage;
    }

    private static long within(long index, long count) {
        return index >= 0 && index < count ? index : FOREIGN;
    }

    private static long trajectories(PhaseSettings phase) {
        return (long) phase.getIterations() * phase.getScenarios();
    }
}
