package org.afluente.internal.importer.shape;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IntSummaryStatistics;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.afluente.internal.importer.meaning.ColumnTitle;
import org.afluente.internal.importer.meaning.Vocabulary;
import org.afluente.internal.model.InputException;
import org.afluente.internal.tables.table.Line;
import org.afluente.internal.tables.table.TextRows;
import org.afluente.internal.tables.text.DateText;
import org.afluente.internal.tables.text.TypedText;
import org.jspecify.annotations.Nullable;

/**
 * Picks the data from the rows below the header, up to any other table, and remembers what it passed over. After a
 * row's own cells comes the title of its block.
 */
final class RecordBody implements TextRows.Rewriter {
    private static final int MOST_REMARKS = 1000;
    private static final int MOST_DATES = 1 << 16;
    private static final int A_YEAR = 12;
    private static final Pattern YEAR = Pattern.compile("\\d{4}");

    final RecordHead head;
    private final List<String> titles;
    private final Predicate<String> dated;
    private final int month;
    private final boolean oneValue;
    private final Set<List<String>> headCells = new HashSet<>();

    /** The rows without a date since the last row of data: a footer, unless more data follow. */
    final List<Line> undated = new ArrayList<>();

    final Set<String> comments = new LinkedHashSet<>();
    boolean blocks;
    long statistics;

    /** The row from which another table may be sought. */
    long end = Long.MAX_VALUE;

    /** The first, which matters only if this table is the record. */
    @Nullable
    InputException fault;

    private final IntSummaryStatistics years = new IntSummaryStatistics();
    private long rows;
    private Line last;
    private String block;
    private String lastDate = "";
    private @Nullable Line cutShort;

    RecordBody(RecordHead head) {
        this.head = head;
        titles = head.titles();
        last = head.first().lines().get(0);
        Predicate<String> test = RecordHead.datedTest(head.key() < 0 ? "" : titles.get(head.key()));
        // A long table repeats each date for every plant.
        Map<String, Boolean> known = new HashMap<>();
        dated = cell -> known.size() < MOST_DATES && cell.length() < 64
                ? known.computeIfAbsent(cell, test::test)
                : test.test(cell);
        month = Vocabulary.DATE.column(titles) < 0 ? Vocabulary.MONTH.column(titles) : -1;
        oneValue = head.first().source().delimiter() == ' ' && valueTitles() <= 1;
        head.lines().forEach(line -> headCells.add(line.cells()));
        block = head.lines().stream()
                .filter(RecordBody::isTitle)
                .reduce((earlier, later) -> later)
                .map(Line::text)
                .orElse("");
    }

    @Override
    public List<List<String>> rewrite(Line line) {
        if (line.row() <= head.lastRow() || line.row() >= end || !isData(line)) {
            return List.of();
        }
        if (rows > 0 && (!undated.isEmpty() || line.row() > last.row() + 1) && startsTable(line)) {
            end = last.row() + 1;
            undated.clear();
            return List.of();
        }
        if (!undated.isEmpty()) {
            startBlock(line);
        }
        last = line;
        lastDate = line.cell(head.key()).isEmpty() ? lastDate : line.cell(head.key());
        // Some rows are enough to show the years.
        if (rows++ < 4 * A_YEAR || rows % 61 == 0) {
            years.accept(year(lastDate));
        }
        List<String> cells = fitted(line);
        cells.add(block);
        return List.of(cells);
    }

    /** How many periods it gives flows for: none, if they are not several a year or all its titles are of other things. */
    long periods() {
        long datedTitles = titles.stream()
                .filter(title -> Cells.isYear(title) || Cells.isPlainDate(title))
                .count();
        long periods = rows
                * (years.getMax() <= 0 ? datedTitles : titles.size() > A_YEAR && Cells.isYear(lastDate) ? A_YEAR : 1);
        return valueTitles() > 0 && periods >= 3 * span() ? periods : 0;
    }

    private long valueTitles() {
        return titles.stream()
                .map(ColumnTitle::of)
                .filter(title -> !title.hasSideWord())
                .count();
    }

    private long span() {
        return rows == 0 ? 0 : years.getMax() - years.getMin() + 1L;
    }

    /** After a break in the data. A row that is only damaged has numbers, and the dates go on below it. */
    private boolean startsTable(Line data) {
        boolean sameWidth = data.width() == last.width() || data.cells().size() == titles.size();
        long texts = undated.stream()
                .filter(line ->
                        line.width() != last.width() || line.cells().stream().noneMatch(Cells::isNumber))
                .count();
        if (!data.cell(head.key()).isEmpty() && !dated.test(data.cell(head.key()))) {
            return texts > 0 || !sameWidth;
        }
        if (undated.isEmpty() || (rows < A_YEAR && (2 * rows <= span() || texts > 1))) {
            return !undated.isEmpty();
        }
        int year = year(data.cell(head.key()));
        boolean goesOn = Math.abs(year - year(lastDate)) < 2 || year > years.getMax();
        return texts > 0 && !(sameWidth && (goesOn || undated.stream().allMatch(RecordBody::isTitle)));
    }

