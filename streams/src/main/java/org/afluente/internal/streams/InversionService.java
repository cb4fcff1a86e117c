package org.afluente.internal.streams;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.afluente.internal.model.FailureException;
import org.afluente.internal.runstore.ClusterClients;
import org.afluente.internal.schemas.kafka.ClusterSettings;
import org.afluente.internal.schemas.kafka.KafkaErrors;
import org.afluente.internal.schemas.kafka.Topic;
import org.afluente.internal.schemas.registry.RegistryUnavailableException;
import org.afluente.internal.streams.state.StateRetention;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.streams.errors.MissingSourceTopicException;
import org.jspecify.annotations.Nullable;
import org.rocksdb.NativeLibraryLoader;

/** Runs the topology, and restarts it after an outage or the deletion of its topics. Gives up on a repeated failure. */
public final class InversionService implements AutoCloseable {
    private static final Duration WATCH_INTERVAL = Duration.ofMillis(50);
    private static final int WATCHES_PER_TOPIC_CHECK = 20;
    private static final Duration RESTART_PAUSE = Duration.ofSeconds(1);
    private static final Duration HEALTHY_AFTER = Duration.ofMinutes(1);
    private static final Duration CLOSE_TIMEOUT = Duration.ofSeconds(5);
    private static final int FAILURES_IN_A_ROW = 3;

    /** {@code warnings} gets one line for each problem that the topology is working around. */
    public record Options(int threads, StateRetention retention, Consumer<String> warnings) {}

    private final ClusterClients clients;
    private final StateFolder state;
    private final Options options;
    private final Thread supervisor = new Thread(this::supervise, "afluente-topology");
    private final CountDownLatch stop = new CountDownLatch(1);
    private final CountDownLatch runningOrFailed = new CountDownLatch(1);
    private volatile @Nullable StreamsInstance instance;
    private volatile @Nullable FailureException failure;

    private InversionService(ClusterClients clients, StateFolder state, Options options) {
        this.clients = clients;
        this.state = state;
        this.options = options;
    }

    public static InversionService start(ClusterSettings cluster, Path stateDir, int threads) {
        return start(cluster, stateDir, new Options(threads, StateRetention.DEFAULT, warning -> {}));
    }

    /** Fails at once on a cluster or registry that is unreachable or refuses; otherwise starts in the background. */
    public static InversionService start(ClusterSettings cluster, Path stateDir, Options options) {
        ClusterClients clients = new ClusterClients(cluster);
        try {
            // Other programs can then find the schemas before the first record.
            clients.codecs().register(Topic.OBSERVATIONS);
            StateFolder state = StateFolder.claim(stateDir, cluster.applicationId());
            InversionService service = new InversionService(clients, state, options);
            service.supervisor.setDaemon(true);
            service.supervisor.start();
            return service;
        } catch (RuntimeException e) {
            clients.close();
            throw e instanceof RegistryUnavailableException
                    ? new FailureException(String.valueOf(e.getMessage()), e)
                    : e;
        }
    }

    /** Returns once this instance has joined its group and restored its state. */
    public void awaitRunning() throws InterruptedException {
        runningOrFailed.await();
        requireHealthy();
    }

    /** Blocks until the service is closed, or throws why it gave up. */
    public void awaitEnd() throws InterruptedException {
        supervisor.join();
        requireHealthy();
    }

    /** Throws why the topology gave up, if it has. */
    public void requireHealthy() {
        FailureException cause = failure;
        if (cause != null) {
            throw cause;
        }
    }

    private void supervise() {
        try {
            // Otherwise RocksDB unpacks itself into the temporary folder, and each killed process leaves a copy there.
            NativeLibraryLoader.getInstance()
                    .loadLibrary(state.folder().toAbsolutePath().toString());
            int failures = 0;
            do {
                long started = System.nanoTime();
                Throwable error = runInstance();
                if (error == null || stop.getCount() == 0) {
                    continue;
                }
                failures = System.nanoTime() - started > HEALTHY_AFTER.toNanos() ? 0 : failures;
                if (!isTransient(error) && ++failures >= FAILURES_IN_A_ROW) {
                    failure = explain(error);
                    return;
                }
                options.warnings().accept(explain(error).getMessage() + " It is starting again.");
            } while (!stop.await(RESTART_PAUSE.toMillis(), TimeUnit.MILLISECONDS));
        } catch (InterruptedException | IOException | RuntimeException | Error e) {
            failure = explain(e);
        } finally {
            runningOrFailed.countDown();
        }
    }

    /** Runs one instance to its end, and returns the error that ended it, or null. */
    private @Nullable Throwable runInstance() throws InterruptedException {
        try (StreamsInstance current = new StreamsInstance(clients, state, options)) {
            instance = current;
            if (stop.getCount() > 0) {
                current.start();
            }
            for (int watch = 1; !stop.await(WATCH_INTERVAL.toMillis(), TimeUnit.MILLISECONDS); watch++) {
                if (current.isRunning()) {
                    runningOrFailed.countDown();
                }
                Throwable error = current.failure().orElse(null);
                if ((error != null || watch % WATCHES_PER_TOPIC_CHECK == 0) && current.topicsWereDeleted()) {
                    break;
                }
                if (error != null) {
                    return error;
                }
            }
            return null;
        } catch (RuntimeException e) {
            return e;
        }
    }

    private static boolean isTransient(Throwable error) {
        return Stream.of(
                        RetriableException.class, MissingSourceTopicException.class, RegistryUnavailableException.class)
                .anyMatch(kind -> KafkaErrors.cause(error, kind).isPresent());
    }

    private FailureException explain(Throwable error) {
        String cause = KafkaErrors.cause(error, FailureException.class)
                .map(Throwable::getMessage)
                .orElseGet(() -> KafkaErrors.explain(clients.settings(), new KafkaException(error))
                        .getMessage());
        if (String.valueOf(cause).contains("No space left")) {
            cause = "the disk that holds " + state.folder() + " is full. Free some space.";
        }
        return new FailureException("The topology stopped: " + cause, error);
    }

    @Override
    public void close() {
        stop.countDown();
        StreamsInstance current = instance;
        try (state;
                clients) {
            if (current != null) {
                current.close();
            }
            supervisor.join(CLOSE_TIMEOUT.toMillis());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
