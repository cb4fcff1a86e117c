package org.afluente.internal.export;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.afluente.internal.model.EntityClass;
import org.afluente.internal.model.run.ForwardVector;
import org.afluente.internal.model.run.InvertedVector;
import org.afluente.internal.model.run.Opening;
import org.afluente.internal.model.run.PhysicalValues;
import org.afluente.internal.model.run.RunDescription;
import org.afluente.internal.model.run.TreeNode;

/** The tables that Arrow holds as one row to a vector. Their columns are the fields of a topic's key and value. */
public enum VectorTable {
    OPENINGS,
    FORWARD,
    NODES,
    INVERTED;

    /**
     * The lengths of a run's vectors.
     *
     * @param values whether forward vectors have physical values
     */
    public record Shape(List<Integer> slotsByClass, int hydros, boolean values) {
        static Shape of(RunDescription run) {
            return new Shape(
                    Arrays.stream(EntityClass.values())
                            .map(entityClass -> run.slots(entityClass).size())
                            .toList(),
                    run.entities(EntityClass.INFLOW).size(),
                    run.options().values());
        }
    }

    /** The names that an export may give it. A run has at most one of them. */
    Stream<ExportTable> tables() {
        return switch (this) {
            case OPENINGS -> Stream.of(ExportTable.NOISE_OPENINGS, ExportTable.MULTIPLICATIVE_OPENINGS);
            case FORWARD -> Stream.of(ExportTable.FORWARD_NOISE);
            case NODES -> Stream.of(ExportTable.TREE_NODES);
            case INVERTED -> Stream.of(ExportTable.INVERTED_NOISE);
        };
    }

    // These put the cells that follow the run's id, in the order of ArrowSchemas.

    static void opening(Opening opening, ArrowTableWriter out) {
        out.put(opening.stage()).put(opening.opening()).putReal(opening.probability());
        out.putReals(opening.noise());
    }

    static void forward(ForwardVector vector, ArrowTableWriter out) {
        out.putLabel(vector.phase).put(vector.iteration).put(vector.scenario).put(vector.stage);
        out.put(vector.opening)
                .put(vector.inflowScenario)
                .put(vector.loadScenario)
                .put(vector.ncsScenario);
        out.putReals(vector.noise);
        if (vector.values != null) {
            physical(vector.values, out);
        }
    }

    static void node(TreeNode node, ArrowTableWriter out) {
        out.put(node.stage).put(node.id).put(node.parent).put(node.opening).putReal(node.probability);
        physical(node.values, out.putReals(node.noise));
    }

    static void inverted(InvertedVector vector, ArrowTableWriter out) {
        out.putLabel(vector.entityClass()).putText(vector.source());
        out.put(vector.scenarioId()).put(vector.stage());
        out.putReals(vector.values()).putReals(vector.noise());
    }

    private static void physical(PhysicalValues values, ArrowTableWriter out) {
        out.putReals(values.inflowsM3s()).putReals(values.loadsMw()).putReals(values.ncsMw());
    }
}
