package org.afluente.internal.importer.record;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.afluente.internal.importer.meaning.ColumnTitle;
import org.afluente.internal.importer.meaning.Vocabulary;
import org.afluente.internal.importer.shape.Cells;
import org.afluente.internal.importer.shape.RecordTable;
import org.afluente.internal.tables.text.Conventions;
import org.afluente.internal.tables.text.DateText;
import org.afluente.internal.tables.text.TextColumn;
import org.afluente.internal.tables.text.TypedText;
import org.jspecify.annotations.Nullable;

/**
 * A column of flows, with the parts of the date that its title gives; the others are 0.
 *
 * @param endDay for a part of a month, the day after it, or {@link #MONTH_END}
 */
record PeriodColumn(int column, int year, int month, int week, int day, int endDay) {
    static final int MONTH_END = 32;

    private static final List<String> ROMAN = List.of("I II III IV V VI VII VIII IX X XI XII".split(" "));
    private static final Pattern NUMBERED = Pattern.compile("(\\p{L}*)(\\d\\d?)");
    private static final Pattern PART =
            Pattern.compile("(\\p{L}{3,}?)(?:s|w|sem|week)?(\\d\\d?)?|(\\d\\d?)(\\p{L}{3,})");

    /** The first days of a month's halves, ten-day periods, and weeks as Chile counts them. */
    private static final List<List<Integer>> PARTS = List.of(List.of(1, 16), List.of(1, 11, 21), List.of(1, 8, 16, 24));

    static PeriodColumn plain(int column) {
        return new PeriodColumn(column, 0, 0, 0, 0, 0);
    }

    /** Empty unless the header has all twelve months, or the same parts of each. */
    static List<PeriodColumn> months(RecordTable source) {
        List<String> header = source.header();
        List<PeriodColumn> named = find(header, column -> {
            int month = header.get(column).matches("\\d+") ? 0 : monthOf(header.get(column));
            return month == 0 ? null : new PeriodColumn(column, 0, month, 0, 0, 0);
        });
        if (named.size() == 12 && countMonths(named) == 12) {
            return named;
        }
        List<PeriodColumn> parts = partsOfMonths(header);
        if (!parts.isEmpty()) {
            return parts;
        }
        if (countMonths(named) == 12) {
            throw source.question(
                    "some months have more columns than others, so the date of each value is unclear",
                    "Keep one column a month, or give a row per date.");
        }
        return numbered(header, "|m|mes|month|q", 12, 12).stream()
                .map(found -> new PeriodColumn(found.column, 0, found.day, 0, 0, 0))
                .toList();
    }

    static List<PeriodColumn> weeks(List<String> header) {
        return numbered(header, "|w|wk|week|s|sem|semana|uke|kw|v", 48, 53).stream()
                .map(found -> new PeriodColumn(found.column, 0, 0, found.day, 0, 0))
                .toList();
    }

    /** Plants may be numbered 1 to 31 too, but they have flows in February. */
    static List<PeriodColumn> days(RecordTable source, int monthColumn) {
        List<PeriodColumn> days = numbered(source.header(), "|d|day|dia|tag|jour|q|flow|value|vazao|caudal", 31, 31);
        boolean shortFebruary = !days.isEmpty()
                && source.sample(24).stream()
                        .filter(row -> Cells.month(row.get(monthColumn)) == 2)
                        .map(row -> row.get(days.get(30).column))
                        .allMatch(cell -> TextColumn.isMissing(cell) || cell.startsWith("-") || !Cells.isNumber(cell));
        return shortFebruary ? days : List.of();
    }

    static List<PeriodColumn> years(List<String> header) {
        return find(
                header,
                column -> header.get(column).matches("(1[6-9]|2[01])\\d\\d")
                        ? new PeriodColumn(column, Integer.parseInt(header.get(column)), 0, 0, 0, 0)
                        : null);
    }

