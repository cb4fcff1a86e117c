package org.afluente.internal.streams;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.afluente.internal.model.FailureException;
import org.afluente.internal.runstore.kafka.ClusterClients;
import org.afluente.internal.schemas.kafka.ClusterSettings;
import org.afluente.internal.schemas.kafka.KafkaErrors;
import org.afluente.internal.schemas.kafka.Topic;
import org.afluente.internal.schemas.registry.RegistryRetry;
import org.afluente.internal.schemas.registry.RegistryUnavailableException;
import org.afluente.internal.streams.StreamsInstance.TopicState;
import org.afluente.internal.streams.state.StateRetention;
import org.afluente.internal.streams.topology.BoundedLog;
import org.afluente.internal.streams.topology.TopologyActivity;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.Metric;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.streams.errors.MissingSourceTopicException;
import org.jspecify.annotations.Nullable;
import org.rocksdb.NativeLibraryLoader;

/**
 * Runs the topology, and restarts it after an outage or the deletion of its topics. Gives up on a repeated failure.
 *
 * <p>A processor that the registry fails does not wait, which would hold its transaction open. It ends the instance, whose
 * transaction is aborted, and the waiting is done here.
 */
public final class InversionService implements AutoCloseable {
    private static final Duration WATCH_INTERVAL = Duration.ofMillis(50);
    private static final int WATCHES_PER_TOPIC_CHECK = 20;
    private static final Duration RESTART_PAUSE = Duration.ofSeconds(1);
    private static final Duration HEALTHY_AFTER = Duration.ofMinutes(1);
    private static final Duration CLOSE_TIMEOUT = Duration.ofSeconds(5);
    private static final int FAILURES_IN_A_ROW = 3;
    private static final int MOST_PAUSES = 8;

    /**
     * @param warnings gets a line for each rejected record and each problem that is worked around, at a bounded rate
     * @param mostStatePartitions bounds the state's partitions, if the topology has never run on the prefix
     */
    public record Options(int threads, StateRetention retention, Consumer<String> warnings, int mostStatePartitions) {
        public Options(int threads, StateRetention retention, Consumer<String> warnings) {
            this(threads, retention, warnings, Integer.MAX_VALUE);
        }
    }

    private final ClusterClients clients;
    private final StateFolder state;
    private final Options options;
    private final TopologyActivity activity;
    private final TopologyHealth health = new TopologyHealth(System::nanoTime);
    private final Thread supervisor = new Thread(this::supervise, "afluente-topology");
    private final CountDownLatch stop = new CountDownLatch(1);
    private final CountDownLatch runningOrFailed = new CountDownLatch(1);
    private volatile @Nullable StreamsInstance instance;
    private volatile @Nullable FailureException failure;

    private InversionService(ClusterClients clients, StateFolder state, Options options) {
        this.clients = clients;
        this.state = state;
        this.options = options;
        activity = new TopologyActivity(options.warnings());
    }

    public static InversionService start(ClusterSettings cluster, Path stateDir, int threads) {
        return start(cluster, stateDir, new Options(threads, StateRetention.DEFAULT, warning -> {}));
    }

