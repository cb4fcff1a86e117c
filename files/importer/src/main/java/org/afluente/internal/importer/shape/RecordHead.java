package org.afluente.internal.importer.shape;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.afluente.internal.importer.meaning.ColumnTitle;
import org.afluente.internal.importer.meaning.FlowUnit;
import org.afluente.internal.importer.meaning.UnitText;
import org.afluente.internal.importer.meaning.Vocabulary;
import org.afluente.internal.tables.table.Line;
import org.afluente.internal.tables.text.DateText;
import org.afluente.internal.tables.text.TextColumn;

/**
 * Everything above a record's data.
 *
 * @param lines the comments, titles and heading rows
 * @param details rows of numbers between the header and the first date, such as latitudes
 * @param width of the header, with any empty cells at its end
 * @param key the column whose date or year marks a row as data, or {@link #NO_DATES}
 * @param headed whether the titles come from the file
 */
public record RecordHead(
        FirstLines first,
        List<Line> lines,
        List<String> titles,
        Map<Integer, FlowUnit> units,
        List<String> comments,
        List<Line> details,
        int width,
        int key,
        boolean headed) {
    /** The dates are in the header, and each row is a plant. */
    static final int NO_DATES = -1;

    static RecordHead headed(FirstLines first, Line header, int key) {
        List<Line> above = first.above(header);
        List<Line> rest = first.below(header);
        List<String> titles = new ArrayList<>(HeaderSearch.titles(header));
        Predicate<String> dated = datedTest(key >= 0 && key < titles.size() ? titles.get(key) : "");
        boolean anyDate = rest.stream().anyMatch(line -> dated.test(line.cell(key)));
        List<Line> below = rest.stream()
                .takeWhile(line -> isRemark(line, key, dated) || isHeading(line, key, dated, anyDate))
                .toList();
        List<Line> data = rest.stream()
                .filter(line -> !line.isComment() && dated.test(line.cell(key)))
                .toList();
        // R's write.table gives the column of row names no title.
        if (key == 0
                && !titles.stream().anyMatch(Vocabulary::namesPartOfDate)
                && header.delimiter() == ' '
                && !data.isEmpty()
                && data.get(0).cells().size() == titles.size() + 1) {
            titles.add(0, "");
        }
        while (titles.size() <= key) {
            titles.add("");
        }
        List<Line> stacked = stackedOn(header, above);
        List<Line> headings =
                new ArrayList<>(below.stream().filter(line -> !line.isComment()).toList());
        titles = key == NO_DATES ? titles : HeadingRows.titles(titles, key, stacked, headings);
        int columns = titles.size();
        stacked.stream().filter(line -> line.cells().size() == columns).forEach(headings::add);
        Map<Integer, FlowUnit> units = HeadingRows.units(headings);
        for (int column = 0; column < columns; column++) {
            // A cell's second line is a row of units too.
            String[] cell = header.cell(column).split("\\s*\\R\\s*");
            Optional<FlowUnit> unit = cell.length == 2 ? UnitText.exact(cell[1]) : Optional.empty();
            if (unit.isPresent()) {
                units.put(column, unit.get());
                titles.set(column, ColumnTitle.withoutUnit(titles.get(column)).strip());
            }
        }
        List<Line> lines = new ArrayList<>(above);
        lines.add(header);
        lines.addAll(below);
        List<String> comments = lines.stream()
                .filter(line ->
                        line.row() != header.row() && !(headings.contains(line) && HeadingRows.statesUnits(line)))
                .map(Line::text)
                .toList();
        return new RecordHead(
                first,
                lines,
                withCalendar(titles, key, data, false),
                units,
                comments,
                below.stream()
                        .filter(line ->
                                !line.isComment() && line.cells().stream().anyMatch(Cells::isNumber))
                        .toList(),
                Math.max(header.width(), columns),
                key,
                true);
    }

    static RecordHead unheaded(FirstLines first, Line firstData, int key) {
        List<Line> above = first.above(firstData);
        List<Line> data = first.lines().stream()
                .filter(line -> line.row() >= firstData.row() && Cells.isMeantAsDate(line.cell(key)))
                .toList();
        int width = data.stream().mapToInt(line -> line.cells().size()).max().orElse(key + 1);
        List<String> titles =
                IntStream.range(0, width).mapToObj(RecordTable::position).toList();
        List<String> comments = above.stream().map(Line::text).toList();
        return new RecordHead(
                first, above, withCalendar(titles, key, data, true), Map.of(), comments, List.of(), width, key, false);
    }

    /** What a cell under this title must be, for its row to be data. */
    static Predicate<String> datedTest(String title) {
        if (Vocabulary.YEAR.names(title) || Vocabulary.WATER_YEAR.names(title)) {
            return cell -> Cells.isYear(cell) || cell.matches("\\d[.,]?\\d{3}") || Cells.isPlainDate(cell);
        }
        if (Vocabulary.MONTH.names(title)) {
            return cell -> Cells.month(cell) > 0 || DateText.isDate(cell);
        }
        return Vocabulary.namesPartOfDate(title)
                ? DateText::isDate
                : cell -> DateText.isDate(cell) || Cells.isYear(cell);
    }

    /** A plant may be called "#1" too, but its row has a date. */
    static boolean isRemark(Line line, int key, Predicate<String> dated) {
        return line.isComment() && (line.cell(0).matches("#( .*)?") || !dated.test(line.cell(key)));
    }

    /** The last row that is not data. */
    long lastRow() {
        return lines.isEmpty() ? 0 : lines.get(lines.size() - 1).row();
    }

    private static boolean isHeading(Line line, int key, Predicate<String> dated, boolean anyDate) {
        String cell = line.cell(key);
        boolean numbers = line.cells().stream().anyMatch(Cells::isNumber);
        return !dated.test(cell) && !Cells.isMeantAsDate(cell) && (!numbers || (anyDate && isLabel(cell)));
    }

    /** Such as "Latitude". A gap, a spreadsheet's error or a note on a year is a first row whose date is damaged. */
    private static boolean isLabel(String cell) {
        return !TextColumn.isMissing(cell) && !cell.matches("(?i)#.*|-?inf(inity)?|.*\\d{4}.*");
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

    private static List<String> withCalendar(List<String> titles, int key, List<Line> data, boolean unheaded) {
        if (data.isEmpty() || !data.stream().allMatch(line -> Cells.isYear(line.cell(key)))) {
            return titles;
        }
        List<String> named = CalendarColumns.name(titles, key, data);
        if (unheaded && named.size() == key + 13 && named.get(key + 1).equals(titles.get(key + 1))) {
            IntStream.rangeClosed(1, 12).forEach(month -> named.set(key + month, Integer.toString(month)));
        }
        return named;
    }
}
