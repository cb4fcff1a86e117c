package org.afluente.internal.importer.shape;

import static org.afluente.internal.importer.meaning.Vocabulary.UNIT;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.afluente.internal.importer.meaning.ColumnTitle;
import org.afluente.internal.importer.meaning.Lists;
import org.afluente.internal.importer.meaning.Notes;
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
    private static final int FEWEST_PERIODS = 24; // A table of fewer is a part of the preamble or the footer.

    private TableChoice() {}

    /** Reads the rows once, since a footer may state the unit and titles further down may name the plants. */
    public static RecordTable of(FirstLines first, Notes notes) {
        List<RecordBody> tables = tables(first);
        RecordBody body = Collections.max(tables, Comparator.comparingLong(RecordBody::periods));
        if (body.fault != null) {
            throw body.fault;
        }
        RecordHead head = body.head;
        List<String> comments = new ArrayList<>(Lists.concat(head.comments, body.comments));
        for (RecordBody other : Lists.only(tables, table -> !table.equals(body))) {
            String place = "another table, from row " + other.start;
            int gap = Math.max(other.years.getMin() - body.years.getMax(), body.years.getMin() - other.years.getMax());
            boolean continues = other.periods() > 1 && (gap == 0 || gap == 1);
            boolean rival = 2 * other.periods() > body.periods() || other.head.titles.equals(head.titles);
            if (continues || (rival && other.periods() >= FEWEST_PERIODS)) {
                String problem = "the table from row " + body.start + " could be the record, and so could " + place;
                throw new InputException(first.source().name(), problem, "Join them, or give each its own --history.");
            } else if (other.periods() < FEWEST_PERIODS) {
                notes.found.add("Not read as data: " + place + ".");
                // What stands above a table in the preamble speaks of the file, but for that table's own title.
                List<String> above = other.end < body.end ? other.head.comments : List.of();
                comments.addAll(Lists.only(above, it -> UNIT.isIn(it) || above.indexOf(it) < above.size() - 1));
            } else {
                notes.warn("table-left-out", "Not read: " + place + ". If it holds flows, give it its own file.");
            }
        }
        describe(body, notes);
        // The units of a table in the footer are its own.
        boolean tabular = body.end < Long.MAX_VALUE || Lists.any(body.undated, HeaderSearch::namesDates);
        comments.addAll(tabular ? List.of() : Lists.map(body.undated, Line::text));
        List<String> titles = Lists.concat(head.titles, body.blocks ? List.of("name") : List.of());
        Table table = new RowsTable(head.first.source().rewritten(() -> new RecordBody(head)), titles);
        var said = Lists.map(Lists.range(titles.size()), at -> ColumnTitle.of(titles.get(at), head.units.get(at)));
        return new RecordTable(table, body.sample, comments, said, head.header != null);
    }

    private static List<RecordBody> tables(FirstLines first) {
        List<RecordBody> tables = new ArrayList<>();
        for (RecordBody body = new RecordBody(HeaderSearch.find(first)); ; ) {
            scan(body);
            tables.add(body);
            SizeLimits.require(first.source().name(), "tables", tables.size(), MOST_TABLES);
            if (body.end == Long.MAX_VALUE) {
                return tables;
            }
            FirstLines rest = FirstLines.of(first.source().from(body.end));
            try {
                body = new RecordBody(HeaderSearch.find(rest));
            } catch (InputException noDates) {
                body.undated.addAll(rest.lines());
                return tables;
            }
        }
    }

    private static void scan(RecordBody body) {
        int width = body.head.titles.size() + 1;
        Consumer<List<String>> offer = cells -> body.sample.offer(width, at -> at < cells.size() ? cells.get(at) : "");
        try (Stream<Line> lines = body.head.first.source().passes().get()) {
            lines.takeWhile(line -> line.row() < body.end)
                    .forEach(line -> body.rewrite(line).forEach(offer));
        }
    }

    private static void describe(RecordBody body, Notes notes) {
        if (body.head.header == null) {
            notes.found.add("The file has no header. Its columns are read as: " + Text.list(body.head.titles) + ".");
        }
        body.head.details.forEach(line -> notes.found.add("Not read as data, since it has no date: " + quote(line)));
        if (body.blocks) {
            notes.found.add("The title above each block of rows names its plant.");
        }
        if (body.statistics > 0) {
            String rows = Text.count(body.statistics, "row");
            notes.found.add("Not read as data: " + rows + " of totals or statistics, under a block or as a footer.");
        }
        Lists.first(body.undated, 1).forEach(it -> notes.found.add("Not read as data: the footer, from " + quote(it)));
    }

    private static String quote(Line line) {
        return "row " + line.row() + ", " + TypedText.quote(line.text()) + ".";
    }
}
