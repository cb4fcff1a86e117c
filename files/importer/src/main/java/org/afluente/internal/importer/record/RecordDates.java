package org.afluente.internal.importer.record;

import static org.afluente.internal.tables.table.Table.ABSENT;

import java.time.LocalDate;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.afluente.internal.casefile.FlowRows;
import org.afluente.internal.importer.meaning.Vocabulary;
import org.afluente.internal.importer.shape.Cells;
import org.afluente.internal.importer.shape.RecordTable;
import org.afluente.internal.model.InputException;
import org.afluente.internal.tables.table.Table;
import org.afluente.internal.tables.text.DateText;
import org.afluente.internal.tables.text.TextColumn;
import org.afluente.internal.tables.text.TypedText;
import org.jspecify.annotations.Nullable;

/** Works out which columns date a record's values, and reads the dates. */
final class RecordDates {
    private static final int ROWS_SAMPLED = 500;

    private final RecordTable source;
    private final List<String> header;
    private final int date;
    private final int end;
    private final int time;
    private final int year;
    private final int month;
    private final int week;
    private final int day;
    private final int dayOfYear;
    private final List<PeriodColumn> periods;
    private final WaterYears years;
    private final @Nullable WeekNumbers weeks;

    /** A year may be given only on its first row. */
    private int lastYear;

    /** {@code knownDate} is the column of dates where an agency's format tells it. */
    RecordDates(RecordTable source, int knownDate, RecordFile file) {
        this.source = source;
        header = source.header();
        List<List<String>> rows = source.sample(Math.max(2, Math.min(ROWS_SAMPLED, 100_000 / header.size())));
        int calendarYear = Vocabulary.YEAR.column(header);
        int waterYear = Vocabulary.WATER_YEAR.column(header);
        year = calendarYear != ABSENT ? calendarYear : waterYear;
        end = source.table().find("end_date");
        month = Vocabulary.MONTH.column(header);
        week = Vocabulary.WEEK.column(header);
        day = Vocabulary.DAY.column(header);
        dayOfYear = Vocabulary.DAY_OF_YEAR.column(header);
        date = knownDate != ABSENT ? knownDate : dateColumn(rows.get(0));
        time = Vocabulary.TIME.columns(header).stream()
                .filter(column -> column != date && rows.get(0).get(column).matches("\\d\\d?(:.*)?|--:--"))
                .findFirst()
                .orElse(ABSENT);
        periods = date == ABSENT ? periodColumns() : List.of();
        if (date == ABSENT
                && periods.isEmpty()
                && (year == ABSENT || (month == ABSENT && week == ABSENT && dayOfYear == ABSENT))) {
            throw source.question(
                    year == ABSENT
                            ? "no column of dates was found"
                            : "its rows have a year, but no month, week or date",
                    "Name that column \"date\", or give \"year\" with \"month\", \"week\" or twelve month columns.");
        }
        if (date == ABSENT && year != ABSENT && rows.get(0).get(year).matches("\\d\\d?([-/]\\d\\d)?")) {
            throw source.question("its years have two digits, so their century is unclear", "Write them with four.");
        }
        if (date != ABSENT || year == ABSENT) {
            years = WaterYears.CALENDAR;
            if (file.hints.yearStarts() > 1 || file.hints.yearNamedBy() != null) {
                file.notes.assumed.add(
                        "The dates are calendar dates, so --year-starts and --year-named-by change nothing.");
            }
        } else {
            years = WaterYears.of(
                    source,
                    file.hints,
                    shownStart(rows),
                    Cells.firstOfTwoYears(rows.get(0).get(year)) > 0,
                    year == waterYear);
        }
        if (!years.equals(WaterYears.CALENDAR)) {
            file.notes.assumed.add(years.describe());
        } else if (!source.headed() && !periods.isEmpty()) {
            file.notes.assumed.add("The twelve columns after the year run from January (--year-starts).");
        }
        if (date != ABSENT
                && rows.get(0).get(date).matches(".*[T ](1[2-9]|2[0-3]):00(:00)?(\\.0+)? ?(Z|UTC|\\+00:?00)")) {
            file.notes.assumed.add(
                    "Each time counts for the date that it is written with. If these times in UTC are local"
                            + " midnights, that is a day early: write local dates.");
        }
        boolean weekly = periods.isEmpty()
                ? date == ABSENT && week != ABSENT && dayOfYear == ABSENT && (month == ABSENT || day == ABSENT)
                : periods.get(0).week() > 0;
        weeks = weekly ? weekNumbers(file) : null;
    }

