package org.afluente.internal.importer.shape;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.afluente.internal.importer.meaning.Lists;
import org.afluente.internal.model.InputException;
import org.afluente.internal.tables.table.Line;
import org.afluente.internal.tables.table.TextRows;
import org.jspecify.annotations.Nullable;

/** The first rows of a file that are not blank, from which its shape is told. */
public record FirstLines(TextRows source, List<Line> lines) {
    private static final int MOST_LINES = 500; // More than a year of days, so that the sample shows every month.
    private static final int MOST_IN_ALL = 25_000;
    private static final int MOST_SIZE = 4 << 20;
    private static final int CELLS_SCORED = 40;

    public static FirstLines of(TextRows source) {
        List<Line> lines = new ArrayList<>();
        read(source, lines);
        return new FirstLines(source, lines);
    }

    /** How much these rows look like a record, for choosing among delimiters. */
    public static int score(TextRows rows) {
        List<Line> lines = new ArrayList<>();
        try {
            read(rows, lines);
        } catch (InputException fault) {
            // A wrong delimiter can make quotes look unclosed, and the rows above a true fault still show it.
        }
        long dated = new FirstLines(rows, lines).datedRows();
        boolean named = Lists.any(lines, HeaderSearch::namesDates);
        long split = lines.stream().filter(line -> line.cells().size() > 1).count();
        // Spaces also split titles and sentences, so they must win by a margin.
        return (int) (rows.delimiter() == ' ' ? 900 * dated : 1000 * dated + (named ? 600 : 0) + Math.min(split, 299));
    }

    public long datedRows() {
        return lines.stream().filter(FirstLines::looksLikeData).count();
    }

    public @Nullable Line find(Predicate<Line> test) {
        return lines.stream().filter(test).findFirst().orElse(null);
    }

    public List<Line> above(Line line) {
        return lines.stream().filter(other -> other.row() < line.row()).toList();
    }

    public List<Line> below(Line line) {
        return lines.stream().filter(other -> other.row() > line.row()).toList();
    }

    static boolean looksLikeData(Line line) {
        List<String> cells = Lists.first(line.cells(), CELLS_SCORED);
        long numbers = line.isComment() ? 0 : Lists.only(cells, Cells::isNumber).size();
        return (numbers > 0 && Lists.any(cells, Cells::isPlainDate))
                || (numbers > 1 && Lists.any(cells, cell -> Cells.isYear(cell) || Cells.isPackedDate(cell)));
    }

    private static void read(TextRows source, List<Line> lines) {
        int comments = 0;
        long size = 0;
        try (Stream<Line> pass = source.passes().get()) {
            Iterator<Line> rows = pass.iterator();
            while (rows.hasNext() && lines.size() < Math.min(MOST_LINES + comments, MOST_IN_ALL) && size < MOST_SIZE) {
                Line line = rows.next();
                lines.add(line);
                comments += line.isComment() ? 1 : 0;
                size += line.text().length() + line.width();
            }
        }
    }
}
