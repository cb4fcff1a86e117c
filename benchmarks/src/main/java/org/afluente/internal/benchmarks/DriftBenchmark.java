package org.afluente.internal.benchmarks;

import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.afluente.internal.casefile.CaseReader;
import org.afluente.internal.edition.Drift;
import org.afluente.internal.edition.Edition;
import org.afluente.internal.edition.HorizonRule;
import org.afluente.internal.edition.Measurements;
import org.afluente.internal.edition.PastStage;
import org.afluente.internal.edition.RollingCase;
import org.afluente.internal.fit.Fit;
import org.afluente.internal.model.input.CaseData;
import org.afluente.internal.model.input.FlowSeries;
import org.afluente.internal.model.input.Forecast;
import org.afluente.internal.model.input.InflowData;
import org.afluente.internal.model.input.Measurement;
import org.afluente.internal.model.input.RunOptions;
import org.afluente.internal.model.input.SamplingMethod;
import org.afluente.internal.model.input.Stage;
import org.afluente.internal.model.law.NoiseLaw;

/** How often Brazil's record, replayed month by month, is warned of or refused. */
final class DriftBenchmark {
    private static final int LAST_YEAR_FITTED = 2000;

    private DriftBenchmark() {}

    static void run() {
        Measure.brazil().ifPresent(brazil -> {
            for (NoiseLaw law : NoiseLaw.values()) {
                CaseData data =
                        CaseReader.read(brazil, Map.of("estimation.noise", law.label(), "simulation.enabled", "false"));
                replay(data, law.label() + ", all fitted", 1932, Integer.MAX_VALUE);
                replay(data, law.label() + ", fitted to " + LAST_YEAR_FITTED, LAST_YEAR_FITTED + 1, LAST_YEAR_FITTED);
            }
        });
    }

    private static void replay(CaseData data, String name, int firstYear, int lastYearFitted) {
        LocalDate start = LocalDate.of(firstYear, 1, 1);
        RollingCase rolling = new RollingCase(
                Fit.prepare(
                        startingOn(start, lastYearFitted, data),
                        RunOptions.NONE,
                        RunOptions.Names.PLAIN,
                        Studies.THREADS),
                HorizonRule.MOVING,
                Studies.THREADS);
        List<Measurement> record =
                months(data).filter(each -> !each.start().isBefore(start)).toList();
        long refused = record.stream()
                .filter(each -> rolling.judge().of(each).isPresent())
                .count();
        Measurements measurements = rolling.newMeasurements();
        measurements.admit(record, each -> each, each -> measurements.put(each, 0));
        Edition last = rolling.edition(rolling.known(measurements), Forecast.NONE);

        int months = last.past().size();
        Map<String, Integer> fired = new TreeMap<>();
        for (int month = 1; month <= months; month++) {
            List<PastStage> past = last.past().subList(Math.max(0, month - Drift.STAGES), month);
            Drift drift = rolling.drift(past);
            String newest = past.get(past.size() - 1).stage().start().toString();
            fired.merge("any", drift.isBeyondChance() ? 1 : 0, Integer::sum);
            drift.warnings().stream()
                    .filter(warning ->
                            warning.hydroId() == null || warning.message().contains(newest))
                    .forEach(warning -> fired.merge(warning.code(), 1, Integer::sum));
        }
        Row.once(
                        "Drift, " + name + ", refused in " + months + " months / all",
                        (double) refused,
                        record.size(),
                        "values")
                .print();
        fired.forEach((code, count) -> System.out.printf("    %s: %d (%.1f%%)%n", code, count, 100.0 * count / months));
        List<Measurement> slipped = record.stream()
                .filter(each -> each.valueM3s() > 0)
                .map(each -> new Measurement(each.hydroId(), each.start(), each.end(), each.valueM3s() / 1000, false))
                .toList();
        slipped.forEach(each -> measurements.put(each, 0));
        System.out.printf(
                "    low-measurement: %,d of the values; %,d with the %,d positive ones divided by 1,000%n",
                low(last), low(rolling.edition(rolling.known(measurements), Forecast.NONE)), slipped.size());
    }

    private static long low(Edition edition) {
        return edition.warnings().stream()
                .filter(warning -> warning.code().equals("low-measurement"))
                .count();
    }

    /** The whole of a monthly history. */
    static Stream<Measurement> months(CaseData data) {
        return data.inflows().history().stream()
                .flatMap(series -> IntStream.range(0, series.startDays().length)
                        .filter(row -> !Double.isNaN(series.valuesM3s()[row]))
                        .mapToObj(row -> {
                            LocalDate start = LocalDate.ofEpochDay(series.startDays()[row]);
                            return new Measurement(
                                    series.hydroId(), start, start.plusMonths(1), series.valuesM3s()[row], false);
                        }));
    }

    /** A study of one year, whose lags come from the history. */
    private static CaseData startingOn(LocalDate start, int lastYearFitted, CaseData data) {
        List<Stage> stages = IntStream.range(0, 12)
                .mapToObj(id ->
                        new Stage(id, start.plusMonths(id), start.plusMonths(id + 1L), id, 1, SamplingMethod.SAA, 1))
                .toList();
        List<FlowSeries> history = data.inflows().history().stream()
                .map(series -> {
                    int rows = (int) Arrays.stream(series.startDays())
                            .filter(day -> LocalDate.ofEpochDay(day).getYear() <= lastYearFitted)
                            .count();
                    return new FlowSeries(
                            series.hydroId(),
                            Arrays.copyOf(series.startDays(), rows),
                            null,
                            Arrays.copyOf(series.valuesM3s(), rows));
                })
                .toList();
        return new CaseData(
                data.reading(),
                data.settings(),
                new CaseData.Calendar(stages, List.of(), data.calendar().seasons()),
                data.classes(),
                new InflowData(null, List.of(), history, new TreeMap<>(), List.of()),
                null,
                null);
    }
}
