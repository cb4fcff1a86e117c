package org.afluente.internal.importer.shape;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.afluente.internal.importer.meaning.Lists;
import org.afluente.internal.importer.meaning.Vocabulary;
import org.afluente.internal.tables.table.Line;
import org.afluente.internal.tables.text.DateText;
import org.afluente.internal.tables.text.NumberText;

/** Tells what a single cell looks like. */
public final class Cells {
    private static final Pattern YEAR = Pattern.compile("(1[6-9]\\d\\d|2[01]\\d\\d)([.,]0+)?");
    private static final Pattern TWO_YEARS = Pattern.compile("(\\d{4}) ?[-/\u2013] ?(\\d\\d|\\d{4})");
    private static final Pattern RANGE = Pattern.compile("\\d{4} ?([-/\u2013]|to|a) ?\\d{4}");
    private static final Pattern PACKED_DATE = Pattern.compile("(1[89]|20)\\d{4}(\\d\\d){0,4}");
    private static final Pattern ZERO_DECIMALS = Pattern.compile("[.,]0+$");

    private Cells() {}

    public static boolean isNumber(String cell) {
        return new NumberText().scan(cell) != NumberText.Mark.NOT_A_NUMBER;
    }

    /** NaN where it is none. The separator of 1,234 is taken for the decimal mark. */
    public static double number(String cell) {
        NumberText text = new NumberText();
        return text.scan(cell) == NumberText.Mark.NOT_A_NUMBER ? Double.NaN : text.value(false);
    }

    static boolean hasNumber(Line line) {
        return Lists.any(line.cells(), Cells::isNumber);
    }

    /** A date that cannot be taken for a flow. */
    public static boolean isPlainDate(String cell) {
        return !isNumber(cell) && !cell.matches("[\\d ]+") && DateText.isDate(cell);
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
        int first = years.matches() ? Integer.parseInt(years.group(1)) : 0;
        return first > 0 && Integer.toString(first + 1).endsWith(years.group(2)) ? first : 0;
    }

    /** 1 to 12, or 0. */
    public static int month(String cell) {
        return cell.isEmpty() ? 0 : DateText.month(ZERO_DECIMALS.matcher(cell).replaceFirst(""));
    }

    /** Such as 2001-02-30, which a record has where it gives each month 31 rows. */
    public static boolean isPastMonthsEnd(String cell) {
        return !DateText.isDate(cell) && DateText.isDate(cell.replaceFirst("\\b(29|3[01])\\b|(29|3[01])$", "28"));
    }

    /** Such as "Mean", "min(2001 - 2005)" or "2001-2005". */
    static boolean namesStatistic(String cell) {
        boolean range = RANGE.matcher(cell).matches() && firstOfTwoYears(cell) == 0;
        return range || Vocabulary.STATISTIC.isIn(cell) || Vocabulary.MEAN.isIn(cell);
    }

    /** Meant as a date, though it may be a faulty one, such as 2001-13-01 or jan/31. */
    static boolean isMeantAsDate(String cell) {
        List<String> words = Vocabulary.words(cell);
        List<String> worded = Lists.only(words, word -> !Character.isDigit(word.charAt(0)));
        boolean dateLike = worded.size() < words.size() && worded.stream().allMatch(word -> DateText.month(word) > 0);
        return dateLike && words.size() <= 7 && !namesStatistic(cell);
    }
}
