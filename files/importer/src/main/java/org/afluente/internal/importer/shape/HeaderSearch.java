package org.afluente.internal.importer.shape;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.afluente.internal.importer.meaning.Vocabulary;
import org.afluente.internal.model.InputException;
import org.afluente.internal.tables.table.Line;
import org.afluente.internal.tables.text.DateText;
import org.afluente.internal.tables.text.TypedText;

/** Finds the header: by a title such as "date" over dates, or else as the row above the first dates. */
public final class HeaderSearch {
    /** Rows that must agree before they count as data, since a title may hold a date too. */
    private static final int RUN = 3;

    private static final int MOST_HEADING_ROWS = 30;
    private static final int COLUMNS_SEARCHED = 40;
    private static final int FEWEST_DATED_COLUMNS = 12;

    private final FirstLines first;
    private final List<Line> lines;

    private HeaderSearch(FirstLines first) {
        this.first = first;
        // What lies below a whole table has no say in where the first one starts.
        lines = first.lines().stream()
                .filter(FirstLines::looksLikeData)
                .skip(MOST_HEADING_ROWS)
                .findFirst()
                .map(first::above)
                .orElse(first.lines());
    }

    public static RecordHead find(FirstLines first) {
        HeaderSearch search = new HeaderSearch(first);
        return search.byTitle()
                .or(search::byDatesAcross)
                .or(() -> search.byData(Cells::isPlainDate))
                .or(() -> search.byData(Cells::isPackedDate))
                .or(() -> search.byData(Cells::isYear))
                .or(() -> first.find(HeaderSearch::namesDates)
                        .map(line -> RecordHead.headed(
                                first, line, dateColumns(titles(line)).get(0))))
                .orElseThrow(search::noDates);
    }

    /** A row of export details, such as "Date, 2024-01-31", is not the header. */
    public static boolean isHeader(List<String> cells) {
        return cells.size() > 1
                && !cells.get(0).endsWith(":")
                && cells.stream().limit(COLUMNS_SEARCHED).noneMatch(Cells::isPlainDate)
                && !dateColumns(cells).isEmpty();
    }

    static boolean namesDates(Line line) {
        return isHeader(titles(line));
    }

    /** The cells of a header, without a comment mark. Between spaces, a unit in brackets belongs to the word before. */
    static List<String> titles(Line line) {
        List<String> titles = new ArrayList<>();
        for (String cell : line.cells()) {
            String title = TypedText.clean(titles.isEmpty() ? cell.replaceFirst("^(#+|//)", "") : cell);
            if (line.delimiter() == ' ' && !titles.isEmpty() && title.matches("[(\\[].*")) {
                titles.add(titles.remove(titles.size() - 1) + " " + title);
            } else if (line.delimiter() != ' ' || !title.isEmpty() || cell.isEmpty()) {
                titles.add(title);
            }
        }
        return titles;
    }

    private static List<Integer> dateColumns(List<String> titles) {
        List<String> worded = titles.stream()
                .map(title -> title.isEmpty() || Character.isDigit(title.charAt(0)) ? "" : title)
                .toList();
        return Stream.of(Vocabulary.DATE, Vocabulary.YEAR, Vocabulary.WATER_YEAR, Vocabulary.MONTH, Vocabulary.DAY)
                .flatMap(kind -> kind.columns(worded).stream())
                .toList();
    }

    private Optional<RecordHead> byTitle() {
        for (int at = 0; at < lines.size(); at++) {
            Line line = lines.get(at);
            if (!namesDates(line)) {
                continue;
            }
            List<Line> below = lines.subList(at + 1, lines.size()).stream()
                    .limit(MOST_HEADING_ROWS)
                    .takeWhile(other -> !namesDates(other) || HeadingRows.statesUnits(other))
                    .toList();
            // A comment is the header only where the data follow it at once.
            if (line.isComment() && (below.isEmpty() || below.get(0).isComment() || !fits(line, below.get(0)))) {
                continue;
            }
            List<String> titles = titles(line);
            for (int column : dateColumns(titles)) {
                Predicate<String> dated = RecordHead.datedTest(titles.get(column));
                if (below.stream().filter(row -> dated.test(row.cell(column))).count() >= 2) {
                    return Optional.of(RecordHead.headed(first, line, column));
                }
            }
        }
        return Optional.empty();
    }

    private static boolean fits(Line header, Line row) {
        return titles(header).size() == row.cells().size() || header.width() == row.width();
    }

    private Optional<RecordHead> byDatesAcross() {
        return first.find(line -> !line.isComment()
                        && line.cells().stream().filter(Cells::isPlainDate).count() >= FEWEST_DATED_COLUMNS)
                .map(line -> RecordHead.headed(first, line, RecordHead.NO_DATES));
    }

    private Optional<RecordHead> byData(Predicate<String> dated) {
        List<Line> rows = lines.stream().filter(line -> !line.isComment()).toList();
        for (int at = 0; at + 1 < rows.size(); at++) {
            List<Line> run = rows.subList(at, Math.min(rows.size(), at + RUN));
            int key = IntStream.range(0, Math.min(rows.get(at).cells().size(), COLUMNS_SEARCHED))
                    .filter(column ->
                            run.stream().allMatch(row -> dated.test(row.cell(column)) && hasNumber(row, column)))
                    .findFirst()
                    .orElse(-1);
            if (key >= 0) {
                int start = at;
                while (start > 0 && Cells.isMeantAsDate(rows.get(start - 1).cell(key))) {
                    start--;
                }
                return Optional.of(above(rows.get(start), key));
            }
        }
        return Optional.empty();
    }

    private static boolean hasNumber(Line line, int key) {
        return IntStream.range(0, line.cells().size())
                .anyMatch(column -> column != key && Cells.isNumber(line.cell(column)));
    }

    /** Of the rows directly above the data, the header is the first of the widest that is not one of units. */
    private RecordHead above(Line data, int key) {
        List<Line> above = first.above(data);
        Line header = null;
        for (int at = above.size() - 1; at >= 0 && at >= above.size() - MOST_HEADING_ROWS; at--) {
            Line line = above.get(at);
            if (line.isComment()) {
                header = header == null && at == above.size() - 1 && line.delimiter() != ' ' && fits(line, data)
                        ? line
                        : header;
                break;
            }
            boolean spaced = line.delimiter() == ' ';
            int missing = data.cells().size() - titles(line).size();
            boolean heading = spaced
                    ? missing == 0 || (missing == 1 && key == 0)
                    : line.cells().size() > 1;
            if (header != null
                    && (!heading
                            || line.cell(0).endsWith(":")
                            || line.row() + 1 < above.get(at + 1).row())) {
                break;
            }
            if (heading
                    && !line.cell(0).endsWith(":")
                    && !HeadingRows.statesUnits(line)
                    && (spaced || 2 * line.cells().size() > data.cells().size())
                    && (header == null || line.cells().size() >= header.cells().size())) {
                header = line;
            }
        }
        return header == null ? RecordHead.unheaded(first, data, key) : RecordHead.headed(first, header, key);
    }

    private InputException noDates() {
        String name = first.source().name();
        List<Line> rows = lines.stream().filter(line -> !line.isComment()).toList();
        return rows.isEmpty()
                ? new InputException(name, "the file has no rows", "Save or export the record again.")
                : new InputException(
                        name,
                        "no column of dates was found beside a column of numbers",
                        RecordTable.show(
                                        "It starts:",
                                        rows.stream().limit(5).map(Line::cells).toList())
                                + "Name that column \"date\", or give \"year\" with \"month\", \"week\" or twelve month"
                                + " columns. " + DateText.FIX);
    }
}
