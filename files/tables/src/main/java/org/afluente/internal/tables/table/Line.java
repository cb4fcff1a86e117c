package org.afluente.internal.tables.table;

import java.util.List;
import java.util.stream.Collectors;
import org.afluente.internal.tables.text.TypedText;

/**
 * One row of a file or a sheet.
 *
 * @param row counted from 1, as a spreadsheet shows it
 * @param cells trimmed, without the empty ones at the end
 * @param width also counts those
 */
public record Line(long row, List<String> cells, int width, char delimiter) {
    /** Other cells in this row's place. */
    public Line with(List<String> others) {
        return new Line(row, others, others.size(), delimiter);
    }

    /** Empty where the row has no such cell. */
    public String cell(int column) {
        return column >= 0 && column < cells.size() ? cells.get(column) : "";
    }

    /** The cells, as they are compared: see {@link TypedText#key}. */
    public List<String> keys() {
        return cells.stream().map(TypedText::key).toList();
    }

    /** The row put together again, to be read as a sentence. */
    public String text() {
        return cells.stream()
                .filter(cell -> !cell.isEmpty())
                .collect(Collectors.joining(delimiter == ' ' ? " " : delimiter == ',' ? ", " : "; "));
    }

    public boolean isComment() {
        String first = cell(0);
        // A spreadsheet writes its errors as #REF! and #N/A.
        return (first.startsWith("#") && !first.matches("#[A-Z/0]+[!?]|#N/[AD]"))
                || first.startsWith("%")
                || first.startsWith("//")
                || first.startsWith("```");
    }

    public long filled() {
        return cells.stream().filter(cell -> !cell.isEmpty()).count();
    }
}
