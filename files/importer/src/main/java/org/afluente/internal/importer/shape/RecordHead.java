package org.afluente.internal.importer.shape;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.afluente.internal.importer.meaning.ColumnTitle;
import org.afluente.internal.importer.meaning.FlowUnit;
import org.afluente.internal.importer.meaning.Lists;
import org.afluente.internal.importer.meaning.UnitText;
import org.afluente.internal.importer.meaning.Vocabulary;
import org.afluente.internal.tables.table.Line;
import org.afluente.internal.tables.text.DateText;
import org.afluente.internal.tables.text.TextColumn;
import org.afluente.internal.tables.text.TypedText;
import org.jspecify.annotations.Nullable;

/** Everything above a table's data. */
public final class RecordHead {
    static final int NO_DATES = -1; // The dates are in the header, and each row is a plant.

    final FirstLines first;
    final int key; // The column whose date or year marks a row as data, or NO_DATES.

    final @Nullable Line header; // Null where the titles are not the file's.
    final List<Line> lines; // The comments, titles and heading rows.
    List<String> titles = List.of();
    Map<Integer, FlowUnit> units = Map.of();
    List<String> comments;
    List<Line> details = List.of(); // Rows of numbers between the header and the first date, such as latitudes.

    private RecordHead(FirstLines first, int key, @Nullable Line header, List<Line> above) {
        this.first = first;
        this.key = key;
        this.header = header;
        lines = new ArrayList<>(above);
        comments = Lists.map(above, Line::text);
    }

    static RecordHead headed(FirstLines first, Line header, int key) {
        RecordHead head = new RecordHead(first, key, header, first.above(header));
        List<Line> rest = first.below(header);
        List<String> titles = HeaderSearch.titles(header);
        Predicate<String> dated = datedTest(key >= 0 && key < titles.size() ? titles.get(key) : "");
        List<Line> data = Lists.only(rest, line -> !line.isComment() && dated.test(line.cell(key)));
        Predicate<Line> heading = line -> isRemark(line, key, dated) || isHeading(line, key, dated, !data.isEmpty());
        List<Line> below = rest.stream().takeWhile(heading).toList();
        // R's write.table gives the column of row names no title.
        boolean lacksOne = key == 0 && !data.isEmpty() && data.get(0).cells().size() == titles.size() + 1;
        if (lacksOne && header.delimiter() == ' ' && !Lists.any(titles, Vocabulary::namesPartOfDate)) {
            titles.add(0, "");
        }
        titles.addAll(Collections.nCopies(Math.max(0, key + 1 - titles.size()), ""));
        List<Line> stacked = stackedOn(header, first.above(header));
        List<Line> under = Lists.only(below, line -> !line.isComment());
        // A row with "Station" or "Catchment" above the dates names the untitled columns, from any height.
        for (Line names : Lists.only(head.lines, it -> Vocabulary.PLANT.names(it.cell(key)) && !data.isEmpty())) {
            int width = Math.min(names.cells().size(), data.get(0).width());
            titles.addAll(Collections.nCopies(Math.max(0, width - titles.size()), ""));
            List<Integer> untitled = Lists.only(
                    Lists.range(width), at -> at != key && titles.get(at).isEmpty());
            untitled.forEach(at -> titles.set(at, TypedText.clean(names.cell(at))));
        }
        List<String> joined =
                new ArrayList<>(key == NO_DATES ? titles : HeadingRows.titles(titles, key, stacked, under));
        // A row far narrower than the header speaks of the whole file.
        var headings = Lists.concat(
                under, Lists.only(stacked, it -> joined.size() == it.cells().size()));
        head.units = HeadingRows.units(headings);
        for (int column = 0; column < joined.size(); column++) {
            // A cell's second line is a row of units too.
            String[] cell = header.cell(column).split("\\s*\\R\\s*");
            if (cell.length == 2 && UnitText.exact(cell[1]).isPresent()) {
                head.units.put(column, UnitText.exact(cell[1]).orElseThrow());
                joined.set(column, ColumnTitle.withoutUnit(joined.get(column)).strip());
            }
        }
        head.lines.addAll(below);
        List<Line> ofUnits = Lists.only(headings, HeadingRows::statesUnits);
        head.comments = Lists.map(Lists.only(head.lines, line -> !ofUnits.contains(line)), Line::text);
        head.lines.add(head.lines.size() - below.size(), header);
        head.details = Lists.only(under, Cells::hasNumber);
        head.name(joined, data);
        return head;
    }

    static RecordHead unheaded(FirstLines first, Line start, int key) {
        RecordHead head = new RecordHead(first, key, null, first.above(start));
        List<Line> data = Lists.only(first.lines(), it -> it.row() >= start.row() && Cells.isMeantAsDate(it.cell(key)));
        int width = data.stream().mapToInt(line -> line.cells().size()).max().orElse(key + 1);
        head.name(Lists.map(Lists.range(width), RecordTable::position), data);
        return head;
    }

    static boolean namesYear(String title) {
        return Vocabulary.YEAR.names(title) || Vocabulary.WATER_YEAR.names(title);
    }

    /** What a cell under this title must be, for its row to be data. */
    static Predicate<String> datedTest(String title) {
        if (namesYear(title)) {
            return cell -> Cells.isYear(cell) || cell.matches("\\d[.,]?\\d{3}") || Cells.isPlainDate(cell);
        }
        boolean months = Vocabulary.MONTH.names(title);
        boolean years = !Vocabulary.namesPartOfDate(title);
        return cell -> (months && Cells.month(cell) > 0) || DateText.isDate(cell) || (years && Cells.isYear(cell));
    }

    /** A plant may be called "#1" too, but its row has a date. */
    static boolean isRemark(Line line, int key, Predicate<String> dated) {
        return line.isComment() && (line.cell(0).matches("#( .*)?") || !dated.test(line.cell(key)));
    }

    /** The last row that is not data. */
    long lastRow() {
        return lines.isEmpty() ? 0 : lines.get(lines.size() - 1).row();
    }

    /** Numbers may follow a label such as "Latitude". A gap, an error or a note on a year is a damaged first date. */
    private static boolean isHeading(Line line, int key, Predicate<String> dated, boolean anyDate) {
        String cell = line.cell(key);
        boolean label = anyDate && !TextColumn.isMissing(cell) && !cell.matches("(?i)#.*|-?inf(inity)?|.*\\d{4}.*");
        return !dated.test(cell) && !Cells.isMeantAsDate(cell) && (label || !Cells.hasNumber(line));
    }

    /** The rows that stand directly on the header, from the top. */
    private static List<Line> stackedOn(Line header, List<Line> above) {
        int from = above.size();
        while (from > 0
                && !above.get(from - 1).isComment()
                && above.get(from - 1).row() + above.size() - from + 1 == header.row()) {
            from--;
        }
        return above.subList(from, above.size());
    }

    private void name(List<String> given, List<Line> data) {
        boolean years = !data.isEmpty() && data.stream().allMatch(line -> Cells.isYear(line.cell(key)));
        titles = years ? HeadingRows.withCalendar(given, key, data) : given;
        if (titles.size() == key + 13 && titles.get(key + 1).equals(given.get(key + 1)) && years && header == null) {
            titles = Lists.concat(titles.subList(0, key + 1), Lists.map(Lists.range(12), month -> "" + (month + 1)));
        }
    }
}
