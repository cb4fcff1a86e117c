package org.afluente.internal.benchmarks;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Callable;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.afluente.avro.RollerKey;
import org.afluente.avro.RollerValue;
import org.afluente.internal.casefile.CaseReader;
import org.afluente.internal.edition.HorizonRule;
import org.afluente.internal.edition.Measurements;
import org.afluente.internal.edition.RollingCase;
import org.afluente.internal.fit.Fit;
import org.afluente.internal.model.EntityClass;
import org.afluente.internal.model.input.CaseData;
import org.afluente.internal.model.input.Forecast;
import org.afluente.internal.model.input.Measurement;
import org.afluente.internal.model.input.RunOptions;
import org.afluente.internal.producer.Freed;
import org.afluente.internal.producer.PublishOptions;
import org.afluente.internal.producer.Publisher;
import org.afluente.internal.producer.RunEraser;
import org.afluente.internal.runstore.kafka.ClusterClients;
import org.afluente.internal.runstore.study.ForecastSender;
import org.afluente.internal.runstore.study.LatestValues;
import org.afluente.internal.runstore.study.ListedEdition;
import org.afluente.internal.runstore.study.MeasurementSender;
import org.afluente.internal.schemas.kafka.ClusterSettings;
import org.afluente.internal.schemas.kafka.KafkaErrors;
import org.afluente.internal.schemas.kafka.Topic;
import org.afluente.internal.service.ClusterSession;
import org.afluente.internal.service.Service;
import org.afluente.internal.service.roller.RollOptions;
import org.afluente.internal.service.roller.RollerLog;
import org.afluente.internal.study.Study;

/** Brazil's study, rolled for ten years with three editions kept, on the inflows of ten years of its record. */
final class EditionBenchmark implements RollerLog.Listener {
    static final int EDITIONS = Integer.getInteger("afluente.editions", 120);
    private static final int KEEP = 3;
    private static final int YEARS_BACK = 20;
    private static final int STRETCH = 20;
    /** For the broker to compact and remove what a deletion has left. */
    private static final Duration CLEANING = Duration.ofSeconds(4);

    private final RollingCase rolling;
    private final Map<LocalDate, List<Measurement>> record;
    private final BlockingQueue<ListedEdition> listed = new LinkedBlockingQueue<>();

    private volatile List<Integer> awaitedNow = List.of();

    EditionBenchmark(Path brazil) {
        CaseData data = CaseReader.read(brazil, Map.of());
        rolling = new RollingCase(
                Fit.prepare(data, RunOptions.NONE, RunOptions.Names.PLAIN, Studies.THREADS),
                HorizonRule.MOVING,
                Studies.THREADS);
        record = DriftBenchmark.months(data)
                .map(old -> new Measurement(
                        old.hydroId(),
                        old.start().plusYears(YEARS_BACK),
                        old.end().plusYears(YEARS_BACK),
                        old.valueM3s(),
                        true))
                .filter(moved -> !moved.start().isBefore(data.stages().get(0).start()))
                .collect(Collectors.groupingBy(Measurement::start));
    }

    static void run() throws Exception {
        Optional<Path> brazil = Measure.brazil();
        if (brazil.isPresent()) {
            EditionBenchmark benchmark = new EditionBenchmark(brazil.get());
            benchmark.besidePublish();
            benchmark.overTheYears();
        }
    }

    /** The baseline has its study made, its clients open and its topology running, and its earlier runs deleted. */
    private void besidePublish() throws Exception {
        try (Cluster cluster = Cluster.forDeletingRuns();
                Rolling roller = new Rolling(cluster);
                ClusterSession session = new ClusterSession(cluster.newPrefix(), cluster.newFolder(), null, false);
                ClusterClients clients = new ClusterClients(session.settings())) {
            session.startTopology(this::warning);
            Measurements measurements = rolling.newMeasurements();
            List<String> published = new ArrayList<>();
            List<String> rolled = new ArrayList<>();
            Callable<Double> publish = () -> {
                measurements.admit(month(measurements.openStart()), each -> each, each -> measurements.put(each, 0));
                Study study = rolling.edition(rolling.known(measurements), Forecast.NONE)
                        .study();
                published.add(study.description().id());
                double seconds =
                        Measure.seconds(() -> Publisher.publish(clients, study, PublishOptions.whole(Studies.THREADS)));
                Freed unused = new RunEraser(clients, study.description().id()).erase();
                KafkaErrors.pause(CLEANING);
                return seconds;
            };
            Callable<Double> edition = () -> {
                double seconds = roller.next();
                rolled.add(roller.newest.run());
                KafkaErrors.pause(CLEANING);
                return seconds;
            };
            Trial trial = new Trial(3, Duration.ofMinutes(2));
            List<Row> rows = trial.ratio(
                            "Measurement to edition / warm publish",
                            trial.add(edition),
                            trial.add(publish),
                            "s",
                            Target.atMost(1.3))
                    .run();
            Measure.require(published.equals(rolled), "the baseline has other runs");
            rows.forEach(Row::print);
        }
    }

