package org.afluente.internal.model.calendar;

import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.format.TextStyle;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.afluente.internal.model.Labelled;
import org.afluente.internal.model.input.CaseData;
import org.afluente.internal.model.input.FlowSeries;
import org.afluente.internal.model.input.Seasons;
import org.afluente.internal.model.input.Stage;

/** What a single date in a table stands for. */
public enum DatePeriod implements Labelled {
    DAY,
    /** Seven days, from any day. */
    WEEK,
    MONTH,
    /** As a weekly study's seasons, in which a year's week 53 is part of its week 52. */
    ISO_WEEK,
    // Seven days, from that day of the week.
    MONDAY,
    TUESDAY,
    WEDNESDAY,
    THURSDAY,
    FRIDAY,
    SATURDAY,
    SUNDAY;

    private static final SeasonCycle ISO_WEEKS =
            SeasonCycle.of(Seasons.weekly()).get(0);
    private static final int ROWS_LOOKED_AT = 400;

    /** That of the case's history or, without one, of its stages. Empty if it is none of these. */
    public static Optional<DatePeriod> of(CaseData data) {
        List<LocalDate> starts = data.inflows().history().stream()
                .map(FlowSeries::startDays)
                .max(Comparator.comparingInt(days -> days.length))
                .map(days -> Arrays.stream(days, Math.max(0, days.length - ROWS_LOOKED_AT), days.length)
                        .mapToObj(LocalDate::ofEpochDay)
                        .toList())
                .orElseGet(() -> Stream.concat(
                                data.stages().stream().map(Stage::start),
                                Stream.of(data.stages()
                                        .get(data.stages().size() - 1)
                                        .end()))
                        .toList());
        // A history may lack rows, so the commonest step decides.
        long step = IntStream.range(1, starts.size())
                .mapToLong(row -> ChronoUnit.DAYS.between(starts.get(row - 1), starts.get(row)))
                .sorted()
                .skip(Math.max(0, starts.size() - 2) / 2)
                .findFirst()
                .orElse(0);
        if (step == 7) {
            Seasons seasons = data.calendar().seasons();
            boolean bySeason = seasons != null
                    && seasons.cycle() == Seasons.Cycle.WEEKLY
                    && starts.stream().allMatch(start -> ISO_WEEK.end(start).isPresent());
            return Optional.of(
                    bySeason
                            ? ISO_WEEK
                            : valueOf(
                                    starts.get(starts.size() - 1).getDayOfWeek().name()));
        }
        return step == 1 ? Optional.of(DAY) : Optional.of(MONTH).filter(month -> step >= 28 && step <= 31);
    }

    /** The day after the period that starts on this date; empty if none does. */
    public Optional<LocalDate> end(LocalDate start) {
        return switch (this) {
            case DAY -> Optional.of(start.plusDays(1));
            case MONTH -> Optional.of(start.plusMonths(1)).filter(end -> start.getDayOfMonth() == 1);
            case ISO_WEEK ->
                Optional.of(ISO_WEEKS.periodOf(start))
                        .filter(period -> ISO_WEEKS.start(period).equals(start))
                        .map(ISO_WEEKS::end);
            default ->
                Optional.of(start.plusWeeks(1))
                        .filter(end ->
                                this == WEEK || start.getDayOfWeek().name().equals(name()));
        };
    }

    public String describe() {
        return switch (this) {
            case DAY, WEEK, MONTH -> label();
            case ISO_WEEK -> "week of the study (from Monday, with week 53 as part of week 52)";
            default -> "week from " + DayOfWeek.valueOf(name()).getDisplayName(TextStyle.FULL, Locale.ENGLISH);
        };
    }
}
