package org.afluente.internal.tables.output;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.afluente.internal.model.Labelled;

/** A column of a table that is written. A label column holds indices into its few {@code labels}. */
public record Column(String name, CellType kind, List<String> labels) {
    enum CellType {
        INT32,
        UINT32,
        INT64,
        DOUBLE,
        LABEL
    }

    public static Column int32(String name) {
        return new Column(name, CellType.INT32, List.of());
    }

    public static Column uint32(String name) {
        return new Column(name, CellType.UINT32, List.of());
    }

    public static Column int64(String name) {
        return new Column(name, CellType.INT64, List.of());
    }

    public static Column real(String name) {
        return new Column(name, CellType.DOUBLE, List.of());
    }

    /** Its labels are added by {@link #with}. Arrow alone takes any text. */
    public static Column text(String name) {
        return new Column(name, CellType.LABEL, List.of());
    }

    /** The same column, with those of these labels that it lacks after its own. */
    public Column with(Stream<String> more) {
        return new Column(
                name, kind, Stream.concat(labels.stream(), more).distinct().toList());
    }

    public static Column labelled(String name, Class<? extends Labelled> type) {
        return text(name).with(Arrays.stream(type.getEnumConstants()).map(Labelled::label));
    }
}