    /** For a table with a row per plant. */
    static List<PeriodColumn> dates(RecordTable source) {
        List<String> header = source.header();
        Conventions conventions = new Conventions(',');
        header.forEach(title -> conventions.observe(0, title));
        TextColumn titles = new TextColumn(0, () -> conventions, source::question);
        return find(header, column -> {
            if (!Cells.isPlainDate(header.get(column))) {
                return null;
            }
            LocalDate date = LocalDate.ofEpochDay(titles.day(header.get(column)));
            return new PeriodColumn(column, date.getYear(), date.getMonthValue(), 0, date.getDayOfMonth(), 0);
        });
    }

    String describeTable() {
        if (year > 0) {
            return month > 0 ? "a row per plant and a column per date" : "a column per year";
        }
        if (month == 0) {
            return week > 0 ? "a row per year and a column per week" : "a row per month and a column per day";
        }
        return "a row per year and a column per " + (endDay > 0 ? "part of a month" : "month");
    }

    private static int monthOf(String title) {
        return ROMAN.contains(title) ? ROMAN.indexOf(title) + 1 : DateText.month(ColumnTitle.withoutUnit(title));
    }

    /** Titles such as "abr 8" give the first day, and "ABR_S2" or a repeated "ABR" the place in the month. */
    private static List<PeriodColumn> partsOfMonths(List<String> header) {
        List<PeriodColumn> titled = find(header, column -> {
            Matcher part = PART.matcher(TypedText.key(header.get(column)));
            if (!part.matches()) {
                return null;
            }
            int month = DateText.month(part.group(1) != null ? part.group(1) : part.group(4));
            String number = part.group(1) != null ? part.group(2) : part.group(3);
            return month == 0
                    ? null
                    : new PeriodColumn(column, 0, month, 0, number == null ? 0 : Integer.parseInt(number), 0);
        });
        int each = titled.size() / 12;
        if (each < 2 || each > 4 || titled.size() != 12 * each || countMonths(titled) < 12) {
            return List.of();
        }
        boolean counted = IntStream.range(0, titled.size())
                .allMatch(at -> titled.get(at).day == 0 || titled.get(at).day == at % each + 1);
        IntFunction<Integer> firstDay = at -> counted ? PARTS.get(each - 2).get(at % each) : titled.get(at).day;
        List<PeriodColumn> parts = new ArrayList<>();
        for (int at = 0; at < titled.size(); at++) {
            PeriodColumn part = titled.get(at);
            int day = firstDay.apply(at);
            int end = at % each == each - 1 ? MONTH_END : firstDay.apply(at + 1);
            if (part.month != titled.get(at - at % each).month
                    || (day == 1) != (at % each == 0)
                    || day > 28
                    || end <= day) {
                return List.of();
            }
            parts.add(new PeriodColumn(part.column, 0, part.month, 0, day, end));
        }
        return parts;
    }

    /** Columns that hold each number from 1 up once, after one of the prefixes. The number is given as the day. */
    private static List<PeriodColumn> numbered(List<String> header, String prefixes, int fewest, int most) {
        List<PeriodColumn> columns = find(header, column -> {
            Matcher title = NUMBERED.matcher(TypedText.key(header.get(column)));
            return title.matches()
                            && title.group(1).matches(prefixes)
                            && !Vocabulary.namesPartOfDate(header.get(column))
                    ? new PeriodColumn(column, 0, 0, 0, Integer.parseInt(title.group(2)), 0)
                    : null;
        });
        long distinct = columns.stream()
                .map(PeriodColumn::day)
                .filter(number -> number >= 1 && number <= columns.size())
                .distinct()
                .count();
        return distinct == columns.size() && distinct >= fewest && distinct <= most ? columns : List.of();
    }

    private static long countMonths(List<PeriodColumn> columns) {
        return columns.stream().map(PeriodColumn::month).distinct().count();
    }

    private static List<PeriodColumn> find(List<String> header, IntFunction<@Nullable PeriodColumn> reading) {
        return IntStream.range(0, header.size())
                .mapToObj(reading)
                .filter(Objects::nonNull)
                .toList();
    }
}
