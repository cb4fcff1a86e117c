package org.afluente.internal.importer.shape;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.IntSummaryStatistics;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.afluente.internal.importer.meaning.ColumnTitle;
import org.afluente.internal.importer.meaning.Lists;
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

    final RecordHead head;
    final Set<String> comments = new LinkedHashSet<>();

    /** The rows without a date since the last row of data: a footer, unless more data follow. */
    final List<Line> undated = new ArrayList<>();

    final RowSample sample = new RowSample();
    final IntSummaryStatistics years = new IntSummaryStatistics();
    final long start;
    boolean blocks;
    long statistics;
    long end = Long.MAX_VALUE; // The row from which another table may be sought.

    /** The first, which matters only if this table is the record. */
    @Nullable
    InputException fault;

    private final List<String> titles;
    private final int key;
    private final int month;
    private final Predicate<String> dated;
    private final List<String> valueTitles;
    private final Set<List<String>> headCells;

    private long rows;
    private Line last;
    private String block = "";
    private String lastDate = "";
    private @Nullable Line cutShort;

    RecordBody(RecordHead head) {
        this.head = head;
        titles = head.titles;
        key = head.key;
        last = head.first.lines().get(0);
        start = last.row();
        Predicate<String> test = RecordHead.datedTest(key < 0 ? "" : titles.get(key));
        // A long table repeats each date for every plant.
        Map<String, Boolean> known = new HashMap<>();
        dated = cell -> known.size() < MOST_DATES ? known.computeIfAbsent(cell, test::test) : test.test(cell);
        month = Vocabulary.DATE.column(titles) < 0 ? Vocabulary.MONTH.column(titles) : -1;
        valueTitles = Lists.only(titles, it -> !ColumnTitle.of(it).hasSideWord());
        headCells = Set.copyOf(Lists.map(head.lines, Line::cells));
        List<String> above = Lists.map(Lists.only(head.lines, RecordBody::isTitle), Line::text);
        Lists.prefer(above, it -> !ColumnTitle.of(it).station().isEmpty()).forEach(title -> block = title);
    }

    @Override
    public List<List<String>> rewrite(Line line) {
        if (line.row() <= head.lastRow() || line.row() >= end || !isData(line)) {
            return List.of();
        }
        if (rows > 0 && !undated.isEmpty() && startsTable(line)) {
            endTable();
            return List.of();
        } else if (!undated.isEmpty()) {
            startBlock(line);
        }
        last = line;
        lastDate = line.cell(key).isEmpty() ? lastDate : line.cell(key);
        // Some rows are enough to show the years.
        if ((rows++ < 2000 || rows % 181 == 0) && year(lastDate) > 0) {
            years.accept(year(lastDate));
        }
        boolean fits = line.cells().size() == titles.size() && block.isEmpty() && cutShort == null;
        return List.of(fits ? line.cells() : fitted(line));
    }

    /** How many periods it has flows for: 0 unless they are several a year, and 1 if it is titled as other things. */
    long periods() {
        List<String> datedTitles = Lists.only(titles, title -> Cells.isYear(title) || Cells.isPlainDate(title));
        int ofRow = titles.size() > A_YEAR && Cells.isYear(lastDate) ? A_YEAR : 1;
        long periods = rows * (years.getMax() > 0 ? ofRow : datedTitles.size());
        return periods < 3 * span() ? 0 : valueTitles.isEmpty() ? 1 : periods;
    }

    private void endTable() {
        end = Math.max(last.row(), head.lastRow()) + 1;
        undated.clear();
    }

    private long span() {
        return years.getCount() == 0 ? 0 : years.getMax() - years.getMin() + 1L;
    }

    /** After a break in the data. A row that is only damaged has numbers, and the dates go on below it. */
    private boolean startsTable(Line data) {
        boolean sameWidth = data.width() == last.width() || data.cells().size() == titles.size();
        boolean alike = sameWidth && Cells.isYear(data.cell(key)) == Cells.isYear(lastDate);
        boolean heading = Lists.any(undated, line -> line.cell(0).endsWith(":") || isHeader(line));
        if (!data.cell(key).isEmpty() && !dated.test(data.cell(key))) {
            return heading || Lists.any(undated, line -> !alike || (line.filled() > 1 && !Cells.hasNumber(line)));
        } else if (rows < A_YEAR && (2 * rows <= span() || (heading && undated.size() > 1))) {
            return true;
        }
        boolean texts = heading || Lists.any(undated, line -> line.width() != last.width() || !Cells.hasNumber(line));
        int year = year(data.cell(key));
        boolean goesOn = Math.abs(year - year(lastDate)) < 2 || year > years.getMax();
        return texts && !(alike && (goesOn || undated.stream().allMatch(RecordBody::isTitle)));
    }

    /** Files away any row that is not. */
    private boolean isData(Line line) {
        String date = line.cell(key);
        if (RecordHead.isRemark(line, key, dated)) {
            comments.add(comments.size() < MOST_REMARKS ? line.text() : "");
            return false;
        }
        boolean ofMonths = month >= 0 && Cells.month(line.cell(month)) == 0 && Cells.namesStatistic(line.cell(month));
        if (!ofMonths && (date.isEmpty() ? Cells.month(line.cell(month)) > 0 : isLikeLast(date) || dated.test(date))) {
            return true;
        }
        boolean statistic = ofMonths || Cells.namesStatistic(date) || Cells.namesStatistic(line.cell(0));
        // Reading the row then says what is wrong with a faulty date.
        boolean data = key == RecordHead.NO_DATES
                ? !Vocabulary.STATISTIC.names(line.cell(0)) && Cells.hasNumber(line)
                : !statistic && Cells.isMeantAsDate(date) && (line.filled() > 1 || Cells.isPastMonthsEnd(date));
        if (headCells.contains(line.cells())) {
            return false;
        } else if (data && !isHeader(line)) {
            return true;
        }
        if (statistic && line.filled() > 1 && Cells.hasNumber(line)) {
            statistics++;
        } else if (undated.size() >= 2 * A_YEAR && FirstLines.looksLikeData(line)) {
            // A table whose dates are in another column.
            endTable();
        } else if (undated.size() < MOST_REMARKS) {
            undated.add(line);
        }
        return false;
    }

    /** A whole date with other digits than the last needs no parsing to be meant as one. */
    private boolean isLikeLast(String date) {
        boolean same = date.length() >= 10 && date.length() == lastDate.length();
        for (int at = 0; same && at < date.length(); at++) {
            char c = date.charAt(at);
            same = c == lastDate.charAt(at) || (Character.isDigit(c) && Character.isDigit(lastDate.charAt(at)));
        }
        return same;
    }

    /** A line of text among the data is a plant's name only where the years start again below it. */
    private void startBlock(Line data) {
        Line text = undated.get(0);
        boolean again = !block.isEmpty() && Math.abs(year(data.cell(key)) - year(lastDate)) >= 2;
        if (undated.size() > 1 || !isTitle(text) || !again) {
            String date = text.cell(key);
            String problem = date.isEmpty() ? "the date is missing" : TypedText.quote(date) + " is not a date";
            blame(text, problem + ", and more data follow", DateText.FIX + " Start a remark with \"# \".");
        }
        block = text.text();
        blocks = true;
        undated.clear();
    }

    /** As many cells as the header has. A note may stand beyond them, but a number only under an empty title. */
    private List<String> fitted(Line line) {
        int width = titles.size();
        List<String> cells = new ArrayList<>(line.cells());
        boolean spaced = line.delimiter() == ' ';
        if (spaced && cells.size() > width && key >= 0 && line.cell(key + 1).matches("\\d\\d?:\\d\\d(:\\d\\d)?")) {
            cells.set(key, cells.get(key) + " " + cells.remove(key + 1));
        }
        boolean beyond = cells.size() > width && (head.header == null || line.width() > head.header.width());
        if (beyond && cells.stream().skip(width).anyMatch(Cells::isNumber)) {
            String commas = "If its numbers hold commas, quote them or separate the columns with semicolons.";
            blameWidth(line, line.delimiter() == ',' ? commas : "Remove the extra cells, or name their columns.");
        }
        if (spaced && valueTitles.size() > 1) {
            // Only a last year that is unfinished can be short without leaving it open which cell is empty.
            Line unclear = cutShort;
            cutShort = cells.size() < width ? line : null;
            unclear = unclear == null && Cells.month(titles.get(width - 1)) == 0 ? cutShort : unclear;
            if (unclear != null) {
                blameWidth(unclear, "Between spaces, write NA in an empty cell, and quote a name of several words.");
            }
        }
        cells.addAll(Collections.nCopies(Math.max(0, width - cells.size()), ""));
        cells.add(width, block);
        return cells;
    }

    private boolean isHeader(Line line) {
        return key != RecordHead.NO_DATES && Lists.any(line.cells(), Vocabulary::namesPartOfDate);
    }

    private static boolean isTitle(Line line) {
        boolean worded = !Cells.isNumber(line.cell(line.cells().size() - 1));
        boolean sentence = worded && !Lists.any(line.cells(), Vocabulary::namesPartOfDate);
        return !line.isComment() && (line.delimiter() == ' ' ? sentence : line.filled() == 1);
    }

    private static int year(String date) {
        int day = DateText.parse(date, true);
        String digits = day == DateText.INVALID ? date.replaceFirst("(?s).*?(\\d{4}).*|.*", "0$1") : "";
        return digits.isEmpty() ? LocalDate.ofEpochDay(day).getYear() : Integer.parseInt(digits);
    }

    private void blameWidth(Line line, String fix) {
        String others = head.header != null ? "the header has " : "others have ";
        blame(line, "the row has " + line.cells().size() + " cells and " + others + titles.size(), fix);
    }

    private void blame(Line line, String problem, String fix) {
        if (fault == null) {
            String shown = RecordTable.show("The columns, and that row:", List.of(titles, line.cells()));
            fault = new InputException(head.first.source().name() + ", row " + line.row(), problem, shown + fix);
        }
    }
}
