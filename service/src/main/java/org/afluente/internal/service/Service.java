package org.afluente.internal.service;

import java.util.Optional;
import java.util.concurrent.CountDownLatch;
import org.afluente.internal.embedded.HttpListener;
import org.afluente.internal.streams.InversionService;
import org.afluente.internal.streams.TopologyRegistry;
import org.jspecify.annotations.Nullable;

/**
 * A session that runs until it is stopped, and can be watched. A part that runs on the cluster is started in
 * {@link #start}, hands its end to {@link ClusterSession#onClose}, and has its say in {@link #stall}.
 */
public final class Service implements AutoCloseable {
    /** Where to listen, and the name of the setting by which the user chose it. */
    public record Address(String host, int port, String flag) {}

    private final @Nullable HttpListener metrics;
    private @Nullable ClusterSession session;
    private volatile @Nullable InversionService topology;
    private volatile boolean ready;

    /** Listens before anything starts, so that a port in use is found at once. */
    public Service(@Nullable Address metrics) {
        this.metrics = metrics == null ? null : MetricsRoutes.listen(this, metrics);
    }

    /** Takes over the session, and returns once requests are taken. Without {@code options}, no topology runs. */
    public void start(ClusterSession opened, InversionService.@Nullable Options options) throws InterruptedException {
        session = opened;
        if (options != null) {
            TopologyRegistry.requireThatOfRuns(opened.settings());
            InversionService started = opened.startTopology(options);
            topology = started;
            started.awaitRunning();
        }
        opened.share();
        ready = true;
    }

    /** Blocks until Ctrl-C interrupts it, or throws why the topology gave up. */
    public void awaitEnd() throws InterruptedException {
        InversionService started = topology;
        if (started == null) {
            new CountDownLatch(1).await();
        } else {
            started.awaitEnd();
        }
    }

    public @Nullable String metricsUrl() {
        return metrics == null ? null : metrics.url();
    }

    @Nullable
    InversionService topology() {
        return topology;
    }

    /** Why the service is not healthy. Without a topology, health means only that the servers take requests. */
    Optional<String> stall() {
        InversionService started = topology;
        if (started != null) {
            return started.stall();
        }
        return ready ? Optional.empty() : Optional.of("The service is starting.");
    }

    @Override
    public void close() {
        try (metrics) {
            if (session != null) {
                session.close();
            }
        }
    }
}
