package org.afluente.internal.service;

import java.nio.file.Path;
import java.time.Duration;
import java.util.Deque;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.afluente.internal.embedded.DataFolder;
import org.afluente.internal.embedded.EmbeddedCluster;
import org.afluente.internal.runstore.kafka.ClusterClients;
import org.afluente.internal.schemas.kafka.ClusterSettings;
import org.afluente.internal.streams.InversionService;
import org.afluente.internal.streams.state.StateRetention;
import org.jspecify.annotations.Nullable;

/** The cluster that a command uses. Closing it, or Ctrl-C, stops what it started, the last first. */
public final class ClusterSession implements AutoCloseable {
    private static final Duration ABORT_TIMEOUT = Duration.ofSeconds(2);
    private static final Duration CLOSE_TIMEOUT = Duration.ofSeconds(15);

    private final ClusterSettings settings;
    private final Path stateDir;
    private final @Nullable EmbeddedCluster embedded;
    private final boolean topologyIsServed;
    private final Thread owner = Thread.currentThread();
    private final Thread onSignal = new Thread(this::stopOnSignal, "afluente-stop");
    private final CountDownLatch closing = new CountDownLatch(1);
    private final Deque<Runnable> stops = new ConcurrentLinkedDeque<>();
    private final Object starting = new Object();
    private volatile @Nullable InversionService topology;

    /** Takes over {@code embedded}, which is null on servers that another process runs. */
    public ClusterSession(
            ClusterSettings settings, Path dataDir, @Nullable EmbeddedCluster embedded, boolean topologyIsServed) {
        this.settings = settings;
        stateDir = DataFolder.stateIn(dataDir);
        this.embedded = embedded;
        this.topologyIsServed = topologyIsServed;
        if (embedded != null) {
            onClose(embedded::close);
        }
        Runtime.getRuntime().addShutdownHook(onSignal);
    }

    public ClusterSettings settings() {
        return settings;
    }

    /** Whether the cluster runs in this process, so that no other can be using it. */
    public boolean isPrivate() {
        return embedded != null;
    }

    public Path stateDir() {
        return stateDir;
    }

    /** Starts the topology in the background, unless this session or the {@code serve} that it is attached to runs it. */
    public void startTopology(Consumer<String> warnings) {
        if (!topologyIsServed && topology == null) {
            // Each partition of the state costs four topic partitions and three databases at every start.
            int statePartitions = isPrivate() ? 1 : Integer.MAX_VALUE;
            startTopology(new InversionService.Options(1, StateRetention.DEFAULT, warnings, statePartitions));
        }
    }

    /** Starts the topology unless any process runs it, and throws the failure of one that this session started. */
    public void keepTopology(ClusterClients clients, Consumer<String> warnings) {
        synchronized (starting) {
            // A private cluster's group may still list the topology of the last command.
            if (topology == null && (isPrivate() || !clients.topicAdmin().topologyIsRunning())) {
                startTopology(warnings);
            }
        }
        requireHealthyTopology();
    }

    @Nullable
    InversionService topology() {
        return topology;
    }

    InversionService startTopology(InversionService.Options options) {
        InversionService started = InversionService.start(settings, stateDir, options);
        onClose(started::close);
        topology = started;
        return started;
    }

    /** Has a part stopped before those that were started earlier, on which it may depend. */
    void onClose(Runnable stop) {
        stops.push(stop);
    }

    /** Throws the topology's failure, if any, so that a command does not wait for output that will never come. */
    public void requireHealthyTopology() {
        InversionService started = topology;
        if (started != null) {
            started.requireHealthy();
        }
    }

    /** Lets other commands attach to an embedded cluster. */
    void share() {
        if (embedded != null) {
            embedded.share(topology == null ? "" : settings.prefix());
        }
    }

    /** The command gets a moment to abort its transactions while the broker is still there. */
    private void stopOnSignal() {
        owner.interrupt();
        try {
            boolean unused = closing.await(ABORT_TIMEOUT.toMillis(), TimeUnit.MILLISECONDS);
            Thread closer = new Thread(this::stop, "afluente-close");
            closer.start();
            closer.join(CLOSE_TIMEOUT.toMillis());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private synchronized void stop() {
        Runnable last = stops.poll();
        if (last != null) {
            try {
                last.run();
            } finally {
                stop();
            }
        }
    }

    @Override
    public void close() {
        closing.countDown();
        // On a thread of its own, which Ctrl-C does not interrupt half way through the broker's shutdown.
        CompletableFuture.runAsync(this::stop, task -> new Thread(task, "afluente-close").start())
                .join();
        try {
            Runtime.getRuntime().removeShutdownHook(onSignal);
        } catch (IllegalStateException e) {
            // The process is ending, and the hook is running.
        }
    }
}
