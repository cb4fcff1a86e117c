package org.afluente.internal.edition;

import java.math.BigDecimal;
import java.math.MathContext;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.afluente.internal.model.history.PeriodAverager;
import org.afluente.internal.model.input.Forecast;
import org.afluente.internal.model.input.Measurement;
import org.afluente.internal.model.input.Stage;
import org.jspecify.annotations.Nullable;

/** One hydro's dated values that stand, and what they give for any stretch of days. */
public final class Gauge {
    /** Enough to recover the decimal that was typed, whose mean does not depend on how a month was cut into days. */
    private static final MathContext TYPED = new MathContext(15);

    /** From one day to the day after the last. */
    public record Span(LocalDate start, LocalDate end) {
        static Span of(Measurement measurement) {
            return new Span(measurement.start(), measurement.end());
        }

        public static Span of(Stage stage) {
            return new Span(stage.start(), stage.end());
        }

        public static Span of(Forecast.Entry entry) {
            return new Span(entry.start(), entry.end());
        }

        public Measurement measured(int hydroId, double valueM3s) {
            return new Measurement(hydroId, start, end, valueM3s, false);
        }

        public int days() {
            return (int) ChronoUnit.DAYS.between(start, end);
        }

        public int daysSharedWith(Span other) {
            Span shared = new Span(
                    start.isAfter(other.start) ? start : other.start, end.isBefore(other.end) ? end : other.end);
            return Math.max(0, shared.days());
        }

        public boolean contains(Span other) {
            return !start.isAfter(other.start) && !end.isBefore(other.end);
        }

        public boolean overlaps(Span other) {
            return start.isBefore(other.end) && other.start.isBefore(end);
        }
    }

    /** {@code sinceMs} is when these dates were first measured, which a correction does not change. */
    private record Reading(Span span, double valueM3s, long sinceMs) {}

    /** By the day after the last, then by the first. */
    private final NavigableMap<Span, Reading> readings =
            new TreeMap<>(Comparator.comparing(Span::end).thenComparing(Span::start));

    private final Map<Span, Double> means = new HashMap<>();
    private int longestDays;

    public void put(Span span, double valueM3s, long atMs) {
        Reading earlier = readings.get(span);
        // Adding zero turns -0.0 into 0.0, which a run's id would tell apart.
        readings.put(span, new Reading(span, valueM3s + 0.0, earlier == null ? atMs : earlier.sinceMs()));
        longestDays = Math.max(longestDays, span.days());
        means.keySet().removeIf(span::overlaps);
    }

    void withdraw(Span span) {
        readings.remove(span);
        means.keySet().removeIf(span::overlaps);
    }

    /** Whether this is the value that stands for its dates. */
    boolean holds(Measurement measurement) {
        Reading reading = readings.get(Span.of(measurement));
        return reading != null && reading.valueM3s() == measurement.valueM3s();
    }

    /** Whether a measurement reaches the span's last day, or a later one. */
    boolean reaches(Span span) {
        return !readings.isEmpty() && !readings.lastKey().end().isBefore(span.end());
    }

    /** The mean by days; NaN unless the hydro has the span. */
    double mean(Span span) {
        return reaches(span) ? means.computeIfAbsent(span, this::average) : Double.NaN;
    }

    /** When the hydro came to have the span; {@link Long#MAX_VALUE} if it does not. */
    long hasSinceMs(Span span) {
        if (Double.isNaN(mean(span))) {
            return Long.MAX_VALUE;
        }
        long[] measuredMs = Arrays.stream(byDay(span, Comparator.comparingLong(reading -> -reading.sinceMs())))
                .flatMap(Stream::ofNullable)
                .mapToLong(Reading::sinceMs)
                .sorted()
                .toArray();
        long reachedMs =
                endingFrom(span.end()).mapToLong(Reading::sinceMs).min().orElseThrow();
        return Math.max(measuredMs[daysNeeded(span) - 1], reachedMs);
    }

    /** The dates of the measurements that count on some day of the span. */
    Set<Span> counting(Span span) {
        return counted(span).stream().map(Reading::span).collect(Collectors.toSet());
    }

    /** For each day that has a value, that value's dates. Empty unless the hydro has the span. */
    public List<Span> sourceByDay(Span span) {
        return had(span).stream().map(Reading::span).toList();
    }

    private double average(Span span) {
        double[] values = had(span).stream().mapToDouble(Reading::valueM3s).toArray();
        return values.length == 0 ? Double.NaN : meanOfDays(values);
    }

    private List<Reading> had(Span span) {
        List<Reading> days = reaches(span) ? counted(span) : List.of();
        return days.size() < daysNeeded(span) ? List.of() : days;
    }

    public static double meanOfDays(double[] values) {
        int alike = 1;
        while (alike < values.length && values[alike] == values[0]) {
            alike++;
        }
        if (alike == values.length) {
            return values[0];
        }
        return Arrays.stream(values)
                .mapToObj(value -> new BigDecimal(value, TYPED))
                .reduce(BigDecimal.ZERO, BigDecimal::add)
                .divide(BigDecimal.valueOf(values.length), MathContext.DECIMAL128)
                .doubleValue();
    }

    /** One for each day that has any: the coarsest, and of two alike the one with the later dates. */
    private List<Reading> counted(Span span) {
        return Arrays.stream(byDay(
                        span, Comparator.comparingInt(reading -> reading.span().days())))
                .flatMap(Stream::ofNullable)
                .toList();
    }

    /** For each day, the last in this order of the readings that cover it. */
    private @Nullable Reading[] byDay(Span span, Comparator<Reading> order) {
        @Nullable Reading[] days = new Reading[span.days()];
        LocalDate latestEnd = span.end().plusDays(longestDays);
        endingFrom(span.start())
                .takeWhile(reading -> reading.span().end().isBefore(latestEnd))
                .filter(reading -> reading.span().overlaps(span))
                .sorted(order)
                .forEach(reading -> Arrays.fill(
                        days,
                        Math.max(0, new Span(span.start(), reading.span().start()).days()),
                        Math.min(
                                days.length,
                                new Span(span.start(), reading.span().end()).days()),
                        reading));
        return days;
    }

    private Stream<Reading> endingFrom(LocalDate end) {
        // A stream over a part of a tree map would first count that part.
        Iterator<Reading> later =
                readings.tailMap(new Span(LocalDate.MIN, end), true).values().iterator();
        return StreamSupport.stream(Spliterators.spliteratorUnknownSize(later, Spliterator.ORDERED), false);
    }

    private static int daysNeeded(Span span) {
        return (span.days() * PeriodAverager.RAW_COVERAGE_PERCENT + 99) / 100;
    }
}
