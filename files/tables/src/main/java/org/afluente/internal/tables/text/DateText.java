package org.afluente.internal.tables.text;

import java.time.DateTimeException;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.temporal.IsoFields;
import java.util.List;
import java.util.regex.Matcher;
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
    private static final String ISO = "0000-00-00 00:00:00";
    private static final Pattern TIME = Pattern.compile(
            "[T _/]\\s?\\d{1,2}:\\d\\d(:\\d\\d([.,]\\d+)?)?\\s?([AaPp][Mm])?\\s?(Z|UTC|[+-][\\d:]{2,8})?$");
    /** A day and a time without their marks, as loggers write them: 200101311200, 20010131/1200, 2001-01-31 1200. */
    private static final Pattern PACKED_TIME = Pattern.compile(
            "((?:1[89]|20)\\d{6}|\\d{4}-\\d\\d-\\d\\d(?=[T /_]))[T /_:-]?([01]\\d|2[0-4])([0-5]\\d)?([0-5]\\d)?Z?");

    private static final Pattern SEPARATOR = Pattern.compile(" de |[-/., ]+");
    private static final Pattern SERIAL = Pattern.compile("\\d{5}([.,]\\d+)?");
    private static final Pattern CLOCK = Pattern.compile("(\\d{1,2}):(\\d\\d)(?::(\\d\\d))?[.,\\d]*\\s?([AaPp][Mm])?");
    private static final Pattern ISO_WEEK = Pattern.compile("(\\d{4})-?W(\\d\\d)(?:-?([1-7]))?");
    private static final Pattern LETTERED = Pattern.compile("(\\d{4})(?:M|年)(\\d\\d?)(?:月(?:(\\d\\d?)日)?)?");
    private static final List<String> MONTHS = List.of(
            "january janeiro enero janvier gennaio januari janner",
            "february fevereiro febrero fevrier febbraio februari",
            "march marco marzo mars marz maerz mrz marts maart mrt",
            "april abril avril aprile",
            "may maio mayo maggio maj mei",
            "june junho junio juin giugno",
            "july julho julio juillet luglio",
            "august agosto aout augusti augustus",
            "september setembro septiembre setiembre septembre settembre",
            "october outubro octubre octobre ottobre oktober",
            "november novembro noviembre novembre",
            "december dezembro diciembre decembre dicembre dezember desember");

    private DateText() {}

    /** The epoch day, or {@link #INVALID}. A month alone is its first day; {@code dayFirst} decides 01/02/2024. */
    public static int parse(String text, boolean dayFirst) {
        if (text.length() > 64) {
            return INVALID;
        }
        if (isPlainIso(text)) {
            return parseIso(text);
        }
        String date = TIME.matcher(TypedText.clean(text)).replaceFirst("");
        Matcher packed = PACKED_TIME.matcher(date);
        date = packed.matches() ? packed.group(1) : date;
        if (SERIAL.matcher(date).matches()) {
            return SPREADSHEET_EPOCH + digits(date.substring(0, 5));
        }
        Matcher week = ISO_WEEK.matcher(date);
        if (week.matches()) {
            int monday = isoWeek(digits(week.group(1)), digits(week.group(2)));
            return monday == INVALID || week.group(3) == null ? monday : monday + digits(week.group(3)) - 1;
        }
        Matcher lettered = LETTERED.matcher(date);
        if (lettered.matches()) {
            return of(lettered.group(1), lettered.group(2), lettered.group(3) == null ? "1" : lettered.group(3));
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

    /** As {@link #parse}, but quick, and for nothing but plain ISO dates. */
    static int parseIso(String text) {
        return isPlainIso(text) ? of(digits(text, 0, 4), digits(text, 5, 7), digits(text, 8, 10)) : INVALID;
    }

    public static boolean isDate(String text) {
        return parse(text, true) != INVALID || parse(text, false) != INVALID;
    }

    /** The seconds since midnight of the time in a text, such as 14:30 or 2:30 PM; 0 where it has none. */
    public static int secondOfDay(String text) {
        if (text.length() > 64 || (text.length() == 10 && isPlainIso(text))) {
            return 0;
        }
        if (isPlainIso(text)) {
            return 3600 * digits(text, 11, 13) + 60 * digits(text, 14, 16) + Math.max(0, digits(text, 17, 19));
        }
        if (text.length() >= 10 && digits(text, 0, 4) >= 0) {
            Matcher packed = PACKED_TIME.matcher(text);
            if (packed.matches()) {
                return 3600 * digits(packed.group(2))
                        + 60 * Math.max(0, digits(text, packed.start(3), packed.end(3)))
                        + Math.max(0, digits(text, packed.start(4), packed.end(4)));
            }
        }
        if (text.indexOf(':') < 0) {
            return 0;
        }
        Matcher clock = CLOCK.matcher(text);
        if (!clock.find()) {
            return 0;
        }
        int hour = digits(clock.group(1));
        if (clock.group(4) != null) {
            hour = hour % 12 + (clock.group(4).equalsIgnoreCase("pm") ? 12 : 0);
        }
        return 3600 * hour + 60 * digits(clock.group(2)) + (clock.group(3) == null ? 0 : digits(clock.group(3)));
    }

    /** The epoch day of an ISO week's Monday, or {@link #INVALID}. */
    public static int isoWeek(int year, int week) {
        if (year < 2 || year > 9998) {
            return INVALID;
        }
        LocalDate inFirstWeek = LocalDate.of(year, 1, 4);
        return inFirstWeek.range(IsoFields.WEEK_OF_WEEK_BASED_YEAR).isValidValue(week)
                ? (int) inFirstWeek.with(DayOfWeek.MONDAY).plusWeeks(week - 1L).toEpochDay()
                : INVALID;
    }

    /** 1 to 12 for a number, or for a name in a western European language, whole or cut short; otherwise 0. */
    public static int month(String text) {
        int number = digits(text);
        if (number >= 0) {
            return number <= 12 ? number : 0;
        }
        String key = TypedText.key(text);
        // French June and July both start with "jui".
        for (int month = 0; month < MONTHS.size() && key.length() >= 3 && !key.equals("jui"); month++) {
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

    /** 2001-01-31, or with a time to the minute or second. A long record has millions, which patterns read slowly. */
    private static boolean isPlainIso(String text) {
        int length = text.length();
        boolean plain = length == 10 || length == 16 || length == ISO.length();
        for (int at = 0; plain && at < length; at++) {
            char c = text.charAt(at);
            plain = ISO.charAt(at) == '0' ? c >= '0' && c <= '9' : c == ISO.charAt(at) || (at == 10 && c == 'T');
        }
        return plain;
    }

    private static int digits(String text) {
        return digits(text, 0, text.length());
    }

    /** -1 unless the text has one to eight digits there, and nothing else. */
    private static int digits(String text, int from, int to) {
        int value = from < to && to - from <= 8 && to <= text.length() ? 0 : -1;
        for (int at = from; value >= 0 && at < to; at++) {
            char c = text.charAt(at);
            value = c >= '0' && c <= '9' ? 10 * value + c - '0' : -1;
        }
        return value;
    }
}
