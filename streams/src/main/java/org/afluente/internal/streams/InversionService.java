package org.afluente.internal.streams;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.afluente.internal.model.FailureException;
import org.afluente.internal.schemas.codec.TopicCodecs;
import org.afluente.internal.schemas.kafka.ClusterSettings;
import org.afluente.internal.schemas.kafka.KafkaErrors;
import org.afluente.internal.schemas.kafka.Topic;
import org.afluente.internal.schemas.kafka.TopicAdmin;
import org.afluente.internal.schemas.registry.RegistryUnavailableException;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.streams.errors.MissingSourceTopicException;
import org.jspecify.annotations.Nullable;
import org.rocksdb.NativeLibraryLoader;

/** Keeps the topology running: through outages and the deletion of its topics, but not through a fault that repeats. */
public final class InversionService implements AutoCloseable {
    private static final Duration WATCH_INTERVAL = Duration.ofMillis(50);
    private static final int WATCHES_PER_TOPIC_CHECK = 20;
    private static final Duration RESTART_PAUSE = Duration.ofSeconds(1);
    private static final Duration FORGIVEN_AFTER = Duration.ofMinutes(1);
    private static final Duration CLOSE_TIMEOUT = Duration.ofSeconds(5);
    private static final int STRIKES = 3;

    /** {@code warnings} hears of each trouble that the topology is working around, in one line. */
    public record Options(int threads, Bounds bounds, Consumer<String> warnings) {}

    private final ClusterSettings connection;
    private final TopicAdmin topics;
    private final TopicCodecs wire;
    private final LocalState state;
    private final Options options;
    private final Thread supervisor = new Thread(this::supervise, "afluente-topology");
    private final CountDownLatch stop = new CountDownLatch(1);
    private final CountDownLatch runningOrFailed = new CountDownLatch(1);
    private volatile @Nullable Instance instance;
    private volatile @Nullable FailureException failure;

    private InversionService(
            ClusterSettings connection, TopicAdmin topics, TopicCodecs wire, LocalState state, Options options) {
        this.connection = connection;
        this.topics = topics;
        this.wire = wire;
        this.state = state;
        this.options = options;
    }

    public static InversionService start(ClusterSettings connection, Path stateDir, int threads) {
        return start(connection, stateDir, new Options(threads, Bounds.DEFAULT, warning -> {}));
    }

    /** Fails at once on a cluster or registry that is unreachable or refuses; otherwise starts in the background. */
    public static InversionService start(ClusterSettings connection, Path stateDir, Options options) {
        TopicCodecs wire = new TopicCodecs(connection);
        TopicAdmin topics = TopicAdmin.open(connection);
        try {
            // Other programs can then find the schemas before the first record.
            wire.register(Topic.OBSERVATIONS);
            LocalState state = LocalState.claim(stateDir, connection.applicationId());
            InversionService service = new InversionService(connection, topics, wire, state, options);
            service.supervisor.setDaemon(true);
            service.supervisor.start();
            return service;
        } catch (RuntimeException e) {
            topics.close();
            wire.close();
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
            // RocksDB would unpack itself under a new name in the temporary folder, where each killed process leaves a
            // copy.
            NativeLibraryLoader.getInstance()
                    .loadLibrary(state.folder().toAbsolutePath().toString());
            int strikes = 0;
            do {
                long started = System.nanoTime();
                Throwable error = live().orElse(null);
                if (error == null || stop.getCount() == 0) {
                    continue;
                }
                strikes = System.nanoTime() - started > FORGIVEN_AFTER.toNanos() ? 0 : strikes;
                if (!passes(error) && ++strikes >= STRIKES) {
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

    /** Runs one instance to its end, and returns the error that ended it, if one did. */
    private Optional<Throwable> live() throws InterruptedException {
        try (Instance current = new Instance(connection, topics, wire, state, options)) {
            instance = current;
            if (stop.getCount() > 0) {
                current.start();
            }
            for (int watch = 1; !stop.await(WATCH_INTERVAL.toMillis(), TimeUnit.MILLISECONDS); watch++) {
                if (current.isRunning()) {
                    runningOrFailed.countDown();
                }
                Optional<Throwable> error = current.failure();
                if ((error.isPresent() || watch % WATCHES_PER_TOPIC_CHECK == 0) && current.topicsWereDeleted()) {
                    break;
                }
                if (error.isPresent()) {
                    return error;
                }
            }
            return Optional.empty();
        } catch (RuntimeException e) {
            return Optional.of(e);
        }
    }

    private static boolean passes(Throwable error) {
        return Stream.of(
                        RetriableException.class, MissingSourceTopicException.class, RegistryUnavailableException.class)
                .anyMatch(kind -> KafkaErrors.cause(error, kind).isPresent());
    }

    private FailureException explain(Throwable error) {
        String cause = KafkaErrors.cause(error, FailureException.class)
                .map(Throwable::getMessage)
                .orElseGet(() -> KafkaErrors.explain(connection, new KafkaException(error))
                        .getMessage());
        if (String.valueOf(cause).contains("No space left")) {
            cause = "the disk that holds " + state.folder() + " is full. Free some space.";
        }
        return new FailureException("The topology stopped: " + cause, error);
    }

    @Override
    public void close() {
        stop.countDown();
        Instance current = instance;
        try (state;
                topics;
                wire) {
            if (current != null) {
                current.close();
            }
            supervisor.join(CLOSE_TIMEOUT.toMillis());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
