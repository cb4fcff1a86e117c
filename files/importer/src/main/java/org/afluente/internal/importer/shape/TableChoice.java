package org.afluente.internal.importer.shape;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.afluente.internal.importer.meaning.Notes;
import org.afluente.internal.model.Finding;
import org.afluente.internal.model.InputException;
import org.afluente.internal.model.SizeLimits;
import org.afluente.internal.model.Text;
import org.afluente.internal.tables.table.Line;
import org.afluente.internal.tables.table.RowsTable;
import org.afluente.internal.tables.table.Table;
import org.afluente.internal.tables.text.TypedText;

/** Finds the record among a file's tables: the longest regular run of dated rows. */
public final class TableChoice {
    private static final int MOST_TABLES = 40;

    /** A table of fewer periods is a part of the preamble or the footer. */
    private static final int FEWEST_PERIODS = 24;

    private TableChoice() {}

    /** Reads the rows once, since a footer may state the unit and titles further down may name the plants. */
    public static RecordTable of(FirstLines first, Notes notes) {
        List<RecordBody> tables = tables(first);
        RecordBody body = Collections.max(tables, Comparator.comparingLong(RecordBody::periods));
        if (body.fault != null) {
            throw body.fault;
        }
        RecordHead head = body.head;
        String name = first.source().name();
        List<String> comments = new ArrayList<>(head.comments());
        comments.addAll(body.comments);
        for (RecordBody other : tables) {
            String place = "another table, from row "
                    + other.head.first().lines().get(0).row();
            if (other.equals(body)) {
                continue;
            } else if (other.periods() < FEWEST_PERIODS) {
                notes.found.add("Not read as data: " + place + ".");
                comments.addAll(other.end < body.end ? other.head.comments() : List.of());
            } else if (2 * other.periods() > body.periods()
                    || other.head.titles().equals(head.titles())) {
                throw new InputException(
                        name,
                        "the table below row " + head.lastRow() + " could be the record, and so could " + place,
                        "Save each in a file of its own, and give a --history for each that holds flows.");
            } else {
                notes.warnings.add(new Finding(
                        "table-left-out",
                        "The longest table is read, and not " + place
                                + ". If that holds flows too, give it a file and a --history of its own."));
            }
        }
        describe(body, notes);
        // A footer with rows of numbers is a table, and its units are its own.
        if (body.undated.stream()
                        .filter(line -> line.cells().stream().anyMatch(Cells::isNumber))
                        .count()
                < 3) {
            body.undated.forEach(row -> comments.add(row.text()));
        }
        List<String> titles = new ArrayList<>(head.titles());
        titles.addAll(body.blocks ? List.of("plant") : List.of());
        Table table = new RowsTable(head.first().source().rewritten(() -> new RecordBody(head)), titles);
        return new RecordTable(table, comments, head.units(), head.headed());
    }

    private static List<RecordBody> tables(FirstLines first) {
        List<RecordBody> tables = new ArrayList<>();
        for (RecordHead head = HeaderSearch.find(first); ; ) {
            RecordBody body = new RecordBody(head);
            try (Stream<Line> lines = head.first().source().passes().get()) {
                lines.takeWhile(line -> line.row() < body.end).forEach(body::rewrite);
            }
            tables.add(body);
            if (body.end == Long.MAX_VALUE) {
                return tables;
            }
            SizeLimits.require(first.source().name(), "tables", tables.size() + 1L, MOST_TABLES);
            FirstLines rest = FirstLines.of(first.source().from(body.end));
            try {
                head = HeaderSearch.find(rest);
            } catch (InputException noDates) {
                body.undated.addAll(rest.lines());
                return tables;
            }
        }
    }

    private static void describe(RecordBody body, Notes notes) {
        if (!body.head.headed()) {
            notes.found.add("The file has no header. Its columns are read as: " + Text.list(body.head.titles()) + ".");
        }
        body.head.details().forEach(line -> notes.found.add("Not read as data, since it has no date: " + quote(line)));
        if (body.blocks) {
            notes.found.add("The title above each block of rows names its plant.");
        }
        if (body.statistics > 0) {
            notes.found.add("Not read as data: " + Text.count(body.statistics, "row")
                    + " of totals or statistics, under a block or as a footer.");
        }
        if (!body.undated.isEmpty()) {
            notes.found.add("Not read as data: the footer, from " + quote(body.undated.get(0)));
        }
    }

    private static String quote(Line line) {
        return "row " + line.row() + ", " + TypedText.quote(line.text()) + ".";
    }
}
