package org.afluente.internal.edition;

import java.time.LocalDate;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import org.afluente.internal.model.input.Measurement;
import org.afluente.internal.model.run.EntityModel;

/** The measurements of a study that were taken, and the stages that they close. A closed stage stays closed. For one thread. */
public final class Measurements {
    private final Continuation stages;
    private final List<EntityModel> hydros;
    private final Map<Integer, Gauge> gauges = new LinkedHashMap<>();
    private int closed;

    Measurements(Continuation stages, List<EntityModel> hydros) {
        this.stages = stages;
        this.hydros = hydros;
        hydros.forEach(hydro -> gauges.put(hydro.entity().id(), new Gauge()));
    }

    /** For one that the {@link Judge} has passed. It closes nothing until {@link #admit} is called. */
    public void put(Measurement measurement, long atMs) {
        gauge(measurement.hydroId()).put(Gauge.Span.of(measurement), measurement.valueM3s(), atMs);
    }

    public void withdraw(Measurement measurement) {
        gauge(measurement.hydroId()).withdraw(Gauge.Span.of(measurement));
    }

    /**
     * Hands to {@code take} those that start within a year of the first open stage, closes what they complete, and goes on
     * while that brings others within reach. So their order does not matter. Returns those that are too far ahead.
     */
    public <T> List<T> admit(List<T> arrivals, Function<T, Measurement> measurement, Consumer<T> take) {
        List<T> waiting = arrivals;
        while (true) {
            int before = closed;
            LocalDate latest = openStart().plusYears(1);
            Map<Boolean, List<T>> byLateness = waiting.stream()
                    .collect(Collectors.partitioningBy(
                            each -> measurement.apply(each).start().isAfter(latest)));
            byLateness.getOrDefault(false, List.of()).forEach(take);
            waiting = byLateness.getOrDefault(true, List.of());
            closeWhile(this::isComplete);
            if (closed == before) {
                return waiting;
            }
        }
    }

    /** The fault of one that {@link #admit} has returned. */
    public Fault tooFarAhead(Measurement measurement) {
        return Fault.Code.TOO_FAR_AHEAD.because(
                measurement.start() + " is over a year past the first open stage, which starts on " + openStart(),
                "Correct the date, or give the earlier stages first.");
    }

    /** Closes the stages whose last day is no later than this. */
    public void closeThrough(LocalDate day) {
        closeWhile(position -> !stages.stage(position).end().minusDays(1).isAfter(day));
    }

    /** Closes the stages up to the last that half of the hydros have had since this time, or longer. */
    public void closeHalfMeasured(long sinceMs) {
        for (int position = closed; stages.has(position) && isReached(position); position++) {
            Gauge.Span span = Gauge.Span.of(stages.stage(position));
            List<Integer> needed = takingNoise(position);
            long having = needed.stream()
                    .filter(id -> gauge(id).hasSinceMs(span) <= sinceMs)
                    .count();
            if (having > 0 && 2 * having >= needed.size()) {
                closed = position + 1;
            }
        }
        closeWhile(this::isComplete);
    }

    /** How many stages are closed. */
    public int closed() {
        return closed;
    }

    /** Whether a fixed horizon has no stage left. */
    public boolean isOver() {
        return !stages.has(closed);
    }

    /** The last day of the last closed stage. */
    public Optional<LocalDate> through() {
        return closed == 0
                ? Optional.empty()
                : Optional.of(stages.stage(closed - 1).end().minusDays(1));
    }

    /** The first day that is not closed. */
    public LocalDate openStart() {
        return closed == 0 ? stages.stage(0).start() : stages.stage(closed - 1).end();
    }

    /** The ids of the hydros that the first open stage waits for, ascending. */
    public List<Integer> awaited() {
        return isOver() ? List.of() : lacking(closed);
    }

    /** Those of {@link #awaited} that are late, as some other hydro has the stage. */
    public List<Integer> overdue() {
        List<Integer> awaited = awaited();
        return isOver() || awaited.size() == takingNoise(closed).size() ? List.of() : awaited;
    }

    Gauge gauge(int hydroId) {
        return Objects.requireNonNull(gauges.get(hydroId));
    }

    /** By hydro; NaN where one does not have the span. */
    double[] means(Gauge.Span span) {
        return gauges.values().stream().mapToDouble(gauge -> gauge.mean(span)).toArray();
    }

    private void closeWhile(IntPredicate closes) {
        while (stages.has(closed) && closes.test(closed)) {
            closed++;
        }
    }

    /** A stage at which no hydro takes noise waits for nobody, but must not close before it is over. */
    private boolean isComplete(int position) {
        return isReached(position) && lacking(position).isEmpty();
    }

    private boolean isReached(int position) {
        Gauge.Span span = Gauge.Span.of(stages.stage(position));
        return gauges.values().stream().anyMatch(gauge -> gauge.reaches(span));
    }

    private List<Integer> lacking(int position) {
        Gauge.Span span = Gauge.Span.of(stages.stage(position));
        return takingNoise(position).stream()
                .filter(id -> Double.isNaN(gauge(id).mean(span)))
                .toList();
    }

    private List<Integer> takingNoise(int position) {
        int template = stages.template(position);
        return hydros.stream()
                .filter(hydro -> !hydro.dynamics().isDeterministic(template))
                .map(hydro -> hydro.entity().id())
                .sorted()
                .toList();
    }
}
