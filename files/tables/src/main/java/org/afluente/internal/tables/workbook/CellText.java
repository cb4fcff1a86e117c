package org.afluente.internal.tables.workbook;

import com.fasterxml.jackson.core.io.NumberOutput;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.format.DateTimeFormatter;
import java.time.format.TextStyle;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.afluente.internal.model.InputException;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.CellType;
import org.dhatim.fastexcel.reader.Row;
import org.jspecify.annotations.Nullable;

/** Writes a sheet's typed cells as the text that TextRows promises. */
final class CellText {
    /** Stands for a formula whose result the workbook does not hold. */
    static final String NOT_CALCULATED = "(formula with no saved result)";

    /** A character that XML cannot hold, as _x000D_ for a carriage return. */
    private static final Pattern ESCAPE = Pattern.compile("_x(\\p{XDigit}{4})_");

    private static final double DAYS_TO_YEAR_9999 = 2_957_000;
    private static final DateTimeFormatter TIME = DateTimeFormatter.ofPattern("HH:mm:ss", Locale.ROOT);

    /** A date is a count of days, and only the cell's format tells it from a number. */
    private enum Shown {
        NUMBER,
        DATE,
        MONTH_NAME,
        TIME
    }

    private final String sheet;
    private final DayCount days;
    private final boolean uncalculated;
    private final Map<Integer, Shown> formats = new HashMap<>();

    /** @param uncalculated whether the sheet's formulas hold only what a library saves in place of results */
    CellText(String sheet, DayCount days, boolean uncalculated) {
        this.sheet = sheet;
        this.days = days;
        this.uncalculated = uncalculated;
    }

    /** Without the empty cells at the end. */
    List<String> of(Row row) {
        // A heading of twelve dates that show as "Jan" to "Dec" names months, of no year.
        boolean monthTitles = row.stream()
                        .filter(cell -> cell != null && shown(cell) == Shown.MONTH_NAME)
                        .count()
                >= 12;
        List<String> cells = new ArrayList<>();
        row.forEach(cell -> cells.add(cell == null ? "" : text(cell, monthTitles)));
        while (!cells.isEmpty() && cells.get(cells.size() - 1).isEmpty()) {
            cells.remove(cells.size() - 1);
        }
        return cells;
    }

    static boolean isZeroOrEmpty(@Nullable Object value) {
        return value == null || (value instanceof BigDecimal number && number.signum() == 0);
    }

    private String text(Cell cell, boolean monthTitles) {
        Object value = cell.getValue();
        if (cell.getType() == CellType.FORMULA && uncalculated && isZeroOrEmpty(value)) {
            return NOT_CALCULATED;
        }
        if (!(value instanceof BigDecimal stored)) {
            return ESCAPE.matcher(Objects.toString(value, ""))
                    .replaceAll(escape ->
                            Matcher.quoteReplacement(Character.toString(Integer.parseInt(escape.group(1), 16))))
                    .replace('\u00a0', ' ')
                    .strip();
        }
        double number = Double.parseDouble(stored.toString());
        Shown shown = shown(cell);
        if (shown == Shown.NUMBER || Math.abs(number) > DAYS_TO_YEAR_9999) {
            return Double.isFinite(number) ? number(number) : stored.toString();
        }
        LocalDate zero = days.dayZero(shown == Shown.TIME ? Math.abs(number) : number);
        if (zero == null) {
            throw new InputException(
                    sheet + ", cell " + cell.getAddress(),
                    "it has dates before 1900, which the programs that write workbooks count from different days",
                    "Have the program that wrote it save the dates as text, or the sheet as CSV.");
        }
        LocalDateTime moment = zero.atStartOfDay().plusSeconds(Math.round(number * 86_400));
        if (shown == Shown.TIME && number <= 1) {
            return number == 1 ? "24:00:00" : TIME.format(moment);
        }
        if (shown == Shown.MONTH_NAME && monthTitles) {
            return moment.getMonth().getDisplayName(TextStyle.SHORT, Locale.ENGLISH);
        }
        return moment.toLocalDate()
                + (moment.toLocalTime().equals(LocalTime.MIDNIGHT) ? "" : " " + TIME.format(moment));
    }

    private static String number(double value) {
        BigDecimal shortest = new BigDecimal(NumberOutput.toString(value, true)).stripTrailingZeros();
        return shortest.toPlainString() + (shortest.scale() == 3 ? "0" : "");
    }

    private Shown shown(Cell cell) {
        Integer id = cell.getDataFormatId();
        return id == null ? Shown.NUMBER : formats.computeIfAbsent(id, key -> shown(id, cell.getDataFormatString()));
    }

    private static Shown shown(int id, @Nullable String format) {
        if (format == null) {
            // The built-in date formats of East Asian and Thai editions, which a file does not spell out.
            boolean date = (id >= 27 && id <= 36) || (id >= 50 && id <= 58) || (id >= 71 && id <= 81);
            return date ? Shown.DATE : Shown.NUMBER;
        }
        // Quoted text, escapes, padding, colours and locales say nothing of the value.
        String letters =
                format.toLowerCase(Locale.ROOT).replaceAll("\"[^\"]*\"|[\\\\_*].|\\[(?!h+])[^]]*]|general", "");
        if (letters.matches(".*[#?].*|[^s]*0.*")) {
            return Shown.NUMBER;
        }
        if (letters.matches(".*[dy].*")) {
            return Shown.DATE;
        }
        if (letters.matches(".*[hs].*")) {
            return Shown.TIME;
        }
        return letters.contains("m") ? Shown.MONTH_NAME : Shown.NUMBER;
    }
}
