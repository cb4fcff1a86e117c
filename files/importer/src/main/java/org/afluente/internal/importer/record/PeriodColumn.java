package org.afluente.internal.importer.record;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.afluente.internal.importer.meaning.ColumnTitle;
import org.afluente.internal.importer.meaning.Lists;
import org.afluente.internal.importer.shape.Cells;
import org.afluente.internal.importer.shape.RecordTable;
import org.afluente.internal.tables.text.Conventions;
import org.afluente.internal.tables.text.DateText;
import org.afluente.internal.tables.text.TextColumn;
import org.afluente.internal.tables.text.TypedText;

/**
 * A column of flows, with the parts of the date that its title gives; the others are 0.
 *
 * @param endDay for a part of a month, the day after it, or {@link #MONTH_END}
 */
record PeriodColumn(int column, int year, int month, int week, int day, int endDay) {
    static final int MONTH_END = 32;
    private static final List<String> ROMAN = List.of("I II III IV V VI VII VIII IX X XI XII".split(" "));
    private static final Pattern PART = Pattern.compile("(\\d{0,2})(\\p{L}{3,}?)(?:s|w|sem|week)?(\\d{0,2})");

    /** The first days of a month's halves, ten-day periods, and weeks as Chile counts them. */
    static final int[][] PARTS = {{1, 16}, {1, 11, 21}, {1, 8, 16, 24}};

    static PeriodColumn plain(int column) {
        return new PeriodColumn(column, 0, 0, 0, 0, 0);
    }

    /** Empty unless the header has all twelve months, or the same parts of each. */
    static List<PeriodColumn> months(RecordTable source) {
        List<PeriodColumn> all = Lists.map(source.columns(at -> true), at -> ofMonth(at, monthOf(source.title(at)), 0));
        List<PeriodColumn> named = Lists.only(all, column -> column.month > 0);
        List<PeriodColumn> found = named.size() == 12 && hasAllMonths(named) ? named : partsOfMonths(source.header());
        if (found.isEmpty() && hasAllMonths(named)) {
            String problem = "some months have more columns than others, so the date of each value is unclear";
            throw source.question(problem, "Keep one column a month, or give a row per date.");
        }
        List<PeriodColumn> numbered = numbered(source.header(), "m|mes|month|q", 12, 12);
        return found.isEmpty() ? Lists.map(numbered, it -> ofMonth(it.column, it.day, 0)) : found;
    }

    static List<PeriodColumn> weeks(List<String> header) {
        List<PeriodColumn> numbered = numbered(header, "w|wk|week|s|sem|semana|uke|kw|v", 48, 53);
        return Lists.map(numbered, it -> new PeriodColumn(it.column, 0, 0, it.day, 0, 0));
    }

    /** Plants may be numbered 1 to 31 too, but they have flows in February. */
    static List<PeriodColumn> days(RecordTable source, int monthColumn) {
        List<PeriodColumn> days = numbered(source.header(), "d|day|dia|tag|jour|q|flow|value|vazao|caudal", 31, 31);
        Predicate<List<String>> february = row -> Cells.month(row.get(monthColumn)) == 2;
        Predicate<List<String>> full = row -> row.get(days.get(30).column).matches("[\\d.].*");
        return days.isEmpty() || Lists.any(source.sample(24), february.and(full)) ? List.of() : days;
    }

    static List<PeriodColumn> years(List<String> header) {
        Predicate<Integer> year = at -> header.get(at).matches("(1[6-9]|2[01])\\d\\d");
        List<Integer> years = Lists.only(Lists.range(header.size()), year);
        return Lists.map(years, at -> new PeriodColumn(at, Integer.parseInt(header.get(at)), 0, 0, 0, 0));
    }

    /** For a table with a row per plant. */
    static List<PeriodColumn> dates(RecordTable source) {
        Conventions conventions = new Conventions(',');
        source.header().forEach(title -> conventions.observe(0, title));
        TextColumn titles = new TextColumn(0, () -> conventions, source::question);
        return Lists.map(source.columns(at -> Cells.isPlainDate(source.title(at))), at -> {
            LocalDate date = LocalDate.ofEpochDay(titles.day(source.title(at)));
            return new PeriodColumn(at, date.getYear(), date.getMonthValue(), 0, date.getDayOfMonth(), 0);
        });
    }

    String describeTable() {
        if (year > 0) {
            return month > 0 ? "a row per plant and a column per date" : "a column per year";
        }
        String part = week > 0 ? "week" : endDay > 0 ? "part of a month" : "month";
        return month + week == 0 ? "a row per month and a column per day" : "a row per year and a column per " + part;
    }

    private static PeriodColumn ofMonth(int column, int month, int day) {
        return new PeriodColumn(column, 0, month, 0, day, 0);
    }

    private static int monthOf(String title) {
        int named = title.matches("\\d+") ? 0 : DateText.month(ColumnTitle.withoutUnit(title));
        return Math.max(ROMAN.indexOf(title) + 1, named);
    }

    /** Titles such as "abr 8" give the first day, and "ABR_S2" or a repeated "ABR" the place in the month. */
    private static List<PeriodColumn> partsOfMonths(List<String> header) {
        List<PeriodColumn> titled = new ArrayList<>();
        for (int column = 0; column < header.size(); column++) {
            Matcher part = PART.matcher(TypedText.key(header.get(column)));
            if (part.matches() && DateText.month(part.group(2)) > 0) {
                int day = Integer.parseInt("0" + part.group(1) + part.group(3));
                titled.add(ofMonth(column, DateText.month(part.group(2)), day));
            }
        }
        int each = titled.size() / 12;
        if (each < 2 || each > 4 || titled.size() != 12 * each || !hasAllMonths(titled)) {
            return List.of();
        }
        List<Integer> places = Lists.range(titled.size());
        boolean counted = !Lists.any(places, at -> titled.get(at).day != 0 && titled.get(at).day != at % each + 1);
        List<Integer> days = Lists.map(places, at -> counted ? PARTS[each - 2][at % each] : titled.get(at).day);
        List<PeriodColumn> parts = new ArrayList<>();
        for (int at : places) {
            int month = titled.get(at).month;
            int day = days.get(at);
            int end = at % each == each - 1 ? MONTH_END : days.get(at + 1);
            if (month != titled.get(at - at % each).month || (day == 1) != (at % each == 0) || day > 28 || end <= day) {
                return List.of();
            }
            parts.add(new PeriodColumn(titled.get(at).column, 0, month, 0, day, end));
        }
        return parts;
    }

    /** Columns that hold each number from 1 up once, alone or after a prefix. The number is given as the day. */
    private static List<PeriodColumn> numbered(List<String> header, String prefixes, int fewest, int most) {
        List<String> keys = Lists.map(header, it -> TypedText.key(it).replaceFirst("^(" + prefixes + ")(?=\\d)", ""));
        var titled = Lists.only(Lists.range(keys.size()), at -> keys.get(at).matches("\\d\\d?"));
        List<PeriodColumn> columns = Lists.map(titled, at -> ofMonth(at, 0, Integer.parseInt(keys.get(at))));
        boolean eachOnce = Lists.map(columns, column -> column.day - 1).containsAll(Lists.range(columns.size()));
        return eachOnce && columns.size() >= fewest && columns.size() <= most ? columns : List.of();
    }

    private static boolean hasAllMonths(List<PeriodColumn> columns) {
        return Set.copyOf(Lists.map(columns, PeriodColumn::month)).size() == 12;
    }
}