    /** An edition that a forecast calls for, beside one that a measurement calls for while there is no forecast. */
    void withAndWithout(Function<LocalDate, Forecast> forecastFrom, Target target) throws Exception {
        try (Cluster cluster = Cluster.forDeletingRuns();
                Rolling roller = new Rolling(cluster)) {
            Callable<Double> with = () -> {
                Forecast forecast =
                        forecastFrom.apply(LocalDate.parse(roller.newest.key().getStartDate()));
                double seconds = roller.after(() -> ForecastSender.send(roller.clients, rolling.name(), forecast));
                Measure.require(roller.newest.value().getForecast() != null, "the edition follows no forecast");
                roller.after(() -> ForecastSender.send(roller.clients, rolling.name(), Forecast.NONE));
                KafkaErrors.pause(CLEANING);
                return seconds;
            };
            Callable<Double> without = () -> {
                double seconds = roller.next();
                KafkaErrors.pause(CLEANING);
                return seconds;
            };
            Trial trial = new Trial();
            trial.ratio(
                            "Forecast to edition / measurement to edition",
                            trial.add(with),
                            trial.add(without),
                            "s",
                            target)
                    .print();
        }
    }

    private void overTheYears() throws Exception {
        int stretches = EDITIONS / STRETCH;
        double[] seconds = new double[stretches];
        double[] heap = new double[stretches];
        double[] disk = new double[stretches];
        try (Cluster cluster = Cluster.forDeletingRuns();
                Rolling roller = new Rolling(cluster)) {
            for (int stretch = 0; stretch < stretches; stretch++) {
                double[] times = new double[STRETCH];
                for (int edition = 0; edition < STRETCH; edition++) {
                    times[edition] = roller.next();
                }
                KafkaErrors.pause(CLEANING);
                seconds[stretch] = new Rounds(times).median().value();
                heap[stretch] = Measure.liveHeapMb();
                disk[stretch] = megabytes(cluster.data) + megabytes(roller.state);
            }
        }
        level("Time for an edition", seconds, "s");
        level("Live heap", heap, "MB");
        level("Disk", disk, "MB");
    }

    private static void level(String what, double[] byStretch, String unit) {
        Row.once(
                        what + " after " + EDITIONS + " editions / " + STRETCH,
                        byStretch[byStretch.length - 1],
                        byStretch[0],
                        unit)
                .print();
        System.out.println("    After each " + STRETCH + ": "
                + Arrays.stream(byStretch)
                        .mapToObj(value -> String.format("%.2f", value))
                        .toList());
    }

    private static double megabytes(Path folder) throws IOException, InterruptedException {
        return Double.parseDouble(
                        Measure.command(Map.of(), "sh", "-c", "du -sk \"$0\" 2>/dev/null || true", folder.toString())
                                .get(0))
                / 1024;
    }

    List<Integer> hydroIds() {
        return rolling.own().study().description().entities(EntityClass.INFLOW).stream()
                .map(hydro -> hydro.entity().id())
                .toList();
    }

    private List<Measurement> month(LocalDate start) {
        return Objects.requireNonNull(record.get(start));
    }

    /** A service that runs the roller and its topology, and a feed. */
    final class Rolling implements AutoCloseable {
        final ClusterSettings settings;
        final Path state;
        ListedEdition newest;
        private final Service service = new Service(null);
        private final ClusterClients clients;
        private final MeasurementSender sender;
        private final LatestValues<RollerKey, RollerValue> ledgers;

        Rolling(Cluster cluster) throws InterruptedException {
            settings = cluster.newPrefix();
            state = cluster.newFolder();
            service.start(new ClusterSession(settings, state, null, false), null);
            service.roll(rolling, new RollOptions(null, KEEP, false, Studies.THREADS), EditionBenchmark.this, true);
            newest = listed.take();
            clients = new ClusterClients(settings);
            sender = new MeasurementSender(clients);
            ledgers = new LatestValues<>(clients, Topic.ROLLERS, key -> true);
        }

        /** From sending the measurement that closes a stage until the edition is committed. */
        double next() throws Exception {
            List<Measurement> month = month(LocalDate.parse(newest.key().getStartDate()));
            List<Integer> awaited = awaitedNow;
            Measurement last = month.stream()
                    .filter(each -> each.hydroId() == awaited.get(0))
                    .findFirst()
                    .orElseThrow();
            sender.send(
                    rolling.name(),
                    month.stream().filter(each -> !each.equals(last)).toList());
            return after(() -> sender.send(rolling.name(), List.of(last)));
        }

        /** From the start of {@code sending} until its edition is committed. Returns once the oldest is deleted. */
        double after(Measure.Work sending) throws Exception {
            double seconds = Measure.seconds(() -> {
                sending.run();
                newest = Objects.requireNonNull(listed.poll(2, TimeUnit.MINUTES), "no edition came");
            });
            ledgers.refresh();
            while (ledgers.values().values().iterator().next().getOwned().size() > KEEP) {
                ledgers.poll();
            }
            return seconds;
        }

        @Override
        public void close() {
            try (service;
                    clients;
                    sender) {
                ledgers.close();
            }
        }
    }

    @Override
    public void edition(ListedEdition edition, boolean isNew, List<Integer> awaited) {
        awaitedNow = awaited;
        listed.add(edition);
    }

    @Override
    public void ended(String study, LocalDate through) {
        throw new IllegalStateException("a moving horizon has no end");
    }

    /** The record's floods are warned of, and are not what is measured here. */
    @Override
    public void warning(String line) {}
}
