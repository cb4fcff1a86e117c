package org.afluente.internal.benchmarks;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.afluente.internal.embedded.Loopback;
import org.afluente.internal.schemas.kafka.KafkaErrors;
import org.afluente.internal.service.Service;
import org.afluente.internal.service.web.LivePage;

/** The live page on Brazil's study. The pages' own requests are made from this process, and so count against it. */
final class PageBenchmark {
    private static final int PAGES = 50;
    private static final int OPENINGS = 200;
    private static final List<String> VIEWS = List.of("studies", "outlook", "surprise", "history", "problems");
    private static final Duration SETTLING = Duration.ofSeconds(2);

    private final EditionBenchmark editions;
    private final List<Integer> hydros;
    private final String query;
    private final List<Double> delays = new ArrayList<>();

    private PageBenchmark(Path brazil) {
        editions = new EditionBenchmark(brazil);
        hydros = editions.hydroIds();
        query = "study=" + brazil.getFileName() + "&hydro=";
    }

    static void run() throws Exception {
        Optional<Path> brazil = Measure.brazil();
        if (brazil.isPresent()) {
            System.setProperty("http.maxConnections", Integer.toString(PAGES));
            new PageBenchmark(brazil.get()).measure();
        }
    }

    private void measure() throws Exception {
        try (Cluster cluster = Cluster.forDeletingRuns();
                EditionBenchmark.Rolling one = editions.new Rolling(cluster);
                EditionBenchmark.Rolling many = editions.new Rolling(cluster)) {
            for (int made = 1; made < EditionBenchmark.EDITIONS; made++) {
                double unused = many.next();
            }
            try (Served first = new Served(one);
                    Served later = new Served(many)) {
                Trial trial = new Trial();
                trial.ratio(
                                "Opening a study among " + EditionBenchmark.EDITIONS + " editions / one",
                                trial.add(later::openingMs),
                                trial.add(first::openingMs),
                                "ms",
                                Target.atMost(2))
                        .print();
            }

            Callable<Double> unwatched = () -> {
                KafkaErrors.pause(SETTLING);
                return many.next();
            };
            Trial trial = new Trial();
            trial.ratio(
                            "An edition, with " + PAGES + " pages open / no page served",
                            trial.add(() -> watched(many)),
                            trial.add(unwatched),
                            "s",
                            Target.atMost(1.1))
                    .figure(
                            "From an edition until all those pages have it",
                            () -> Rounds.of(delays),
                            "s",
                            Target.atMost(2))
                    .print();
        }
    }

    private double watched(EditionBenchmark.Rolling roller) throws Exception {
        ScheduledExecutorService browsers = Executors.newScheduledThreadPool(PAGES);
        try (Served served = new Served(roller)) {
            List<Visitor> visitors = new ArrayList<>();
            List<Future<?>> polling = new ArrayList<>();
            for (int page = 0; page < PAGES; page++) {
                Visitor visitor =
                        new Visitor(served.page.url(), VIEWS.get(page % VIEWS.size()), query + hydros.get(page));
                visitors.add(visitor);
                polling.add(browsers.scheduleWithFixedDelay(
                        visitor::poll, page * Visitor.POLL_MS / PAGES, Visitor.POLL_MS, TimeUnit.MILLISECONDS));
            }
            KafkaErrors.pause(SETTLING);
            double seconds = roller.next();
            while (!visitors.stream().allMatch(visitor -> visitor.shows(roller.newest.run()))) {
                Measure.require(polling.stream().noneMatch(Future::isDone), "a page has failed");
                Thread.sleep(10);
            }
            delays.add(visitors.stream()
                            .mapToLong(visitor -> visitor.changedAtMs()
                                    - roller.newest.value().getPublishedAtMs())
                            .max()
                            .orElseThrow()
                    / 1e3);
            return seconds;
        } finally {
            browsers.shutdownNow();
        }
    }

    /** A server of the page that has read the topics. */
    private final class Served implements AutoCloseable {
        final LivePage page = new LivePage(
                new LivePage.Options(new Service.Address(Loopback.HOST, 0, "port"), List.of(), ""), Optional::empty);
        private final Runnable stop;

        Served(EditionBenchmark.Rolling roller) {
            stop = page.watch(roller.settings);
            Visitor visitor = new Visitor(page.url(), "studies", "");
            while (!visitor.shows(roller.newest.run())) {
                visitor.poll();
                KafkaErrors.pause(Duration.ofMillis(50));
            }
        }

        /** Each time of another hydro, so that the server has not kept the answer. The page's fixed megabyte is left out. */
        double openingMs() throws Exception {
            return 1e3
                    / OPENINGS
                    * Measure.seconds(() -> {
                        for (int opening = 0; opening < OPENINGS; opening++) {
                            new Visitor(page.url(), "outlook", query + hydros.get(opening % hydros.size())).poll();
                        }
                    });
        }

        @Override
        public void close() {
            stop.run();
            page.close();
        }
    }
}