    /** Empty unless the titles of the flows' columns are parts of the date. */
    List<PeriodColumn> periods() {
        return periods;
    }

    Set<Integer> columns() {
        return Stream.of(date, end, time, year, month, week, day, dayOfYear)
                .filter(column ->
                        column != ABSENT && (date == ABSENT || column == date || column == end || column == time))
                .collect(Collectors.toSet());
    }

    /** Null where there is no such date and the cell holds no flow, as under 30 February. */
    @Nullable
    Span span(Table row, PeriodColumn flow) {
        if (date != ABSENT) {
            try {
                return dated(row);
            } catch (InputException noDate) {
                if (Cells.isPastMonthsEnd(row.text(date)) && !holdsFlow(row, flow)) {
                    return null;
                }
                throw noDate;
            }
        }
        Span span = fromParts(row, flow);
        if (span == null && holdsFlow(row, flow)) {
            throw row.error(
                    periods.isEmpty() ? year : flow.column(),
                    "the date does not exist",
                    "Write the year with four digits, and a week or a day that it has.");
        }
        return span;
    }

    private Span dated(Table row) {
        int start = row.day(date);
        int second = time == ABSENT ? row.secondOfDay(date) : second(row);
        if (end != ABSENT && row.day(end) - start <= 1 && row.day(end) >= start && row.secondOfDay(end) > second) {
            return new Span(start, start + 1, second);
        }
        return new Span(start, FlowRows.endDay(row, end, start), second);
    }

    private @Nullable Span fromParts(Table row, PeriodColumn flow) {
        int named = flow.year() > 0 ? flow.year() : year(row);
        if (named < 1000 || named > 9997) {
            return null;
        }
        LocalDate first = LocalDate.of(years.calendarYear(named, years.firstMonth()), years.firstMonth(), 1);
        if (weeks != null) {
            return weeks.span(first, flow.week() > 0 ? flow.week() : week(row));
        }
        int second = time == ABSENT ? 0 : second(row);
        if (flow.month() == 0 && (month == ABSENT || (day == ABSENT && dayOfYear != ABSENT))) {
            int count = row.integer(dayOfYear);
            return count < 1 || !first.plusDays(count - 1L).isBefore(first.plusYears(1))
                    ? null
                    : new Span((int) first.toEpochDay() + count - 1, FlowRows.NO_END, second);
        }
        int monthOfYear = flow.month() > 0 ? flow.month() : month(row);
        int dayOfMonth = flow.day() > 0 ? flow.day() : day == ABSENT ? 1 : row.integer(day);
        int start = DateText.of(years.calendarYear(named, monthOfYear), monthOfYear, dayOfMonth);
        if (start == DateText.INVALID) {
            return null;
        }
        if (flow.endDay() > 0) {
            return Span.days(
                    start, Math.min(flow.endDay(), LocalDate.ofEpochDay(start).lengthOfMonth() + 1) - dayOfMonth);
        }
        return new Span(start, FlowRows.endDay(row, end, start), second);
    }

    private int year(Table row) {
        String text = row.text(year);
        if (!text.isEmpty() || lastYear == 0) {
            int first = text.length() > 4 ? Cells.firstOfTwoYears(text) : 0;
            lastYear = first > 0 ? first : row.integer(year);
        }
        return lastYear;
    }

    private int month(Table row) {
        int monthOfYear = Cells.month(row.text(month));
        if (monthOfYear == 0) {
            throw row.error(
                    month, TypedText.quote(row.text(month)) + " is not a month", "Write 1 to 12, or the month's name.");
        }
        return monthOfYear;
    }

    private int week(Table row) {
        String text = row.text(week);
        return text.matches("\\p{L}+ ?\\d\\d?") ? Integer.parseInt(text.replaceAll("\\D", "")) : row.integer(week);
    }

    private int second(Table row) {
        String text = row.text(time);
        return text.matches("\\d\\d?") ? 3600 * Integer.parseInt(text) : DateText.secondOfDay(text);
    }

    private static boolean holdsFlow(Table row, PeriodColumn flow) {
        return flow.column() != ABSENT && isFlow(row.text(flow.column()));
    }

    private static boolean isFlow(String cell) {
        return !TextColumn.isMissing(cell)
                && !cell.startsWith("-")
                && Cells.isNumber(cell)
                && !cell.matches("[0.,]+|9{3,}([.,]9*0*)?");
    }

