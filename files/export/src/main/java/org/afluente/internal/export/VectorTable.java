package org.afluente.internal.export;

import java.io.IOException;
import java.nio.channels.WritableByteChannel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.function.ToLongFunction;
import org.afluente.internal.model.EntityClass;
import org.afluente.internal.model.FailureException;
import org.afluente.internal.model.run.ForwardVector;
import org.afluente.internal.model.run.InvertedVector;
import org.afluente.internal.model.run.Opening;
import org.afluente.internal.model.run.PhysicalValues;
import org.afluente.internal.model.run.RunDescription;
import org.afluente.internal.model.run.TreeNode;
import org.afluente.internal.tables.output.ArrowTableWriter;
import org.afluente.internal.tables.output.ArrowTableWriter.ListColumn;
import org.afluente.internal.tables.output.Column;
import org.jspecify.annotations.Nullable;

/**
 * A table that Arrow holds as one row to a vector, in a file or in a stream. Its columns are the fields of a topic's key
 * and value. Names, order and types are a contract with their readers.
 */
public final class VectorTable<T> {
    /**
     * The run that the vectors belong to, and their lengths.
     *
     * @param values whether forward vectors have physical values
     * @param graph whether the run has a policy graph
     */
    public record Shape(String run, List<Integer> slotsByClass, int hydros, boolean values, boolean graph) {
        static Shape of(RunDescription run) {
            return new Shape(
                    run.id(),
                    Arrays.stream(EntityClass.values())
                            .map(entityClass -> run.slots(entityClass).size())
                            .toList(),
                    run.entities(EntityClass.INFLOW).size(),
                    run.options().values(),
                    run.graph() != null);
        }

        private int slots() {
            return slotsByClass.stream().mapToInt(Integer::intValue).sum();
        }

        /** Any class that has slots may be inverted, so the size is fixed only where those classes have equally many. */
        private int slotsOfOneClass() {
            List<Integer> sizes =
                    slotsByClass.stream().filter(size -> size > 0).distinct().toList();
            return sizes.size() == 1 ? sizes.get(0) : ListColumn.VARYING;
        }
    }

    private final List<Column> columns = new ArrayList<>();
    private final List<ListColumn> lists = new ArrayList<>();
    private final List<BiConsumer<T, ArrowTableWriter>> cells = new ArrayList<>();

    /** Hands over each row of a vector; null where a vector is one row. */
    private @Nullable BiConsumer<T, Consumer<T>> rows;

    private VectorTable(Shape shape) {
        add(Column.text("run"), (vector, out) -> out.putText(shape.run));
    }

    public static VectorTable<Opening> openings(Shape shape) {
        return new VectorTable<Opening>(shape)
                .int32("stage_position", Opening::stage)
                .int32("opening", Opening::opening)
                .real("probability", Opening::probability)
                .list("noise", shape.slots(), Opening::noise);
    }

    public static VectorTable<ForwardVector> forward(Shape shape) {
        VectorTable<ForwardVector> table = new VectorTable<ForwardVector>(shape)
                .add(Column.text("phase"), (vector, out) -> out.putLabel(vector.phase))
                .int32("iteration", vector -> vector.iteration)
                .int32("scenario", vector -> vector.scenario)
                .int32("stage_position", vector -> vector.stage)
                .int32("opening", vector -> vector.opening)
                .int32("inflow_scenario_id", vector -> vector.inflowScenario)
                .int32("load_scenario_id", vector -> vector.loadScenario)
                .int32("ncs_scenario_id", vector -> vector.ncsScenario);
        if (shape.graph) {
            table.add(Column.int64("node"), (vector, out) -> out.put(vector.node))
                    .real("probability", vector -> vector.probability);
        }
        table.list("noise", shape.slots(), vector -> vector.noise);
        return shape.values ? table.physical(shape.hydros, vector -> Objects.requireNonNull(vector.values)) : table;
    }

    public static VectorTable<TreeNode> nodes(Shape shape) {
        VectorTable<TreeNode> table = new VectorTable<TreeNode>(shape)
                .int32("stage_position", node -> node.stage)
                .add(Column.int64("node"), (node, out) -> out.put(node.id))
                .add(Column.int64("parent"), (node, out) -> out.put(node.parent))
                .int32("opening", node -> node.opening)
                .real("probability", node -> node.probability);
        if (shape.graph) {
            table.rows = GraphRows::byEdge;
            table.real("edge_probability", GraphRows::edgeProbability)
                    .int32("scenario_id", node -> GraphRows.declared(node).scenarioId())
                    .add(
                            Column.text("label"),
                            (node, out) -> out.putText(GraphRows.declared(node).label()));
        }
        // A graph's nodes may have no one outcome, and their lists are then empty.
        return table.list("noise", shape.graph ? ListColumn.VARYING : shape.slots(), node -> node.noise)
                .physical(shape.graph ? ListColumn.VARYING : shape.hydros, node -> node.values);
    }

    public static VectorTable<InvertedVector> inverted(Shape shape) {
        return new VectorTable<InvertedVector>(shape)
                .add(Column.text("entity_class"), (vector, out) -> out.putLabel(vector.entityClass()))
                .add(Column.text("source"), (vector, out) -> out.putText(vector.source()))
                .int32("scenario_id", InvertedVector::scenarioId)
                .int32("stage_position", InvertedVector::stage)
                .list("values", shape.slotsOfOneClass(), InvertedVector::values)
                .list("noise", shape.slotsOfOneClass(), InvertedVector::noise);
    }

    public ArrowTableWriter stream(WritableByteChannel out) {
        return ArrowTableWriter.stream(out, columns, lists);
    }

    ArrowTableWriter file(Path path) throws IOException {
        return ArrowTableWriter.file(path, columns, lists);
    }

    public void write(T vector, ArrowTableWriter out) {
        if (rows == null) {
            writeRow(vector, out);
        } else {
            rows.accept(vector, row -> writeRow(row, out));
        }
    }

    private void writeRow(T vector, ArrowTableWriter out) {
        for (int column = 0; column < cells.size(); column++) {
            cells.get(column).accept(vector, out);
        }
        out.endRow();
    }

    private VectorTable<T> physical(int hydros, Function<T, PhysicalValues> values) {
        // Stages differ in their number of load blocks.
        return list("inflows_m3s", hydros, values.andThen(PhysicalValues::inflowsM3s))
                .list("loads_mw", ListColumn.VARYING, values.andThen(PhysicalValues::loadsMw))
                .list("ncs_mw", ListColumn.VARYING, values.andThen(PhysicalValues::ncsMw));
    }

    private VectorTable<T> int32(String name, ToLongFunction<T> cell) {
        return add(Column.int32(name), (vector, out) -> out.put(cell.applyAsLong(vector)));
    }

    private VectorTable<T> real(String name, ToDoubleFunction<T> cell) {
        return add(Column.real(name), (vector, out) -> out.putReal(cell.applyAsDouble(vector)));
    }

    private VectorTable<T> add(Column column, BiConsumer<T, ArrowTableWriter> cell) {
        columns.add(column);
        cells.add(cell);
        return this;
    }

    /** Lists come after every other column. */
    private VectorTable<T> list(String name, int size, Function<T, double[]> cell) {
        lists.add(new ListColumn(name, size));
        cells.add((vector, out) -> {
            double[] values = cell.apply(vector);
            if (size != ListColumn.VARYING && values.length != size) {
                throw new FailureException("A record's " + name + " has " + values.length
                        + " values, and the run's manifest calls for " + size
                        + ". Check the run with 'afluente verify CASE'.");
            }
            out.putReals(values);
        });
        return this;
    }
}
