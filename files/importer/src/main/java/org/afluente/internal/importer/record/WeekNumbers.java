package org.afluente.internal.importer.record;

import java.time.LocalDate;
import java.util.Map;
import org.afluente.internal.importer.record.RecordDates.Span;
import org.afluente.internal.tables.text.DateText;
import org.jspecify.annotations.Nullable;

/** The ways in which records number the weeks of a year. */
enum WeekNumbers {
    FIFTY_TWO("Week 1 starts on the year's first day, and week 52 runs to its end."),
    FIFTY_THREE("Week 1 starts on the year's first day, and week 53 holds its last day or two."),
    ISO("Weeks are ISO weeks, from Monday; week 1 holds 4 January."),
    /** For a weekly study, whose seasons are ISO weeks, so that no value is blended with its neighbour. */
    SEASONS("Week n of the record is week n of the study."),
    FORTY_EIGHT("Each month has four weeks, from its days 1, 8, 16 and 24.");

    final String description;

    WeekNumbers(String description) {
        this.description = description;
    }

    /** A 53rd week in just the years that ISO gives one shows ISO weeks. */
    static WeekNumbers of(Map<Integer, Integer> lastWeekByYear, boolean titledIso) {
        int last = lastWeekByYear.values().stream().max(Integer::compare).orElse(52);
        boolean iso = lastWeekByYear.entrySet().stream()
                .allMatch(year -> year.getValue() < 53 || DateText.isoWeek(year.getKey(), 53) != DateText.INVALID);
        WeekNumbers counted = last == 48 ? FORTY_EIGHT : last == 53 ? FIFTY_THREE : FIFTY_TWO;
        return titledIso || (last == 53 && iso) ? ISO : counted;
    }

    /** Null where the year that starts on {@code first} has no such week. */
    @Nullable
    Span span(LocalDate first, int week) {
        int count = this == FORTY_EIGHT ? 48 : this == FIFTY_TWO || this == SEASONS ? 52 : 53;
        if (week < 1 || week > count) {
            return null;
        } else if (this == SEASONS && week == count) {
            return new Span(DateText.isoWeek(first.getYear(), week), DateText.isoWeek(first.getYear() + 1, 1), 0);
        } else if (this == ISO || this == SEASONS) {
            int monday = DateText.isoWeek(first.getYear(), week);
            return monday == DateText.INVALID ? null : new Span(monday, monday + 7, 0);
        }
        int end = (int) (week == count ? first.plusYears(1) : start(first, week + 1)).toEpochDay();
        return new Span((int) start(first, week).toEpochDay(), end, 0);
    }

    private LocalDate start(LocalDate first, int week) {
        LocalDate ofMonth = first.plusMonths((week - 1) / 4).withDayOfMonth(PeriodColumn.PARTS[2][(week - 1) % 4]);
        return this == FORTY_EIGHT ? ofMonth : first.plusWeeks(week - 1L);
    }
}