    /** Fails at once on a cluster or registry that is unreachable or refuses; otherwise starts in the background. */
    public static InversionService start(ClusterSettings cluster, Path stateDir, Options options) {
        ClusterClients clients = new ClusterClients(TopologyRegistry.withoutRetries(cluster));
        try {
            TopologyRegistry.registerSchemas(clients.codecs(), RegistryRetry.configured(cluster.properties()));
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

    /** Why no observation is being inverted, as one line; empty while the topology works or is idle. */
    public Optional<String> stall() {
        StreamsInstance current = instance;
        return health.stall()
                .or(() -> current != null && current.hasStuckThread()
                        ? Optional.of("A thread of the topology is stuck.")
                        : Optional.empty())
                .map(BoundedLog::asLine);
    }

    public TopologyActivity activity() {
        return activity;
    }

    /** Empty if Kafka does not tell. */
    public OptionalLong lag() {
        return TopologyLag.read(clients);
    }

    /** Those of Kafka Streams and of its clients, which start afresh whenever the topology does. */
    public Collection<? extends Metric> streamsMetrics() {
        StreamsInstance current = instance;
        return current == null ? List.of() : current.metrics();
    }

    /** Returns once this instance has joined its group and restored its state. */
    public void awaitRunning() throws InterruptedException {
        runningOrFailed.await();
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
            int pauses = 1;
            do {
                long started = System.nanoTime();
                Throwable error = runInstance();
                if (System.nanoTime() - started > HEALTHY_AFTER.toNanos()) {
                    failures = 0;
                    pauses = 1;
                }
                if (error == null || stop.getCount() == 0 || awaitRegistry()) {
                    pauses = 1;
                    continue;
                }
                if (!isTransient(error) && ++failures >= FAILURES_IN_A_ROW) {
                    failure = explain(error);
                    return;
                }
                activity.log().warn("restarts", () -> explain(error).getMessage() + " It is starting again.");
                pauses = isTransient(error) ? Math.min(pauses + 1, MOST_PAUSES) : 1;
            } while (!pause(RESTART_PAUSE.multipliedBy(pauses)));
        } catch (InterruptedException | IOException | RuntimeException | Error e) {
            failure = explain(e);
        } finally {
            runningOrFailed.countDown();
        }
    }

    /** Waits while the registry is away, refuses us or has lost our schemas. Returns whether there was such a wait. */
    private boolean awaitRegistry() throws InterruptedException {
        boolean waited = false;
        do {
            try {
                clients.codecs().requireWorkingRegistry(Topic.OBSERVATIONS);
                return waited;
            } catch (RegistryUnavailableException | FailureException e) {
                if (e.getCause() instanceof Error) {
                    // A plugged-in serde cannot be loaded, which no wait mends.
                    throw e;
                }
                health.failed(String.valueOf(e.getMessage()));
                if (!waited) {
                    activity.log().warn("registry outages", () -> e.getMessage() + " The topology keeps trying.");
                }
                waited = true;
            }
        } while (!pause(RESTART_PAUSE));
        return true;
    }

    /** Returns whether the service is closing. */
    private boolean pause(Duration time) throws InterruptedException {
        activity.log().tick();
        return stop.await(time.toMillis(), TimeUnit.MILLISECONDS);
    }

    /** Runs one instance to its end, and returns the error that ended it, or null. */
    private @Nullable Throwable runInstance() throws InterruptedException {
        try (StreamsInstance current = newInstance()) {
            instance = current;
            if (stop.getCount() > 0) {
                current.start();
            }
            for (int watch = 1; !pause(WATCH_INTERVAL); watch++) {
                boolean running = current.isRunning();
                health.observe(running);
                if (running) {
                    runningOrFailed.countDown();
                }
                Throwable error = current.failure().orElse(null);
                if (error != null || watch % WATCHES_PER_TOPIC_CHECK == 0) {
                    TopicState topics = current.checkTopics();
                    if (topics == TopicState.DELETED) {
                        health.failed("The topics were deleted, and the topology is starting afresh.");
                        break;
                    }
                    if (topics == TopicState.SAME) {
                        health.brokersAnswered();
                    }
                }
                if (error != null) {
                    return stalledBy(error);
                }
            }
            return null;
        } catch (RuntimeException e) {
            return stalledBy(e);
        } finally {
            instance = null;
        }
    }

    private StreamsInstance newInstance() {
        if (MirroredObservations.skip(clients)) {
            activity.log()
                    .warn(
                            "mirrors",
                            () ->
                                    "The prefix has inverted vectors and no topology's state, as a mirror has. The topology"
                                            + " starts after their observations. Send a live trajectory again under a new scenario id.");
        }
        return new StreamsInstance(clients, state, options, activity);
    }

    private Throwable stalledBy(Throwable error) {
        health.failed(String.valueOf(explain(error).getMessage()));
        return error;
    }

    private static boolean isTransient(Throwable error) {
        return Stream.of(
                        RetriableException.class, MissingSourceTopicException.class, RegistryUnavailableException.class)
                .anyMatch(kind -> KafkaErrors.cause(error, kind).isPresent());
    }

    private FailureException explain(Throwable error) {
        String cause = KafkaErrors.cause(error, FailureException.class)
                .map(Throwable::getMessage)
                .or(() -> KafkaErrors.cause(error, RegistryUnavailableException.class)
                        .map(Throwable::getMessage))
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
            activity.log().flush();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
