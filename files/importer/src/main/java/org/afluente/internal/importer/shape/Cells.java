package org.afluente.internal.importer.shape;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.afluente.internal.importer.meaning.Vocabulary;
import org.afluente.internal.tables.text.DateText;
import org.afluente.internal.tables.text.NumberText;

/** Tells what a single cell looks like. */
public final class Cells {
    private static final Pattern YEAR = Pattern.compile("(1[6-9]\\d\\d|2[01]\\d\\d)([.,]0+)?");
    private static final Pattern TWO_YEARS = Pattern.compile("(\\d{4}) ?[-/\u2013] ?(\\d\\d|\\d{4})");
    private static final Pattern RANGE = Pattern.compile("\\d{4} ?([-/\u2013]|to|a) ?\\d{4}");
    private static final Pattern PACKED_DATE = Pattern.compile("(1[89]|20)\\d{4}(\\d\\d){0,4}");
    private static final Pattern CLOCK = Pattern.compile("\\d\\d?:\\d\\d(:\\d\\d)?");
    private static final Pattern ZERO_DECIMALS = Pattern.compile("[.,]0+$");
    private static final Pattern SPACED_NUMBERS = Pattern.compile("[\\d ]+");

    private Cells() {}

    public static boolean isNumber(String cell) {
        return new NumberText().scan(cell) != NumberText.Mark.NOT_A_NUMBER;
    }

    /** A date that cannot be taken for a flow. */
    public static boolean isPlainDate(String cell) {
        return !isNumber(cell) && !SPACED_NUMBERS.matcher(cell).matches() && DateText.isDate(cell);
    }

    /** Such as 193102, 19310201 or 193102011200. */
    public static boolean isPackedDate(String cell) {
        return PACKED_DATE.matcher(cell).matches() && DateText.isDate(cell);
    }

    public static boolean isYear(String cell) {
        return YEAR.matcher(cell).matches() || firstOfTwoYears(cell) > 0;
    }

    /** 2001 for the water year "2001/02" or "2001-2002"; otherwise 0. */
    public static int firstOfTwoYears(String cell) {
        Matcher years = TWO_YEARS.matcher(cell);
        if (!years.matches()) {
            return 0;
        }
        int first = Integer.parseInt(years.group(1));
        return Integer.toString(first + 1).endsWith(years.group(2)) ? first : 0;
    }

    /** 1 to 12, or 0. */
    public static int month(String cell) {
        return cell.isEmpty() ? 0 : DateText.month(ZERO_DECIMALS.matcher(cell).replaceFirst(""));
    }

    /** Such as 2001-02-30, which a record has where it gives each month 31 rows. */
    public static boolean isPastMonthsEnd(String cell) {
        return !DateText.isDate(cell)
                && DateText.isDate(cell.replaceFirst("(?<!\\d)(29|3[01])(?!\\d)|(29|3[01])$", "28"));
    }

    public static boolean isClock(String cell) {
        return CLOCK.matcher(cell).matches();
    }

    /** Such as "Mean", "min(2001 - 2005)" or "2001-2005". */
    static boolean namesStatistic(String cell) {
        List<String> words = Vocabulary.words(cell);
        return Vocabulary.STATISTIC.isIn(words)
                || Vocabulary.MEAN.isIn(words)
                || (RANGE.matcher(cell).matches() && firstOfTwoYears(cell) == 0);
    }

    /** Meant as a date, though it may be a faulty one, such as 2001-13-01 or jan/31. */
    static boolean isMeantAsDate(String cell) {
        List<String> words = Vocabulary.words(cell);
        return !words.isEmpty()
                && words.size() <= 7
                && words.stream().anyMatch(word -> Character.isDigit(word.charAt(0)))
                && words.stream().allMatch(word -> Character.isDigit(word.charAt(0)) || DateText.month(word) > 0)
                && !namesStatistic(cell);
    }
}
