package org.afluente.internal.casefile.text;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.util.List;
import java.util.regex.Pattern;

/** Reads dates as people and spreadsheets write them. */
public final class DateText {
    /** The result for a text that is not a date. */
    public static final int INVALID = Integer.MIN_VALUE;

    public static final int FIRST_DAY = (int) LocalDate.of(1, 1, 1).toEpochDay();
    public static final int LAST_DAY = (int) LocalDate.of(9999, 12, 31).toEpochDay();
    public static final String FIX = "Write dates as YYYY-MM-DD, with a four-digit year.";

    private static final int SPREADSHEET_EPOCH =
            (int) LocalDate.of(1899, 12, 30).toEpochDay();
    private static final Pattern TIME = Pattern.compile(
            "[T ]\\s?\\d{1,2}:\\d\\d(:\\d\\d([.,]\\d+)?)?\\s?([AaPp][Mm])?\\s?(Z|UTC|[+-][\\d:]{2,8})?$");
    private static final Pattern SEPARATOR = Pattern.compile(" de |[-/., ]+");
    private static final Pattern SERIAL = Pattern.compile("\\d{5}([.,]\\d+)?");
    private static final List<String> MONTHS = List.of(
            "january janeiro enero",
            "february fevereiro febrero",
            "march marco marzo",
            "april abril",
            "may maio mayo",
            "june junho junio",
            "july julho julio",
            "august agosto",
            "september setembro septiembre",
            "october outubro octubre",
            "november novembro noviembre",
            "december dezembro diciembre");

    private DateText() {}

    /** The epoch day, or {@link #INVALID}. A month alone is its first day; {@code dayFirst} decides 01/02/2024. */
    public static int parse(String text, boolean dayFirst) {
        if (text.length() > 64) {
            return INVALID;
        }
        String date = TIME.matcher(TypedText.clean(text)).replaceFirst("");
        if (SERIAL.matcher(date).matches()) {
            return SPREADSHEET_EPOCH + digits(date.substring(0, 5));
        }
        String[] parts = SEPARATOR.split(date, -1);
        if (parts.length == 1 && (date.length() == 6 || date.length() == 8)) {
            return of(date.substring(0, 4), date.substring(4, 6), date.length() == 6 ? "1" : date.substring(6));
        }
        if (parts.length == 2) {
            return isYear(parts[0]) ? of(parts[0], parts[1], "1") : of(parts[1], parts[0], "1");
        }
        if (parts.length != 3) {
            return INVALID;
        }
        if (isYear(parts[0])) {
            return of(parts[0], parts[1], parts[2]);
        }
        boolean monthInMiddle = digits(parts[1]) < 0 || (dayFirst && digits(parts[0]) >= 0);
        return monthInMiddle ? of(parts[2], parts[1], parts[0]) : of(parts[2], parts[0], parts[1]);
    }

    public static boolean isDate(String text) {
        return parse(text, true) != INVALID || parse(text, false) != INVALID;
    }

    /** 1 to 12 for a number or an English, Portuguese or Spanish name, whole or cut short; otherwise 0. */
    public static int month(String text) {
        int number = digits(text);
        if (number >= 0) {
            return number <= 12 ? number : 0;
        }
        String key = TypedText.key(text);
        for (int month = 0; month < MONTHS.size() && key.length() >= 3; month++) {
            if ((" " + MONTHS.get(month)).contains(" " + key)) {
                return month + 1;
            }
        }
        return 0;
    }

    /** The epoch day, or {@link #INVALID}. */
    public static int of(int year, int month, int day) {
        try {
            return year < 1 || year > 9999
                    ? INVALID
                    : (int) LocalDate.of(year, month, day).toEpochDay();
        } catch (DateTimeException noSuchDay) {
            return INVALID;
        }
    }

    private static int of(String year, String month, String day) {
        return isYear(year) ? of(digits(year), month(month), digits(day)) : INVALID;
    }

    private static boolean isYear(String text) {
        return text.length() == 4 && digits(text) > 0;
    }

    private static int digits(String text) {
        boolean numeric = !text.isEmpty() && text.length() <= 8 && text.chars().allMatch(c -> c >= '0' && c <= '9');
        return numeric ? Integer.parseInt(text) : -1;
    }
}
