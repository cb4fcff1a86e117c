package org.afluente.internal.importer.record;

import static org.afluente.internal.tables.table.Table.ABSENT;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.afluente.internal.casefile.FlowRows;
import org.afluente.internal.importer.meaning.Lists;
import org.afluente.internal.importer.meaning.Vocabulary;
import org.afluente.internal.importer.shape.Cells;
import org.afluente.internal.importer.shape.RecordTable;
import org.afluente.internal.model.InputException;
import org.afluente.internal.tables.table.Table;
import org.afluente.internal.tables.text.DateText;
import org.afluente.internal.tables.text.TypedText;
import org.jspecify.annotations.Nullable;

/** Works out which columns date a record's values, and reads the dates. */
final class RecordDates {
    final List<PeriodColumn> periods; // Empty unless the titles of the flows' columns are parts of the date.
    final List<Integer> columns; // Those that date a row, in order.
    private final RecordTable source;
    private final int date;
    private final int end;
    private final int time;
    private final int year;
    private final int month;
    private final int week;
    private final int day;
    private final int dayOfYear;
    private final WaterYears years;
    private final @Nullable WeekNumbers weeks;
    private int lastYear; // A year may be given only on its first row.

    /** The epoch days of one value, and its second of the day. The end is exclusive, or {@link FlowRows#NO_END}. */
    record Span(int start, int end, int second) {}

    RecordDates(RecordTable source, RecordFile file) {
        this.source = source;
        List<String> header = source.header();
        List<List<String>> rows = source.sample(Math.max(2, Math.min(500, 100_000 / header.size())));
        List<String> first = rows.get(0);
        boolean waterYears = Vocabulary.YEAR.column(header) == ABSENT;
        year = (waterYears ? Vocabulary.WATER_YEAR : Vocabulary.YEAR).column(header);
        end = source.table().find("end_date");
        month = Vocabulary.MONTH.column(header);
        week = Vocabulary.WEEK.column(header);
        day = Vocabulary.DAY.column(header);
        dayOfYear = Vocabulary.DAY_OF_YEAR.column(header);
        date = dateColumn(first);
        Predicate<Integer> clock = at -> at != date && first.get(at).matches("\\d\\d?(:.*)?|--:--");
        time = Lists.firstOr(Vocabulary.TIME.columns(header), clock, ABSENT);
        List<Integer> parts = date == ABSENT ? List.of(year, month, week, day, dayOfYear) : List.of(date);
        columns = source.columns(at -> at == end || at == time || parts.contains(at));
        periods = date == ABSENT ? periodColumns() : List.of();
        if (date == ABSENT && periods.isEmpty() && (year == ABSENT || !hasPartOfYear())) {
            String ofYear = "its rows have a year, but no month, week or date";
            throw source.question(year == ABSENT ? "no column of dates was found" : ofYear, RecordTable.NAME_THE_DATES);
        }
        boolean byYear = date == ABSENT && year != ABSENT;
        if (byYear && first.get(year).matches("\\d\\d?([-/]\\d\\d)?")) {
            throw source.question("its years have two digits, so their century is unclear", "Write them with four.");
        }
        boolean split = byYear && Cells.firstOfTwoYears(first.get(year)) > 0;
        years = byYear ? WaterYears.of(source, file.hints, shownStart(rows), split, waterYears) : WaterYears.CALENDAR;
        Set<String> assumed = file.notes.assumed;
        if (!years.equals(WaterYears.CALENDAR)) {
            assumed.add(years.describe());
        } else if (!byYear && (file.hints.yearStarts() > 1 || file.hints.yearNamedBy() != null)) {
            assumed.add("The dates are calendar dates, so --year-starts and --year-named-by change nothing.");
        } else if (!source.headed() && !periods.isEmpty()) {
            assumed.add("The twelve columns after the year run from January (--year-starts).");
        }
        if (date != ABSENT && first.get(date).matches(".*[T ](1[2-9]|2[0-3]):00(:00)?(\\.0+)? ?(Z|UTC|\\+00:?00)")) {
            assumed.add("Each time counts for the date that it is written with. If these times in UTC are local"
                    + " midnights, that is a day early: write local dates.");
        }
        boolean weekly = date == ABSENT && week != ABSENT && dayOfYear == ABSENT && (month == ABSENT || day == ABSENT);
        weeks = (periods.isEmpty() ? weekly : periods.get(0).week() > 0) ? weekNumbers(file) : null;
    }

