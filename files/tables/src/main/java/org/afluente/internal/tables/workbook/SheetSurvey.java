package org.afluente.internal.tables.workbook;

import java.math.BigDecimal;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import org.afluente.internal.model.InputException;
import org.afluente.internal.tables.table.Line;
import org.afluente.internal.tables.text.TypedText;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.CellAddress;
import org.dhatim.fastexcel.reader.CellType;

/** Reads a sheet once, for what would mislead a reader that sees only its text. */
final class SheetSurvey {
    /** More cells than the statistics under a column have. */
    private static final int CELLS_OF_A_SERIES = 12;

    /** Above any year, so that a column of years is not taken for one of days. */
    private static final int FIRST_DAY_NUMBER = 2_500;

    private static final int LAST_DAY_NUMBER = 100_000;

    private final String name;
    private final List<String> wantedKeys;
    private final Set<Integer> wantedByTitle = new HashSet<>();
    private final SortedMap<Integer, Integer> formulas = new TreeMap<>();
    private final Map<Integer, Double> previous = new HashMap<>();
    private final Map<Integer, Integer> daySteps = new HashMap<>();
    private boolean uncalculated = true;

    /** {@code wanted} are the columns that the user asks for, by title or position; all, where it is empty. */
    SheetSurvey(SheetRows rows, List<String> wanted) {
        name = rows.name;
        wantedKeys = wanted.stream().map(TypedText::key).toList();
        for (Line line = rows.next(); line != null; line = rows.next()) {
            for (Cell cell : rows.stored()) {
                if (cell.getType() == CellType.FORMULA) {
                    formulas.merge(cell.getColumnIndex(), 1, Integer::sum);
                    uncalculated &= CellText.isZeroOrEmpty(cell.getValue());
                }
                if (isWantedTitle(cell.getColumnIndex(), line)) {
                    wantedByTitle.add(cell.getColumnIndex());
                }
                if (rows.countsFrom1904() && cell.getValue() instanceof BigDecimal number) {
                    refuseBareDays(cell.getColumnIndex(), number.doubleValue(), line);
                }
            }
        }
    }

    /** Whether every formula is empty or 0, as when a library wrote them and nothing calculated them. */
    boolean isUncalculated() {
        return uncalculated;
    }

    /** Such a column would otherwise be passed over as text. */
    void refuseUncalculatedColumns() {
        formulas.forEach((column, count) -> {
            boolean wanted = wantedKeys.isEmpty()
                    || wantedByTitle.contains(column)
                    || wantedKeys.contains(Integer.toString(column + 1));
            if (uncalculated && wanted && count >= CELLS_OF_A_SERIES) {
                throw new InputException(
                        name + ", column " + CellAddress.convertNumToColString(column),
                        "its formulas have no saved results, or only 0",
                        "Open the workbook in a spreadsheet, recalculate and save it. Or name the other columns with --columns.");
            }
        });
    }

    /** As text, a day's bare number counts from 1900, which would move these dates by four years. */
    private void refuseBareDays(int column, double number, Line line) {
        Double before = previous.put(column, number);
        boolean bare = !line.cell(column).contains("-");
        boolean stepped = before != null
                && before > FIRST_DAY_NUMBER
                && before < LAST_DAY_NUMBER
                && isStepOfDates(Math.abs(number - before));
        if (!bare || !stepped) {
            daySteps.remove(column);
        } else if (daySteps.merge(column, 1, Integer::sum) >= 2 * CELLS_OF_A_SERIES) {
            throw new InputException(
                    name + ", column " + CellAddress.convertNumToColString(column),
                    "it looks like days counted from 1904, but its cells are not formatted as dates",
                    "Give the column a date format, and save the workbook.");
        }
    }

    /** A title stands above the column's formulas, and may add a unit or a number to the name. */
    private boolean isWantedTitle(int column, Line line) {
        if (wantedKeys.isEmpty() || formulas.containsKey(column) || column >= line.width()) {
            return false;
        }
        String title = line.cell(column);
        return wantedKeys.contains(TypedText.key(title))
                || wantedKeys.contains(TypedText.key(title.replaceFirst("[(\\[].*", "")));
    }

    private static boolean isStepOfDates(double days) {
        return days == 1 || days == 7 || (days >= 28 && days <= 31);
    }
}
