package org.afluente.internal.service;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import org.afluente.internal.edition.RollingCase;
import org.afluente.internal.embedded.HttpListener;
import org.afluente.internal.model.Parallel;
import org.afluente.internal.runstore.kafka.ClusterClients;
import org.afluente.internal.service.roller.RollOptions;
import org.afluente.internal.service.roller.Roller;
import org.afluente.internal.service.roller.RollerLog;
import org.afluente.internal.service.web.LivePage;
import org.afluente.internal.streams.InversionService;
import org.afluente.internal.streams.TopologyRegistry;
import org.jspecify.annotations.Nullable;

/**
 * A session that runs until it is stopped, and can be watched. A part that runs on the cluster is started in
 * {@link #start}, hands its end to {@link ClusterSession#onClose}, and has its say in {@link #stall}.
 */
public final class Service implements AutoCloseable {
    private static final long WATCH_MS = 100;
    private static final long STOP_MS = 4_000;

    /** Where to listen, and the name of the setting by which the user chose it. */
    public record Address(String host, int port, String flag) {}

    private final @Nullable HttpListener metrics;
    private @Nullable LivePage page;
    private volatile @Nullable ClusterSession session;
    private final List<Roller> rollers = new CopyOnWriteArrayList<>();
    /** Completed by the first part that gives up, or when all that the service was started for has ended. */
    private final CompletableFuture<Void> end = new CompletableFuture<>();

    private volatile boolean ready;

    /** Listens before anything starts, so that a port in use is found at once. */
    public Service(@Nullable Address metrics) {
        this.metrics = metrics == null ? null : MetricsRoutes.listen(this, metrics);
    }

    /** Comes before {@link #start}, for the same reason. */
    public void servePage(LivePage.Options options) {
        page = new LivePage(options, this::stall);
    }

    /** Takes over the session, and returns once requests are taken. Without {@code options}, no topology runs. */
    public void start(ClusterSession opened, InversionService.@Nullable Options options) throws InterruptedException {
        session = opened;
        if (page != null) {
            opened.onClose(page.watch(opened.settings()));
        }
        if (options != null) {
            TopologyRegistry.requireThatOfRuns(opened.settings());
            opened.startTopology(options).awaitRunning();
        }
        opened.share();
        ready = true;
    }

    /**
     * Runs a roller in the background, and returns once its study has the edition that the topics call for.
     *
     * @param endsService whether the service ends with the roller
     */
    public void roll(RollingCase rolling, RollOptions options, RollerLog.Listener listener, boolean endsService)
            throws InterruptedException {
        ClusterSession opened = Objects.requireNonNull(session);
        ClusterClients clients = new ClusterClients(opened.settings());
        Roller roller =
                new Roller(clients, rolling, options, () -> opened.keepTopology(clients, listener::warning), listener);
        Thread thread = new Thread(
                () -> {
                    try (clients) {
                        roller.run(true);
                        if (endsService) {
                            end.complete(null);
                        }
                    } catch (RuntimeException | Error e) {
                        if (endsService || !roller.hasStarted()) {
                            end.completeExceptionally(e);
                        } else if (!Thread.currentThread().isInterrupted()) {
                            roller.log().stopped(e); // Other studies and the servers go on.
                        }
                    }
                },
                "afluente-roller");
        thread.setDaemon(true);
        opened.onClose(() -> stop(thread));
        rollers.add(roller);
        thread.start();
        while (thread.isAlive() && !roller.hasStarted()) {
            thread.join(WATCH_MS);
        }
        if (end.isDone()) {
            Parallel.await(end);
        }
    }

    /** Blocks until Ctrl-C interrupts it or the service ends, or throws why a part gave up. */
    public void awaitEnd() throws InterruptedException {
        while (!end.isDone()) {
            Objects.requireNonNull(session).requireHealthyTopology();
            Thread.sleep(WATCH_MS);
        }
        Parallel.await(end);
    }

    private static void stop(Thread roller) {
        roller.interrupt();
        try {
            roller.join(STOP_MS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    List<RollerLog> rollers() {
        return rollers.stream().map(Roller::log).toList();
    }

    public @Nullable String metricsUrl() {
        return metrics == null ? null : metrics.url();
    }

    public @Nullable String pageUrl() {
        return page == null ? null : page.url();
    }

    @Nullable
    InversionService topology() {
        ClusterSession opened = session;
        return opened == null ? null : opened.topology();
    }

    /** Why the service is not healthy. Without a topology, health means only that the servers take requests. */
    Optional<String> stall() {
        InversionService started = topology();
        Optional<String> own = ready ? Optional.empty() : Optional.of("The service is starting.");
        return (started == null ? own : started.stall())
                .or(() -> rollers().stream()
                        .flatMap(roller -> roller.problem().stream())
                        .findFirst());
    }

    @Override
    public void close() {
        try (metrics;
                LivePage unused = page) {
            if (session != null) {
                session.close();
            }
        }
    }
}