    /** A title such as "period" or "data" is trusted over a year and a month only where it stands above a date. */
    private int dateColumn(List<String> first) {
        boolean parts = year != ABSENT;
        List<Integer> titled = Vocabulary.DATE.columns(header);
        for (int column : titled) {
            if (parts
                    ? Cells.isPlainDate(first.get(column)) || Cells.isPackedDate(first.get(column))
                    : DateText.isDate(first.get(column))) {
                // Refuses a second column of that name, whose rows would have other dates.
                return source.table().find(header.get(column));
            }
        }
        if (parts
                && (month != ABSENT
                        || week != ABSENT
                        || dayOfYear != ABSENT
                        || !PeriodColumn.months(source).isEmpty())) {
            return IntStream.of(month, week, day)
                    .filter(column -> column != ABSENT && Cells.isPlainDate(first.get(column)))
                    .max()
                    .orElse(ABSENT);
        }
        return Stream.of(
                        IntStream.of(month, day)
                                .filter(column -> column != ABSENT && DateText.isDate(first.get(column))),
                        IntStream.range(0, header.size())
                                .filter(column -> column != year && Cells.isPlainDate(first.get(column))),
                        titled.stream().mapToInt(Integer::intValue).filter(column -> !parts),
                        IntStream.of(0).filter(column -> Cells.isPackedDate(first.get(column))))
                .flatMapToInt(columns -> columns)
                .findFirst()
                .orElse(ABSENT);
    }

    private List<PeriodColumn> periodColumns() {
        if (year == ABSENT) {
            return month == ABSENT ? PeriodColumn.dates(source) : PeriodColumn.years(header);
        }
        if (month != ABSENT) {
            return day == ABSENT ? PeriodColumn.days(source, month) : List.of();
        }
        if (week != ABSENT || dayOfYear != ABSENT) {
            return List.of();
        }
        List<PeriodColumn> months = PeriodColumn.months(source);
        return months.isEmpty() ? PeriodColumn.weeks(header) : months;
    }

    /** The first month of a row's columns, or of a year's rows where one year runs on from December to January. */
    private int shownStart(List<List<String>> rows) {
        if (!periods.isEmpty() && periods.get(0).month() > 0) {
            int[] order =
                    periods.stream().mapToInt(PeriodColumn::month).distinct().toArray();
            return IntStream.range(1, 12).allMatch(at -> order[at] == order[at - 1] % 12 + 1) ? order[0] : 1;
        }
        int start = 0;
        int jumps = 0;
        boolean runsOn = false;
        for (int at = 1; month != ABSENT && at < rows.size(); at++) {
            int before = Cells.month(rows.get(at - 1).get(month));
            int now = Cells.month(rows.get(at).get(month));
            String named = rows.get(at).get(year);
            boolean sameYear = named.isEmpty() || named.equals(rows.get(at - 1).get(year));
            if (now == before % 12 + 1) {
                runsOn |= sameYear && now == 1;
                start = sameYear ? start : now;
            }
            jumps += Math.floorMod(now - before, 12) > 1 ? 1 : 0;
        }
        // Shuffled rows may pass from December to January by chance.
        return runsOn && start > 1 && 10 * jumps < rows.size() ? start : 0;
    }

    private WeekNumbers weekNumbers(RecordFile file) {
        Map<Integer, Integer> lastWeeks = new HashMap<>();
        try (Table row = source.table().reopen()) {
            while (row.next()) {
                int last = periods.isEmpty()
                        ? week(row)
                        : periods.stream()
                                .filter(period -> isFlow(row.text(period.column())))
                                .mapToInt(PeriodColumn::week)
                                .max()
                                .orElse(0);
                lastWeeks.merge(year(row), last, Math::max);
            }
        }
        lastYear = 0;
        if (lastWeeks.values().stream().allMatch(last -> last < 48)) {
            throw source.question(
                    "no year has more than 47 weeks, so they are not the weeks of a year",
                    "Number the weeks through the year, or give each row a \"date\".");
        }
        boolean iso = Stream.of(week, year)
                .anyMatch(column ->
                        column != ABSENT && TypedText.key(header.get(column)).startsWith("iso"));
        WeekNumbers numbers = WeekNumbers.of(lastWeeks, iso && years.equals(WaterYears.CALENDAR));
        if (numbers == WeekNumbers.FORTY_EIGHT && file.hints.yearStarts() == 0) {
            throw source.question(
                    "its years have 48 weeks, and it does not show the month in which they start",
                    "Add --year-starts jan, or for Chile's years --year-starts apr --year-named-by start.");
        }
        if (numbers == WeekNumbers.FIFTY_TWO && file.forWeeklyStudy && years.equals(WaterYears.CALENDAR)) {
            numbers = WeekNumbers.SEASONS;
        }
        file.notes.assumed.add(numbers.description);
        return numbers;
    }
}