    /** Files away any row that is not. */
    private boolean isData(Line line) {
        String date = line.cell(head.key());
        if (RecordHead.isRemark(line, head.key(), dated)) {
            if (comments.size() < MOST_REMARKS) {
                comments.add(line.text());
            }
            return false;
        }
        if (month >= 0 && Cells.month(line.cell(month)) == 0 && Cells.namesStatistic(line.cell(month))) {
            statistics++;
            return false;
        }
        if (dated.test(date) || (date.isEmpty() && Cells.month(line.cell(month)) > 0)) {
            return true;
        }
        if (headCells.contains(line.cells())) {
            return false;
        }
        if (head.key() == RecordHead.NO_DATES) {
            if (!Vocabulary.STATISTIC.names(line.cell(0))
                    && line.cells().stream().anyMatch(Cells::isNumber)) {
                return true;
            }
        } else if (Cells.isMeantAsDate(date)
                && (line.filled() > 1 || Cells.isPastMonthsEnd(date))
                && !Cells.namesStatistic(line.cell(0))) {
            // Reading the row then says what is wrong with its date.
            return true;
        }
        if (line.filled() > 1
                && line.cells().stream().anyMatch(Cells::isNumber)
                && (Cells.namesStatistic(date) || Cells.namesStatistic(line.cell(0)))) {
            statistics++;
        } else if (undated.size() < MOST_REMARKS) {
            undated.add(line);
        }
        return false;
    }

    /** A line of text among the data is a plant's name only where the years start again below it. */
    private void startBlock(Line data) {
        Line text = undated.get(0);
        if (undated.size() > 1
                || !isTitle(text)
                || block.isEmpty()
                || Math.abs(year(data.cell(head.key())) - year(lastDate)) < 2) {
            String date = text.cell(head.key());
            blame(
                    text,
                    (date.isEmpty() ? "the date is missing" : TypedText.quote(date) + " is not a date")
                            + ", and more data follow",
                    DateText.FIX + " Start a remark with \"# \".");
        }
        block = text.text();
        blocks = true;
        undated.clear();
    }

    /** As many cells as the header has. A note may stand beyond them, but a number only under an empty title. */
    private List<String> fitted(Line line) {
        List<String> cells = new ArrayList<>(titles.size() + 1);
        cells.addAll(line.cells());
        boolean spaced = line.delimiter() == ' ';
        int key = head.key();
        if (spaced && cells.size() > titles.size() && key >= 0 && Cells.isClock(line.cell(key + 1))) {
            cells.set(key, cells.get(key) + " " + cells.remove(key + 1));
        }
        if (cells.size() > titles.size()
                && line.width() > head.width()
                && cells.subList(titles.size(), cells.size()).stream().anyMatch(Cells::isNumber)) {
            wrongWidth(
                    line,
                    line.delimiter() == ','
                            ? "If its numbers hold commas, quote them or separate the columns with semicolons."
                            : "Remove the extra cells, or name their columns.");
        }
        if (spaced && !oneValue) {
            // Only a last year that is unfinished can be short without leaving it open which cell is empty.
            Line unclear = cutShort;
            cutShort = cells.size() < titles.size() ? line : null;
            unclear = unclear == null && DateText.month(titles.get(titles.size() - 1)) == 0 ? cutShort : unclear;
            if (unclear != null) {
                wrongWidth(unclear, "Between spaces, write NA in an empty cell, and quote a name of several words.");
            }
        }
        while (cells.size() < titles.size()) {
            cells.add("");
        }
        cells.subList(titles.size(), cells.size()).clear();
        return cells;
    }

    private static boolean isTitle(Line line) {
        return !line.isComment()
                && (line.delimiter() == ' '
                        ? line.cells().stream().noneMatch(Vocabulary::namesPartOfDate)
                                && !Cells.isNumber(line.cell(line.cells().size() - 1))
                        : line.filled() == 1);
    }

    private static int year(String date) {
        int day = DateText.parse(date, true);
        Matcher year = YEAR.matcher(date);
        return day != DateText.INVALID
                ? LocalDate.ofEpochDay(day).getYear()
                : year.find() ? Integer.parseInt(year.group()) : 0;
    }

    private void wrongWidth(Line line, String fix) {
        String others = head.headed() ? "the header has " : "others have ";
        blame(line, "the row has " + line.cells().size() + " cells and " + others + titles.size(), fix);
    }

    private void blame(Line line, String problem, String fix) {
        if (fault == null) {
            String shown = RecordTable.show("The columns, and that row:", List.of(titles, line.cells()));
            fault = new InputException(head.first().source().name() + ", row " + line.row(), problem, shown + fix);
        }
    }
}
