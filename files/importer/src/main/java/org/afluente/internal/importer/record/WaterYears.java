package org.afluente.internal.importer.record;

import java.time.Month;
import java.time.format.TextStyle;
import java.util.Locale;
import org.afluente.internal.importer.meaning.RecordHints;
import org.afluente.internal.importer.meaning.RecordHints.YearName;
import org.afluente.internal.importer.shape.RecordTable;

/** Years that start in any month, and so may lie across two calendar years. */
record WaterYears(int firstMonth, YearName namedBy) {
    static final WaterYears CALENDAR = new WaterYears(1, YearName.START);

    /**
     * @param shownStart the month that the file shows its years to start in, or 0
     * @param spansTwo whether the file writes its years as 2001/02
     * @param titled whether the file calls them water years
     */
    static WaterYears of(RecordTable source, RecordHints hints, int shownStart, boolean spansTwo, boolean titled) {
        int start = hints.yearStarts() > 0 ? hints.yearStarts() : shownStart;
        String month = name(Math.max(1, start));
        YearName namedBy = spansTwo ? YearName.START : hints.yearNamedBy();
        if (shownStart > 1 && start != shownStart) {
            String problem = "its years start in " + name(shownStart) + ", and --year-starts says " + name(start);
            throw source.question(problem, "Leave that flag out.");
        } else if (hints.yearStarts() == 0 && start <= 1 && (titled || namedBy != null)) {
            String fix = "Add --year-starts MONTH, such as --year-starts oct"
                    + (namedBy != null ? "." : ", with --year-named-by start or --year-named-by end.");
            throw source.question("its years are water years, and it does not show the month in which they start", fix);
        } else if (start > 1 && namedBy == null) {
            String fix = "If the year 2001 starts in " + month + " 2001, add --year-named-by start. If it starts in "
                    + month + " 2000, add --year-named-by end.";
            throw source.question("years start in " + month + ", so the calendar year of each value is unclear", fix);
        }
        return start <= 1 || namedBy == null ? CALENDAR : new WaterYears(start, namedBy);
    }

    int calendarYear(int year, int month) {
        return year - (namedBy == YearName.END ? 1 : 0) + (month < firstMonth ? 1 : 0);
    }

    String describe() {
        return "Years start in " + name(firstMonth) + ": the year 2001 starts in " + name(firstMonth) + " "
                + calendarYear(2001, firstMonth) + ".";
    }

    private static String name(int month) {
        return Month.of(month).getDisplayName(TextStyle.FULL, Locale.ENGLISH);
    }
}
