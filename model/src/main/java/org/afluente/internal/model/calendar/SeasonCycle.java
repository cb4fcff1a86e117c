package org.afluente.internal.model.calendar;

import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.YearMonth;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.afluente.internal.model.input.Seasons;
import org.afluente.internal.model.input.Seasons.Season;
import org.afluente.internal.model.input.Stage;
import org.jspecify.annotations.Nullable;

/**
 * Seasons of one resolution, in calendar order. A period is one season of one year, numbered year · size + index, so
 * that lag k of any period is k less.
 */
public final class SeasonCycle {
    public static final int NO_PERIOD = Integer.MIN_VALUE;
    private static final int MONTHS = 12;
    private static final int WEEKS = 52;

    private final Seasons.Cycle type;
    private final List<Season> seasons;

    SeasonCycle(Seasons.Cycle type, List<Season> seasons) {
        this.type = type;
        Comparator<Season> order = type == Seasons.Cycle.WEEKLY
                ? Comparator.comparingInt(Season::id)
                : Comparator.comparingInt(Season::monthStart).thenComparingInt(Season::dayStart);
        this.seasons = seasons.stream().sorted(order).toList();
    }

    /** Splits definitions whose custom seasons overlap, such as months and quarters, into one cycle per resolution. */
    public static List<SeasonCycle> of(Seasons definitions) {
        if (definitions.cycle() != Seasons.Cycle.CUSTOM) {
            return List.of(new SeasonCycle(definitions.cycle(), definitions.seasons()));
        }
        List<List<Season>> layers = new ArrayList<>();
        for (Season season : definitions.seasons()) {
            Optional<List<Season>> free = layers.stream()
                    .filter(layer -> layer.stream().noneMatch(other -> overlap(season, other)))
                    .findFirst();
            if (free.isPresent()) {
                free.get().add(season);
            } else {
                layers.add(new ArrayList<>(List.of(season)));
            }
        }
        return layers.stream()
                .map(layer -> new SeasonCycle(Seasons.Cycle.CUSTOM, layer))
                .toList();
    }

    public int size() {
        return seasons.size();
    }

    /** Whether the seasons are the twelve calendar months, however they were defined. */
    public boolean isMonthly() {
        return size() == MONTHS
                && IntStream.range(0, MONTHS).allMatch(month -> start(month).equals(LocalDate.of(0, month + 1, 1)));
    }

    public List<Integer> seasonIds() {
        return seasons.stream().map(Season::id).toList();
    }

    public int index(int period) {
        return Math.floorMod(period, size());
    }

    public int year(int period) {
        return Math.floorDiv(period, size());
    }

    /** The period that holds {@code date}, or {@link #NO_PERIOD}. */
    public int periodOf(LocalDate date) {
        for (int year = date.getYear() + 1; year >= date.getYear() - 1; year--) {
            for (int period = (year + 1) * size() - 1; period >= year * size(); period--) {
                if (!date.isBefore(start(period))) {
                    return date.isBefore(end(period)) ? period : NO_PERIOD;
                }
            }
        }
        return NO_PERIOD;
    }

    /** The occurrence of a season that lies nearest to a stage. */
    public int periodOf(int seasonId, Stage stage) {
        int sameYear = stage.start().getYear() * size() + seasonIds().indexOf(seasonId);
        long middle = stage.start().toEpochDay() + stage.end().toEpochDay();
        return Stream.of(sameYear, sameYear - size(), sameYear + size())
                .min(Comparator.comparingLong(period ->
                        Math.abs(start(period).toEpochDay() + end(period).toEpochDay() - middle)))
                .orElseThrow();
    }

    public LocalDate start(int period) {
        Season season = seasons.get(index(period));
        return switch (type) {
            case MONTHLY -> LocalDate.of(year(period), season.monthStart(), 1);
            case WEEKLY -> firstIsoMonday(year(period)).plusWeeks(season.id());
            case CUSTOM -> firstDay(season, year(period));
        };
    }

    /** Exclusive. */
    public LocalDate end(int period) {
        Season season = seasons.get(index(period));
        return switch (type) {
            case MONTHLY -> start(period).plusMonths(1);
            // The last season also takes a year's week 53.
            case WEEKLY ->
                season.id() == WEEKS - 1
                        ? firstIsoMonday(year(period) + 1)
                        : start(period).plusWeeks(1);
            case CUSTOM -> dayAfter(season, year(period));
        };
    }

    public int days(int period) {
        return (int) ChronoUnit.DAYS.between(start(period), end(period));
    }

    /** The share of a period that [from, to) covers. */
    public double share(int period, LocalDate from, LocalDate to) {
        long shared = Math.min(to.toEpochDay(), end(period).toEpochDay())
                - Math.max(from.toEpochDay(), start(period).toEpochDay());
        return (double) Math.max(0, shared) / days(period);
    }

    public boolean isMonth(int period) {
        return days(period) >= 27 && days(period) <= 32;
    }

    /** "1953-04" for a month, else the first day. */
    public String describe(int period) {
        LocalDate start = start(period);
        return isMonth(period) && start.getDayOfMonth() == 1
                ? YearMonth.from(start).toString()
                : start.toString();
    }

    /** By value, so that what is kept for a cycle serves every calendar that has it. */
    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof SeasonCycle cycle && type == cycle.type && seasons.equals(cycle.seasons);
    }

    @Override
    public int hashCode() {
        return seasons.hashCode();
    }

    private static LocalDate firstIsoMonday(int year) {
        return LocalDate.of(year, 1, 4).with(DayOfWeek.MONDAY);
    }

    private static LocalDate firstDay(Season season, int year) {
        YearMonth month = YearMonth.of(year, season.monthStart());
        return month.atDay(1).plusDays(Math.min(season.dayStart() - 1, month.lengthOfMonth()));
    }

    private static LocalDate dayAfter(Season season, int year) {
        boolean wraps = season.monthEnd() * 32 + season.dayEnd() < season.monthStart() * 32 + season.dayStart();
        YearMonth month = YearMonth.of(wraps ? year + 1 : year, season.monthEnd());
        return month.atDay(1).plusDays(Math.min(season.dayEnd(), month.lengthOfMonth()));
    }

    private static boolean overlap(Season one, Season other) {
        int leapYear = 2024;
        return IntStream.rangeClosed(leapYear - 1, leapYear + 1)
                .anyMatch(year -> firstDay(one, leapYear).isBefore(dayAfter(other, year))
                        && firstDay(other, year).isBefore(dayAfter(one, leapYear)));
    }
}
