package org.afluente.internal.export;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.afluente.internal.model.Labelled;

/** A column of an exported table. A label column holds indices into its few {@code labels}. */
record Column(String name, CellType kind, List<String> labels) {
    enum CellType {
        INT32,
        UINT32,
        INT64,
        DOUBLE,
        LABEL
    }

    static Column int32(String name) {
        return new Column(name, CellType.INT32, List.of());
    }

    static Column uint32(String name) {
        return new Column(name, CellType.UINT32, List.of());
    }

    static Column int64(String name) {
        return new Column(name, CellType.INT64, List.of());
    }

    static Column real(String name) {
        return new Column(name, CellType.DOUBLE, List.of());
    }

    /** The same column, with those of these labels that it lacks after its own. */
    Column with(Stream<String> more) {
        return new Column(
                name, kind, Stream.concat(labels.stream(), more).distinct().toList());
    }

    static Column labelled(String name, Class<? extends Labelled> type) {
        return new Column(
                name,
                CellType.LABEL,
                Arrays.stream(type.getEnumConstants()).map(Labelled::label).toList());
    }
}
