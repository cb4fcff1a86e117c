package org.afluente.internal.model.run;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.afluente.internal.model.EntityClass;
import org.afluente.internal.model.Finding;
import org.afluente.internal.model.input.Correlation;
import org.afluente.internal.model.input.PolicyGraph;
import org.afluente.internal.model.input.RunOptions;
import org.afluente.internal.model.input.Settings;
import org.afluente.internal.model.input.Stage;
import org.afluente.internal.model.law.NoiseLaw;
import org.afluente.internal.model.par.LagTransition;
import org.jspecify.annotations.Nullable;

/**
 * All that is known of a run before any vector is drawn.
 *
 * @param id 16 hexadecimal digits, a digest of everything that decides the numbers
 * @param observed by class, then source
 */
public record RunDescription(
        String id,
        String study,
        long pastInflowsDigest,
        Provenance provenance,
        Settings settings,
        RunOptions options,
        Model model,
        List<ObservedSource> observed,
        List<Finding> findings) {
    /** The least format of a run with a policy graph. */
    private static final int GRAPH_FORMAT = 5;

    /** That of a run with a thin factor, which an earlier reader would take for a matrix. */
    private static final int THIN_FORMAT = 6;

    public static final int NEWEST_FORMAT =
            Arrays.stream(NoiseLaw.values()).mapToInt(NoiseLaw::format).reduce(THIN_FORMAT, Math::max);

    /**
     * The equations of every entity at every stage, and how their noise is correlated.
     *
     * @param stages with their final number of openings
     * @param transitions by stage position
     * @param entities hydros, buses, then sources; those with a slot are in slot order
     * @param shifts for the stages whose noise a forecast moves, ascending
     * @param graph null where the stages form a chain
     */
    public record Model(
            List<Stage> stages,
            List<LagTransition> transitions,
            List<EntityModel> entities,
            Correlation correlation,
            List<NoiseShift> shifts,
            @Nullable PolicyGraph graph) {}

    /** That of the inflows. Loads and sources always take normal noise. */
    public NoiseLaw law() {
        return settings.estimation().noise();
    }

    /** By which a reader that would misread the run, or its export, refuses it. */
    public int format() {
        int least = correlation().isThin() ? THIN_FORMAT : graph() == null ? 1 : GRAPH_FORMAT;
        return Math.max(law().format(), least);
    }

    public @Nullable PolicyGraph graph() {
        return model.graph();
    }

    /** See {@link PolicyGraph#namesScenarios}. */
    public boolean nodesNameScenarios() {
        PolicyGraph graph = graph();
        return graph != null && graph.namesScenarios();
    }

    public List<Stage> stages() {
        return model.stages();
    }

    public List<LagTransition> transitions() {
        return model.transitions();
    }

    public List<EntityModel> entities() {
        return model.entities();
    }

    public Correlation correlation() {
        return model.correlation();
    }

    public List<NoiseShift> shifts() {
        return model.shifts();
    }

    /** The entities that take noise, in slot order. */
    public List<EntityModel> slots() {
        return EntityModel.slots(entities());
    }

    /** The entities of an inverted vector of this class, in its order. */
    public List<EntityModel> slots(EntityClass entityClass) {
        return EntityModel.ofClass(slots(), entityClass);
    }

    /** The entities of this class in {@link PhysicalValues}, in its order. */
    public List<EntityModel> entities(EntityClass entityClass) {
        return EntityModel.ofClass(entities(), entityClass);
    }

    /** Where a class's slots begin in the noise vector. */
    public int firstSlot(EntityClass entityClass) {
        return (int) slots().stream()
                .filter(slot -> slot.entity().entityClass().compareTo(entityClass) < 0)
                .count();
    }

    public long openingCount() {
        return stages().stream().mapToLong(Stage::openings).sum();
    }

    public long forwardCount() {
        return (Phase.TRAINING.trajectories(settings) + Phase.SIMULATION.trajectories(settings)) * stages().size();
    }

    public long invertedCount() {
        return observed.stream()
                .mapToLong(source -> (long) source.scenarioIds().length * stages().size())
                .sum();
    }

    public long backwardCount() {
        return options.backwardSamples() == 0 ? 0 : (long) settings.iterations() * stages().size();
    }

    /** Whether every node has one past and one outcome, and so noise and values of its own. */
    public boolean nodesHaveValues() {
        PolicyGraph graph = graph();
        return graph == null
                ? options.completeTree()
                : graph.namesScenarios() || (graph.join().isEmpty() && openingCount() == stages().size());
    }

    public boolean hasNodes() {
        return options.completeTree() || graph() != null;
    }

    /** Nodes of the graph or the complete tree at one stage position; 0 where the run has neither. */
    public long nodeCount(int stage) {
        PolicyGraph graph = graph();
        if (graph != null) {
            return graph.stages().get(stage).size();
        }
        long nodes = options.completeTree() ? 1 : 0;
        for (Stage earlier : stages().subList(0, stage + 1)) {
            nodes *= earlier.openings();
        }
        return nodes;
    }

    public long nodeCount() {
        return hasNodes()
                ? IntStream.range(0, stages().size()).mapToLong(this::nodeCount).sum()
                : 0;
    }
}
