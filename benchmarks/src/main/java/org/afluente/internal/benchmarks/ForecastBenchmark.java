package org.afluente.internal.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.afluente.internal.casefile.CaseReader;
import org.afluente.internal.model.input.CaseData;
import org.afluente.internal.model.input.Forecast;
import org.afluente.internal.model.input.Measurement;

/** What a forecast of 51 members, 12 stages and all of Brazil's hydros adds to an edition. The members are years on record. */
final class ForecastBenchmark {
    private static final int MEMBERS = 51;
    private static final int STAGES = 12;
    private static final Target TARGET = Target.atMost(1.2);

    private final Map<LocalDate, List<Measurement>> record;

    private ForecastBenchmark(CaseData data) {
        record = DriftBenchmark.months(data).collect(Collectors.groupingBy(Measurement::start));
    }

    static void run() throws Exception {
        Optional<Path> brazil = Measure.brazil();
        if (brazil.isPresent()) {
            CaseData data = CaseReader.read(brazil.get(), Map.of());
            ForecastBenchmark benchmark = new ForecastBenchmark(data);
            benchmark.fromFiles(brazil.get(), data.stages().get(0).start());
            new EditionBenchmark(brazil.get()).withAndWithout(benchmark::from, TARGET);
        }
    }

    /** Whole commands, which also start a JVM, read the case and fit it. The edition is that after one closed stage. */
    private void fromFiles(Path brazil, LocalDate start) throws Exception {
        try (Scratch scratch = new Scratch()) {
            String study = brazil.toString();
            String through = start.plusMonths(1).minusDays(1).toString();
            String later = write(from(start.plusMonths(1)), scratch);
            String first = write(from(start), scratch);
            Trial trial = new Trial(1, Duration.ofMinutes(2));
            trial.ratio(
                            "generate an edition, with a forecast / without",
                            trial.add(
                                    () -> CommandBenchmarks.generate(study, "--through", through, "--forecast", later)),
                            trial.add(() -> CommandBenchmarks.generate(study, "--through", through)),
                            "s",
                            TARGET)
                    .ratio(
                            "generate with a forecast / the case's own run",
                            trial.add(() -> CommandBenchmarks.generate(study, "--forecast", first)),
                            trial.add(() -> CommandBenchmarks.generate(study)),
                            "s",
                            Target.NONE)
                    .print();
        }
    }

    private static String write(Forecast forecast, Scratch scratch) throws IOException {
        List<String> rows = new ArrayList<>(List.of("member,hydro_id,date,value_m3s"));
        for (int member = 0; member < MEMBERS; member++) {
            for (Forecast.Entry entry : forecast.entries()) {
                rows.add(member + "," + entry.hydroId() + "," + entry.start() + "," + entry.valuesM3s()[member]);
            }
        }
        return Files.write(Files.createDirectories(scratch.next()).resolve("forecast.csv"), rows)
                .toString();
    }

    private Forecast from(LocalDate start) {
        List<Forecast.Entry> entries = new ArrayList<>();
        for (int stage = 0; stage < STAGES; stage++) {
            LocalDate month = start.plusMonths(stage);
            List<List<Measurement>> years = IntStream.range(0, MEMBERS)
                    .mapToObj(member -> Objects.requireNonNull(record.get(month.minusYears(30L + member))))
                    .toList();
            IntStream.range(0, years.get(0).size())
                    .forEach(hydro -> entries.add(new Forecast.Entry(
                            years.get(0).get(hydro).hydroId(),
                            month,
                            month.plusMonths(1),
                            years.stream()
                                    .mapToDouble(year -> year.get(hydro).valueM3s())
                                    .toArray(),
                            member -> "member " + member)));
        }
        return new Forecast(
                IntStream.range(0, MEMBERS).mapToObj(Integer::toString).toList(), entries);
    }
}
