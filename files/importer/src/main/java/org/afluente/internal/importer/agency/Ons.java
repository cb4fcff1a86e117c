package org.afluente.internal.importer.agency;

import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.afluente.internal.importer.record.KnownColumns;
import org.afluente.internal.importer.record.RecordFile;
import org.afluente.internal.tables.table.Table;

/** The open data of Brazil's system operator, as CSV or Parquet, whose titles start with the kind of their column. */
public final class Ons {
    private Ons() {}

    public static KnownColumns columns(List<String> header, RecordFile file) {
        List<String> titles =
                header.stream().map(title -> title.toLowerCase(Locale.ROOT)).toList();
        int date = first(titles, "din_instante", "dat_medicao", "ena_data", "d(at|in)_.*");
        int id = first(titles, "(num|cod)_posto");
        int name = first(titles, "nom_reservatorio", "nom_posto", "nom_usina");
        if (id == Table.ABSENT && name == Table.ABSENT) {
            name = first(titles, "nom_ree|nom_reservatorioee", "nom_bacia", "nom_subsistema");
        }
        // Natural flows come first, as the likeliest choice.
        List<Integer> flows = Stream.of("val_vaz.*nat.*", "val_vaz.*", "ena_.*|val_ena.*")
                .flatMap(pattern -> matching(titles, pattern).boxed())
                .filter(column -> column != date)
                .distinct()
                .toList();
        if (date == Table.ABSENT || flows.isEmpty() || (id == Table.ABSENT && name == Table.ABSENT)) {
            return KnownColumns.NONE;
        }
        if (titles.get(flows.get(0)).startsWith("val_vaz")) {
            file.implied.add("Unit: m3/s");
        }
        file.notes.found.add("ONS's format.");
        return new KnownColumns(id, name, date, flows);
    }

    private static int first(List<String> titles, String... patterns) {
        return Stream.of(patterns)
                .flatMapToInt(pattern -> matching(titles, pattern))
                .findFirst()
                .orElse(Table.ABSENT);
    }

    private static IntStream matching(List<String> titles, String pattern) {
        return IntStream.range(0, titles.size())
                .filter(column -> titles.get(column).matches(pattern));
    }
}
