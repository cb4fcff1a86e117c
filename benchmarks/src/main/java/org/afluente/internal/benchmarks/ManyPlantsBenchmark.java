package org.afluente.internal.benchmarks;

import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDate;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.afluente.internal.casefile.CaseReader;
import org.afluente.internal.export.ExportRequest;
import org.afluente.internal.export.RunExporter;
import org.afluente.internal.fit.Fit;
import org.afluente.internal.model.input.CaseData;
import org.afluente.internal.model.input.FactorForm;
import org.afluente.internal.model.input.FlowSeries;
import org.afluente.internal.model.input.RunOptions;
import org.afluente.internal.producer.PublishOptions;
import org.afluente.internal.producer.Publisher;
import org.afluente.internal.schemas.kafka.ClusterSettings;
import org.afluente.internal.schemas.kafka.Topic;
import org.afluente.internal.study.OfflineRun;
import org.afluente.internal.study.Study;
import org.afluente.internal.tables.output.TableFormat;

/** A continental system with a thin factor: beside the full factor, and beside a tenth of the plants. */
final class ManyPlantsBenchmark {
    static final int PLANTS = 1600;
    private static final int PASSES = 576;
    private static final String THIN = FactorForm.KEY + "=thin";

    /** The topics whose records are vectors, and so the same size under either factor. */
    private static final List<Topic<?, ?>> VECTORS = List.of(Topic.OPENINGS, Topic.FORWARD);

    private final Map<FactorForm, Study> fitted = new EnumMap<>(FactorForm.class);

    private ManyPlantsBenchmark() {}

    static void run() throws Exception {
        new ManyPlantsBenchmark().besideTheFullFactor();
        besideATenth();
    }

    private void besideTheFullFactor() throws Exception {
        Trial fits = new Trial(1, Duration.ofMinutes(2));
        fits.ratio(
                        "1,600 plants, fit: full / thin",
                        fits.add(() -> fit(FactorForm.FULL)),
                        fits.add(() -> fit(FactorForm.THIN)),
                        "s",
                        Target.atLeast(8))
                .print();

        Study full = Objects.requireNonNull(fitted.get(FactorForm.FULL));
        Study thin = Objects.requireNonNull(fitted.get(FactorForm.THIN));
        Trial draws = new Trial();
        draws.ratio(
                        "1,600 plants, noise on two threads: thin / full",
                        draws.add(() -> NoiseBenchmark.rate(thin, Studies.THREADS)),
                        draws.add(() -> NoiseBenchmark.rate(full, Studies.THREADS)),
                        "vectors/s",
                        Target.atLeast(12))
                .print();

        try (Cluster cluster = Cluster.forErasingTopics()) {
            Row.exact(
                            "1,600 plants, bytes besides vectors: full / thin",
                            megabytes(cluster, full),
                            megabytes(cluster, thin),
                            "MB",
                            Target.atLeast(8))
                    .print();
        }
    }

    private double fit(FactorForm form) throws Exception {
        fitted.remove(form);
        CaseData data = Studies.recorded(PLANTS, PASSES, form);
        return Measure.seconds(() -> fitted.put(form, Fit.study(data, RunOptions.NONE, Studies.THREADS)));
    }

    /** Of the keys and values that publishing leaves on all the other topics. */
    private static double megabytes(Cluster cluster, Study study) {
        ClusterSettings settings = cluster.newPrefix();
        Publisher.publish(settings, study, PublishOptions.whole(Studies.THREADS));
        long[] bytes = {0};
        for (Topic<?, ?> topic : Topic.ALL) {
            if (!VECTORS.contains(topic)) {
                Cluster.readAll(
                        settings,
                        topic,
                        record -> bytes[0] += record.serializedKeySize() + record.serializedValueSize());
            }
        }
        Cluster.erase(settings);
        return (double) bytes[0] / 1e6;
    }

    private static void besideATenth() throws Exception {
        try (Scratch scratch = new Scratch()) {
            Path many = init(PLANTS, scratch);
            Path few = init(PLANTS / 10, scratch);
            Trial trial = new Trial(1, Duration.ofMinutes(1));
            trial.ratio(
                            "generate, thin: time, 1,600 plants / 160",
                            trial.add(() -> CommandBenchmarks.generate(many.toString(), "--set", THIN)),
                            trial.add(() -> CommandBenchmarks.generate(few.toString(), "--set", THIN)),
                            "s",
                            Target.atMost(12))
                    .ratio(
                            "generate, thin: peak live heap, 1,600 plants / 160",
                            trial.add(() -> heap(many)),
                            trial.add(() -> heap(few)),
                            "MB",
                            Target.atMost(12))
                    .print();
        }
    }

    private static Path init(int plants, Scratch scratch) throws Exception {
        Path record = scratch.next();
        try (Writer out = Files.newBufferedWriter(record)) {
            out.write("hydro_id,date,value_m3s\n");
            for (FlowSeries series : Studies.history(plants)) {
                for (int month = 0; month < series.valuesM3s().length; month++) {
                    out.write(series.hydroId() + "," + LocalDate.ofEpochDay(series.startDays()[month]) + ","
                            + series.valuesM3s()[month] + "\n");
                }
            }
        }
        Path study = scratch.next();
        Measure.command(
                Map.of(),
                CommandBenchmarks.LAUNCHER,
                "init",
                study.toString(),
                "--history",
                record.toString(),
                "--stages=120");
        return study;
    }

    /** What {@code generate} does, in this JVM, less what was live before. */
    private static double heap(Path study) throws Exception {
        try (Scratch scratch = new Scratch()) {
            ExportRequest request =
                    new ExportRequest(scratch.next(), TableFormat.PARQUET, Set.of(), List.of(), Studies.THREADS);
            double before = Measure.liveHeapMb();
            return Measure.peakLiveHeapMb(() -> {
                        Study fitted = Fit.study(
                                CaseReader.read(study, Map.of(FactorForm.KEY, "thin")),
                                RunOptions.NONE,
                                Studies.THREADS);
                        RunExporter.export(new OfflineRun(fitted, Studies.THREADS), request, records -> {});
                    })
                    - before;
        }
    }
}
