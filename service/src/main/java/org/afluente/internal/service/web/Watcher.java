package org.afluente.internal.service.web;

import java.time.Duration;
import java.util.List;
import org.afluente.internal.runstore.kafka.ClusterClients;
import org.afluente.internal.schemas.kafka.ClusterSettings;
import org.afluente.internal.schemas.kafka.KafkaErrors;
import org.afluente.internal.schemas.kafka.Topic;
import org.apache.kafka.common.errors.InterruptException;
import org.jspecify.annotations.Nullable;

/** Keeps the snapshot up to date, on a thread and with clients of its own. It only reads, and joins no group. */
final class Watcher {
    private static final Duration PAUSE = Duration.ofMillis(300);
    /** Kafka's clients wait a minute before they complain, which is too long for a page that looks alive. */
    private static final Duration PATIENCE = Duration.ofSeconds(4);

    private volatile Snapshot snapshot = Snapshot.unread();
    private volatile long snapshotNanos = System.nanoTime();
    /** What to say if the present step does not end. */
    private volatile String complaint = "Kafka is starting.";

    /** Returns what stops it. */
    Runnable start(ClusterSettings settings) {
        ClusterClients clients = new ClusterClients(settings);
        Thread thread = new Thread(() -> watch(clients), "afluente-page");
        thread.setDaemon(true);
        thread.start();
        return thread::interrupt;
    }

    Snapshot snapshot() {
        return snapshot;
    }

    /** Why the snapshot is getting old, if it is. */
    @Nullable
    String holdUp() {
        return System.nanoTime() - snapshotNanos > PATIENCE.toNanos() ? complaint : null;
    }

    private void watch(ClusterClients clients) {
        String kafka = "Kafka at " + clients.settings().bootstrapServers();
        try (clients;
                var studies = new Source<>(clients, List.of(Topic.EDITIONS, Topic.OUTLOOKS), RolledStudy.Reader::new);
                var runs = new Source<>(clients, List.of(Topic.RUNS, Topic.PARTS), Runs.Reader::new);
                var rejections = new Source<>(clients, List.of(Topic.REJECTED), Rejection.Reader::new)) {
            while (true) {
                // The runs come after the editions, so that the run of a new edition is not taken for deleted.
                snapshot = new Snapshot(refresh(studies, kafka), refresh(runs, kafka), refresh(rejections, kafka));
                snapshotNanos = System.nanoTime();
                KafkaErrors.pause(PAUSE);
            }
        } catch (InterruptException e) {
            complaint = "The server is stopping.";
        }
    }

    private <T> Source.State<T> refresh(Source<T> source, String kafka) {
        complaint = kafka + " does not answer.";
        return source.refresh(() -> complaint = "Reading from " + kafka + " or its schema registry takes long.");
    }
}
