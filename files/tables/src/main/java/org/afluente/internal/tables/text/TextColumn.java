package org.afluente.internal.tables.text;

import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import org.afluente.internal.model.InputException;
import org.jspecify.annotations.Nullable;

/** Turns the texts of one column into values, and settles ambiguous ones by what the other cells show. */
public final class TextColumn {
    private static final Set<String> MISSING = Set.of(
            "", "na", "n/a", "n.a.", "nan", "<na>", "null", "\\n", "none", "nd", "n/d", "#n/a", "#n/d", "-", "--",
            "\u2014");

    private final int index;
    private final Supplier<Conventions> survey;
    private final BiFunction<String, String, InputException> error;
    private final NumberText numbers = new NumberText();
    private final Map<String, Integer> days = new HashMap<>();
    private NumberText.Mark decimalMark = NumberText.Mark.NONE;
    private @Nullable Boolean dayFirst;

    /** {@code survey} reads the whole table, so only ambiguous values call it. {@code error} takes a problem and a fix. */
    public TextColumn(int index, Supplier<Conventions> survey, BiFunction<String, String, InputException> error) {
        this.index = index;
        this.survey = survey;
        this.error = error;
    }

    public static boolean isMissing(String text) {
        return MISSING.contains(text.toLowerCase(Locale.ROOT));
    }

    public double number(String text) {
        return number(text.toCharArray(), 0, text.length());
    }

    /** NaN where the cell is empty or says that its value is missing. */
    public double number(char[] text, int start, int end) {
        NumberText.Mark mark = numbers.scan(text, start, end);
        if (mark == NumberText.Mark.NOT_A_NUMBER) {
            String cell = new String(text, start, end - start);
            if (isMissing(cell)) {
                return Double.NaN;
            }
            throw error.apply(
                    TypedText.quote(cell) + " is not a number", "Write a finite number, without a unit or a note.");
        }
        if (mark == NumberText.Mark.NONE) {
            return numbers.value(false);
        }
        boolean certain = mark == NumberText.Mark.POINT || mark == NumberText.Mark.COMMA;
        if (decimalMark == NumberText.Mark.NONE) {
            decimalMark = certain ? mark : settle(mark, new String(text, start, end - start));
        }
        if (certain && mark != decimalMark) {
            throw error.apply(
                    TypedText.quote(new String(text, start, end - start))
                            + " has another decimal mark than the rows above",
                    "Use either the decimal point or the decimal comma throughout.");
        }
        return numbers.value(
                !certain && (mark == NumberText.Mark.POINT_OR_GROUP) != (decimalMark == NumberText.Mark.POINT));
    }

    /** The epoch day. */
    public int day(String text) {
        int plain = DateText.parseIso(text);
        if (plain != DateText.INVALID) {
            return plain;
        }
        Integer known = days.get(text);
        if (known != null) {
            return known;
        }
        int day = parseDay(text);
        if (days.size() < 1 << 16) {
            days.put(text, day);
        }
        return day;
    }

    private NumberText.Mark settle(NumberText.Mark ambiguous, String cell) {
        return survey.get()
                .decimalMark(index, ambiguous)
                .orElseThrow(() -> error.apply(
                        TypedText.quote(cell)
                                + " is ambiguous: no cell shows whether its mark is decimal or groups thousands",
                        "Save the numbers without thousands separators, and with two or four decimals."));
    }

    private int parseDay(String text) {
        int asDayFirst = DateText.parse(text, true);
        int asMonthFirst = DateText.parse(text, false);
        if (asDayFirst != asMonthFirst && dayFirst == null) {
            dayFirst = survey.get()
                    .dayFirst(index)
                    .orElseThrow(() -> error.apply(
                            TypedText.quote(text)
                                    + " is ambiguous: the dates do not agree on whether day or month is first",
                            DateText.FIX));
        }
        int day = Boolean.FALSE.equals(dayFirst) ? asMonthFirst : asDayFirst;
        if (day == DateText.INVALID) {
            throw error.apply(
                    text.isEmpty() ? "the date is missing" : TypedText.quote(text) + " is not a date", DateText.FIX);
        }
        return day;
    }
}
