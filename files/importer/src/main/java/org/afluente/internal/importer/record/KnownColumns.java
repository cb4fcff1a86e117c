package org.afluente.internal.importer.record;

import java.util.List;
import org.afluente.internal.tables.table.Table;

/** The columns that an agency's format tells, each {@link Table#ABSENT} where it does not; and its kinds of flow. */
public record KnownColumns(int id, int name, int date, List<Integer> flows) {
    public static final KnownColumns NONE = new KnownColumns(Table.ABSENT, Table.ABSENT, Table.ABSENT, List.of());
}
