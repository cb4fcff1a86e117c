package org.afluente.internal.importer.shape;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.afluente.internal.importer.meaning.Lists;
import org.afluente.internal.importer.meaning.Vocabulary;
import org.afluente.internal.model.InputException;
import org.afluente.internal.tables.table.Line;
import org.afluente.internal.tables.text.DateText;
import org.afluente.internal.tables.text.TypedText;

/** Finds the first header: by a title such as "date" over dates, or else as the row above the first dates. */
public final class HeaderSearch {
    private static final int RUN = 3; // Rows that must agree to count as data, since a title may hold a date too.
    private static final int MOST_HEADING_ROWS = 30;
    private static final int COLUMNS_SEARCHED = 40;

    private static final List<Vocabulary> DATING =
            List.of(Vocabulary.DATE, Vocabulary.YEAR, Vocabulary.WATER_YEAR, Vocabulary.MONTH, Vocabulary.DAY);

    private final FirstLines first;
    private final List<Line> lines;
    private final List<Line> rows;

    private HeaderSearch(FirstLines first) {
        this.first = first;
        // What lies below a whole table has no say in where that starts.
        List<Line> data = Lists.only(first.lines(), FirstLines::looksLikeData);
        lines = data.size() > MOST_HEADING_ROWS ? first.above(data.get(MOST_HEADING_ROWS)) : first.lines();
        rows = Lists.only(lines, line -> !line.isComment());
    }

    public static RecordHead find(FirstLines first) {
        HeaderSearch search = new HeaderSearch(first);
        return search.byTitle()
                .or(search::byDatesAcross)
                .or(() -> search.byData(Cells::isPlainDate))
                .or(() -> search.byData(Cells::isPackedDate))
                .or(() -> search.byData(Cells::isYear))
                .or(() -> Optional.ofNullable(first.find(HeaderSearch::namesDates))
                        .map(it -> RecordHead.headed(
                                first, it, dateColumns(titles(it)).get(0))))
                .orElseThrow(search::noDates);
    }

    /** A row of export details, such as "Date, 2024-01-31", is not the header. */
    public static boolean isHeader(List<String> cells) {
        boolean dated = Lists.any(Lists.first(cells, COLUMNS_SEARCHED), Cells::isPlainDate);
        boolean details = cells.size() < 2 || cells.get(0).endsWith(":") || dated;
        return !details && !dateColumns(cells).isEmpty();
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
        List<String> worded = Lists.map(titles, title -> title.matches("\\d.*") ? "" : title);
        return DATING.stream().flatMap(kind -> kind.columns(worded).stream()).toList();
    }

    private Optional<RecordHead> byTitle() {
        for (Line line : Lists.only(lines, HeaderSearch::namesDates)) {
            List<Line> below = Lists.first(first.below(line), MOST_HEADING_ROWS).stream()
                    .takeWhile(other -> !namesDates(other) || HeadingRows.statesUnits(other))
                    .toList();
            // A comment is the header only where the data follow it at once.
            boolean followed = !below.isEmpty() && !below.get(0).isComment() && fits(line, below.get(0));
            for (int column : !line.isComment() || followed ? dateColumns(titles(line)) : List.<Integer>of()) {
                Predicate<String> dated = RecordHead.datedTest(titles(line).get(column));
                if (Lists.only(below, row -> dated.test(row.cell(column))).size() >= 2) {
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
        Line line = first.find(it -> Lists.only(it.cells(), Cells::isPlainDate).size() >= 12 && rows.contains(it));
        return Optional.ofNullable(line).map(header -> RecordHead.headed(first, header, RecordHead.NO_DATES));
    }

    private Optional<RecordHead> byData(Predicate<String> dated) {
        for (int at = 0; at + 1 < rows.size(); at++) {
            List<Line> run = Lists.first(rows.subList(at, rows.size()), RUN);
            for (int key : Lists.range(Math.min(rows.get(at).cells().size(), COLUMNS_SEARCHED))) {
                if (run.stream().allMatch(row -> dated.test(row.cell(key)) && hasOtherNumber(row, key))) {
                    while (at > 0 && Cells.isMeantAsDate(rows.get(at - 1).cell(key))) {
                        at--;
                    }
                    return Optional.of(above(rows.get(at), key));
                }
            }
        }
        return Optional.empty();
    }

    private static boolean hasOtherNumber(Line line, int key) {
        return Lists.only(line.cells(), Cells::isNumber).size() > (Cells.isNumber(line.cell(key)) ? 1 : 0);
    }

    /** Of the rows directly above the data, the header is the first of the widest that is not one of units. */
    private RecordHead above(Line data, int key) {
        List<Line> above = first.above(data);
        boolean spaced = data.delimiter() == ' ';
        int size = data.cells().size();
        Line header = null;
        for (int at = above.size() - 1; at >= 0 && at >= above.size() - MOST_HEADING_ROWS; at--) {
            Line line = above.get(at);
            if (line.isComment()) {
                header = at == above.size() - 1 && !spaced && fits(line, data) ? line : header;
                break;
            }
            int width = line.cells().size();
            int missing = size - titles(line).size();
            boolean fits = spaced ? missing == 0 || (missing == 1 && key == 0) : width > 1;
            boolean heading = fits && !line.cell(0).endsWith(":");
            if (header != null && (above.get(at + 1).row() > line.row() + 1 || !heading)) {
                break;
            }
            boolean wide = (header == null || width >= header.cells().size()) && (spaced || 2 * width > size);
            header = heading && wide && !HeadingRows.statesUnits(line) ? line : header;
        }
        return header == null ? RecordHead.unheaded(first, data, key) : RecordHead.headed(first, header, key);
    }

    private InputException noDates() {
        String name = first.source().name();
        String shown = RecordTable.show("It starts:", Lists.map(Lists.first(rows, 5), Line::cells));
        String fix = shown + RecordTable.NAME_THE_DATES + " " + DateText.FIX;
        return rows.isEmpty()
                ? new InputException(name, "the file has no rows", "Save or export the record again.")
                : new InputException(name, "no column of dates was found beside a column of numbers", fix);
    }
}
