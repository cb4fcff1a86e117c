package org.afluente.internal.importer.shape;

import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.afluente.internal.tables.table.TextRows;
import org.afluente.internal.tables.text.TypedText;

/** One row of a record's file. {@code width} also counts the empty cells at its end. */
public record Line(long row, List<String> cells, int width, char delimiter) {
    public static Line of(TextRows rows) {
        return new Line(rows.row(), rows.cells(), rows.width(), rows.delimiter());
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

    /** A plant may be called "#1" too, but its row has a date. */
    boolean isRemark(int key, Predicate<String> dated) {
        return isComment() && (cell(0).matches("#( .*)?") || !dated.test(cell(key)));
    }

    long filled() {
        return cells.stream().filter(cell -> !cell.isEmpty()).count();
    }
}
