package org.afluente.internal.importer.shape;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.afluente.internal.importer.meaning.Notes;
import org.afluente.internal.tables.table.Line;
import org.afluente.internal.tables.table.TextRows;

/** A record in one string, with " / " between its rows. */
public final class TestRows {
    private TestRows() {}

    public static TextRows of(char delimiter, String text) {
        List<Line> lines = new ArrayList<>();
        String[] rows = text.split(" / ", -1);
        for (int row = 0; row < rows.length; row++) {
            String separator = String.valueOf(delimiter);
            if (!rows[row].isEmpty()) {
                lines.add(new Line(
                        row + 1,
                        List.of(rows[row].split(separator)),
                        rows[row].split(separator, -1).length,
                        delimiter));
            }
        }
        return new TextRows("t", delimiter, lines::stream);
    }

    public static String rows(int count, IntFunction<String> row) {
        return IntStream.range(0, count).mapToObj(row).collect(Collectors.joining(" / "));
    }

    /** Between commas, or between spaces where there is no comma. */
    public static RecordHead head(String text) {
        return HeaderSearch.find(FirstLines.of(of(text.contains(",") ? ',' : ' ', text)));
    }

    public static RecordTable table(String text) {
        return table(text, new Notes());
    }

    static RecordTable table(String text, Notes notes) {
        return TableChoice.of(head(text).first, notes);
    }

    static List<Line> lines(String text) {
        return of(',', text).passes().get().toList();
    }
}