    /** For a look at a row. What is wrong with its date is said when it is read. */
    @Nullable
    Span spanIfSound(Table row) {
        try {
            return span(row, periods.isEmpty() ? PeriodColumn.plain(0) : periods.get(0));
        } catch (InputException faulty) {
            return null;
        }
    }

    /** Null where there is no such date and the cell holds no flow, as under 30 February. */
    @Nullable
    Span span(Table row, PeriodColumn flow) {
        if (date == ABSENT) {
            Span span = fromParts(row, flow);
            if (span == null && isFlow(row.text(flow.column()))) {
                String fix = "Write the year with four digits, and a week or a day that it has.";
                throw row.error(periods.isEmpty() ? year : flow.column(), "the date does not exist", fix);
            }
            return span;
        }
        try {
            int start = row.day(date);
            int second = time == ABSENT ? row.secondOfDay(date) : second(row);
            int days = end == ABSENT ? -1 : row.day(end) - start;
            boolean withinADay = (days == 0 || days == 1) && row.secondOfDay(end) > second;
            return new Span(start, withinADay ? start + 1 : FlowRows.endDay(row, end, start), second);
        } catch (InputException noDate) {
            if (Cells.isPastMonthsEnd(row.text(date)) && !isFlow(row.text(flow.column()))) {
                return null;
            }
            throw noDate;
        }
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
            LocalDate counted = first.plusDays(row.integer(dayOfYear) - 1L);
            boolean exists = !counted.isBefore(first) && counted.isBefore(first.plusYears(1));
            return exists ? new Span((int) counted.toEpochDay(), FlowRows.NO_END, second) : null;
        }
        int monthOfYear = flow.month() > 0 ? flow.month() : Cells.month(row.text(month));
        if (monthOfYear == 0) {
            throw row.error(month, TypedText.quote(row.text(month)) + " is not a month", "Write 1 to 12, or its name.");
        }
        int dayOfMonth = flow.day() > 0 ? flow.day() : day == ABSENT ? 1 : row.integer(day);
        int start = DateText.of(years.calendarYear(named, monthOfYear), monthOfYear, dayOfMonth);
        if (start != DateText.INVALID && flow.endDay() > 0) {
            int days = Math.min(flow.endDay(), LocalDate.ofEpochDay(start).lengthOfMonth() + 1) - dayOfMonth;
            return new Span(start, start + days, 0);
        }
        return start == DateText.INVALID ? null : new Span(start, FlowRows.endDay(row, end, start), second);
    }

    private int year(Table row) {
        int first = row.text(year).length() > 4 ? Cells.firstOfTwoYears(row.text(year)) : 0;
        lastYear = first > 0 ? first : row.text(year).isEmpty() && lastYear > 0 ? lastYear : row.integer(year);
        return lastYear;
    }

    private int week(Table row) {
        String text = row.text(week);
        return text.matches("\\p{L}+ ?\\d\\d?") ? Integer.parseInt(text.replaceAll("\\D", "")) : row.integer(week);
    }

    private int second(Table row) {
        String text = row.text(time);
        return text.matches("\\d\\d?") ? 3600 * Integer.parseInt(text) : DateText.secondOfDay(text);
    }

    private static boolean isFlow(String cell) {
        return Cells.isNumber(cell) && !cell.matches("-.*|[0.,]+|9{4,}([.,]9*0*)?");
    }

    /** A title such as "period" or "data" is trusted over a year and a month only where it stands above a date. */
    private int dateColumn(List<String> first) {
        Predicate<Integer> plain = at -> at != ABSENT && Cells.isPlainDate(first.get(at));
        Predicate<Integer> packed = at -> Cells.isPackedDate(first.get(at));
        Predicate<Integer> any = at -> at != ABSENT && DateText.isDate(first.get(at));
        List<Integer> titled = Vocabulary.DATE.columns(source.header());
        int column = Lists.firstOr(titled, year != ABSENT ? plain.or(packed) : any, ABSENT);
        if (column != ABSENT) {
            // Refuses a second column of that name, whose rows would have other dates.
            return source.table().find(source.title(column));
        } else if (year != ABSENT
                && (hasPartOfYear() || !PeriodColumn.months(source).isEmpty())) {
            return Stream.of(month, week, day).filter(plain).reduce(ABSENT, Math::max);
        }
        List<Integer> found = new ArrayList<>(Lists.only(List.of(month, day), any));
        found.addAll(source.columns(at -> at != year && plain.test(at)));
        found.addAll(year == ABSENT ? titled : List.of());
        found.addAll(source.columns(packed.and(at -> at == 0 || first.get(at).length() >= 8)));
        return found.isEmpty() ? ABSENT : found.get(0);
    }

    private boolean hasPartOfYear() {
        return month != ABSENT || week != ABSENT || dayOfYear != ABSENT;
    }

    private List<PeriodColumn> periodColumns() {
        if (year == ABSENT) {
            return month == ABSENT ? PeriodColumn.dates(source) : PeriodColumn.years(source.header());
        } else if (hasPartOfYear()) {
            return month != ABSENT && day == ABSENT ? PeriodColumn.days(source, month) : List.of();
        }
        List<PeriodColumn> months = PeriodColumn.months(source);
        return months.isEmpty() ? PeriodColumn.weeks(source.header()) : months;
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
            runsOn |= sameYear && before == 12 && now == 1;
            start = !sameYear && now == before % 12 + 1 ? now : start;
            jumps += Math.floorMod(now - before, 12) > 1 ? 1 : 0;
        }
        // Shuffled rows may pass from December to January by chance.
        return runsOn && start > 1 && 10 * jumps < rows.size() ? start : 0;
    }

    private WeekNumbers weekNumbers(RecordFile file) {
        Map<Integer, Integer> lastWeeks = new HashMap<>();
        try (Table row = source.table().reopen()) {
            while (row.next()) {
                List<PeriodColumn> filled = Lists.only(periods, period -> isFlow(row.text(period.column())));
                int last = filled.stream().map(PeriodColumn::week).reduce(0, Math::max);
                lastWeeks.merge(year(row), periods.isEmpty() ? week(row) : last, Math::max);
            }
        }
        boolean calendar = years.equals(WaterYears.CALENDAR);
        boolean iso = Lists.any(
                columns, at -> (at == week || at == year) && source.title(at).matches("(?i)iso.*"));
        WeekNumbers numbers = WeekNumbers.of(lastWeeks, iso && calendar);
        if (Collections.max(lastWeeks.values()) < 48) {
            String fix = "Number the weeks through the year, or give each row a \"date\".";
            throw source.question("no year has more than 47 weeks, so they are not the weeks of a year", fix);
        } else if (numbers == WeekNumbers.FORTY_EIGHT && file.hints.yearStarts() == 0) {
            String fix = "Add --year-starts jan, or for Chile's years --year-starts apr --year-named-by start.";
            throw source.question("its years have 48 weeks, and it does not show the month in which they start", fix);
        }
        numbers = numbers == WeekNumbers.FIFTY_TWO && file.forWeeklyStudy && calendar ? WeekNumbers.SEASONS : numbers;
        file.notes.assumed.add(numbers.description);
        return numbers;
    }
}
