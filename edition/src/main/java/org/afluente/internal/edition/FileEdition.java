package org.afluente.internal.edition;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.afluente.internal.model.InputException;
import org.afluente.internal.model.input.Forecast;
import org.afluente.internal.model.input.Measurement;
import org.jspecify.annotations.Nullable;

/**
 * The edition that rows of files call for.
 *
 * @param awaited the hydros that its first stage waits for
 * @param unused the places of the rows that it takes nothing from
 */
public record FileEdition(Edition edition, List<Integer> awaited, Map<Unused, List<String>> unused) {
    /** Refuses the first row that is wrong. */
    public static FileEdition of(
            RollingCase rolling,
            List<Measurement.Row> rows,
            Forecast forecast,
            @Nullable LocalDate through,
            boolean refit,
            int threads) {
        Measurements measurements = take(rolling, rows, through);
        if (measurements.isOver()) {
            throw new InputException(
                    "--horizon fixed",
                    "every stage is closed, through " + measurements.through().orElseThrow(),
                    "Let the horizon move, or give the case more stages.");
        }
        RollingCase used = refit ? Refit.of(rolling, measurements, threads) : rolling;
        Edition edition = used.edition(used.known(measurements), forecast);
        if (!edition.forecast().flaws().isEmpty()) {
            throw edition.forecast().flaws().get(0).refusal();
        }
        Map<Unused, List<String>> unused = unused(used, measurements, rows);
        unused.putAll(edition.forecast().unused());
        return new FileEdition(edition, measurements.awaited(), unused);
    }

    private static Measurements take(RollingCase rolling, List<Measurement.Row> rows, @Nullable LocalDate through) {
        rows.forEach(row -> rolling.judge().of(row.measurement()).ifPresent(fault -> refuse(row, fault)));
        Measurements measurements = rolling.newMeasurements();
        Optional.ofNullable(through).ifPresent(measurements::closeThrough);
        measurements
                .admit(rows, Measurement.Row::measurement, row -> measurements.put(row.measurement(), 0))
                .forEach(row -> refuse(row, measurements.tooFarAhead(row.measurement())));
        return measurements;
    }

    private static void refuse(Measurement.Row row, Fault fault) {
        throw new InputException(row.place(), fault.problem(), fault.fix());
    }

    private static Map<Unused, List<String>> unused(
            RollingCase rolling, Measurements measurements, List<Measurement.Row> rows) {
        List<Gauge.Span> spans = rolling.spans(measurements);
        Map<Gauge, Set<Gauge.Span>> usedByGauge = new HashMap<>();
        Map<Unused, List<String>> unused = new EnumMap<>(Unused.class);
        for (Measurement.Row row : rows) {
            Gauge gauge = measurements.gauge(row.measurement().hydroId());
            Set<Gauge.Span> used = usedByGauge.computeIfAbsent(
                    gauge,
                    own -> spans.stream()
                            .filter(span -> !Double.isNaN(own.mean(span)))
                            .flatMap(span -> own.counting(span).stream())
                            .collect(Collectors.toSet()));
            if (!gauge.holds(row.measurement()) || !used.contains(Gauge.Span.of(row.measurement()))) {
                unused.computeIfAbsent(reason(rolling, measurements, row.measurement()), reason -> new ArrayList<>())
                        .add(row.place());
            }
        }
        return unused;
    }

    private static Unused reason(RollingCase rolling, Measurements measurements, Measurement measurement) {
        Gauge gauge = measurements.gauge(measurement.hydroId());
        Gauge.Span span = Gauge.Span.of(measurement);
        if (!gauge.holds(measurement)) {
            return Unused.REPLACED;
        }
        if (!measurement.start().isBefore(measurements.openStart())) {
            return Unused.OPEN;
        }
        if (rolling.isBeforeLags(measurement)) {
            return Unused.BEFORE_LAGS;
        }
        return gauge.counting(span).contains(span) ? Unused.TOO_FEW_DAYS : Unused.COVERED;
    }
}
