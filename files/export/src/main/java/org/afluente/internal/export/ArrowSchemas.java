package org.afluente.internal.export;

import java.util.ArrayList;
import java.util.List;
import org.apache.arrow.vector.types.FloatingPointPrecision;
import org.apache.arrow.vector.types.pojo.ArrowType;
import org.apache.arrow.vector.types.pojo.Field;
import org.apache.arrow.vector.types.pojo.FieldType;
import org.apache.arrow.vector.types.pojo.Schema;

/** The columns of Arrow tables. Names, order and types are a contract with their readers. */
final class ArrowSchemas {
    private static final ArrowType INT32 = new ArrowType.Int(32, true);
    private static final ArrowType UINT32 = new ArrowType.Int(32, false);
    private static final ArrowType INT64 = new ArrowType.Int(64, true);
    private static final ArrowType REAL = new ArrowType.FloatingPoint(FloatingPointPrecision.DOUBLE);
    private static final ArrowType TEXT = ArrowType.Utf8.INSTANCE;
    private static final ArrowType LIST = ArrowType.List.INSTANCE;

    private final List<Field> fields = new ArrayList<>();

    private ArrowSchemas() {}

    /** A table that has the same columns in every format. */
    static Schema of(List<Column> columns) {
        ArrowSchemas schema = new ArrowSchemas();
        columns.forEach(column -> schema.add(typeOf(column.kind()), column.name()));
        return new Schema(schema.fields);
    }

    static Schema of(VectorTable table, VectorTable.Shape shape) {
        ArrowType slots = new ArrowType.FixedSizeList(
                shape.slotsByClass().stream().mapToInt(Integer::intValue).sum());
        ArrowSchemas schema = new ArrowSchemas().add(TEXT, "run");
        switch (table) {
            case OPENINGS ->
                schema.add(INT32, "stage_position", "opening")
                        .add(REAL, "probability")
                        .add(slots, "noise");
            case FORWARD ->
                schema.add(TEXT, "phase")
                        .add(INT32, "iteration", "scenario", "stage_position")
                        .add(INT32, "opening", "inflow_scenario_id", "load_scenario_id", "ncs_scenario_id")
                        .add(slots, "noise");
            case NODES ->
                schema.add(INT32, "stage_position")
                        .add(INT64, "node", "parent")
                        .add(INT32, "opening")
                        .add(REAL, "probability")
                        .add(slots, "noise");
            case INVERTED ->
                schema.add(TEXT, "entity_class", "source")
                        .add(INT32, "scenario_id", "stage_position")
                        .add(slotsOfOneClass(shape), "values", "noise");
        }
        if (table == VectorTable.NODES || (table == VectorTable.FORWARD && shape.values())) {
            // Stages differ in their number of load blocks.
            schema.add(new ArrowType.FixedSizeList(shape.hydros()), "inflows_m3s")
                    .add(LIST, "loads_mw", "ncs_mw");
        }
        return new Schema(schema.fields);
    }

    /** Any class that has slots may be inverted, so the size is fixed only where those classes have equally many. */
    private static ArrowType slotsOfOneClass(VectorTable.Shape shape) {
        List<Integer> sizes = shape.slotsByClass().stream()
                .filter(size -> size > 0)
                .distinct()
                .toList();
        return sizes.size() == 1 ? new ArrowType.FixedSizeList(sizes.get(0)) : LIST;
    }

    private static ArrowType typeOf(Column.CellType kind) {
        return switch (kind) {
            case INT32 -> INT32;
            case UINT32 -> UINT32;
            case INT64 -> INT64;
            case DOUBLE -> REAL;
            case LABEL -> TEXT;
        };
    }

    private ArrowSchemas add(ArrowType type, String... names) {
        // No item is null, but other libraries' list types are equal to this one only if items may be.
        List<Field> items = type.isComplex() ? List.of(Field.nullable("item", REAL)) : List.of();
        for (String name : names) {
            fields.add(new Field(name, FieldType.notNullable(type), items));
        }
        return this;
    }
}
