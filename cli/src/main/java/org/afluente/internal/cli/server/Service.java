package org.afluente.internal.cli.server;

import com.fasterxml.jackson.annotation.JsonInclude;
import java.io.PrintWriter;
import java.util.concurrent.CountDownLatch;
import java.util.function.Supplier;
import org.afluente.internal.cli.Terminal;
import org.afluente.internal.schemas.kafka.ClusterSettings;
import org.afluente.internal.schemas.kafka.Topic;
import org.afluente.internal.streams.InversionService;
import org.afluente.internal.streams.TopologyRegistry;
import org.jspecify.annotations.Nullable;

/** What {@code serve} and {@code invert} share: start, print the addresses, and run until stopped. */
final class Service {
    /** The line that --json prints once requests are taken. */
    record Ready(
            String status,
            String bootstrapServer,
            String schemaRegistry,
            String prefix,
            boolean topology,
            long pid,

            @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable
            String metrics) {}

    private Service() {}

    /** Without {@code topology}, only the servers run. */
    static void run(
            Supplier<ClusterSession> cluster,
            InversionService.@Nullable Options topology,
            MetricsOption metrics,
            Terminal terminal) {
        try (MetricsServer server = metrics.listen()) {
            run(cluster.get(), topology, server, terminal);
        }
    }

    private static void run(
            ClusterSession session,
            InversionService.@Nullable Options topology,
            @Nullable MetricsServer metrics,
            Terminal terminal) {
        try {
            InversionService service = null;
            if (topology != null) {
                TopologyRegistry.requireThatOfRuns(session.settings());
                service = session.startTopology(topology);
                if (metrics != null) {
                    metrics.watch(service);
                }
                service.awaitRunning();
            }
            session.share();
            if (metrics != null) {
                metrics.markReady();
            }
            announce(session.settings(), service != null, metrics == null ? null : metrics.url(), terminal);
            if (service == null) {
                new CountDownLatch(1).await();
            } else {
                service.awaitEnd();
            }
        } catch (InterruptedException e) {
            terminal.err().println("Stopping.");
        } finally {
            session.close();
        }
    }

    private static void announce(
            ClusterSettings settings, boolean topology, @Nullable String metrics, Terminal terminal) {
        String registry = ClusterSettings.withoutUser(String.join(",", settings.registryUrls()));
        if (terminal.json()) {
            terminal.printJson(new Ready(
                    "ready",
                    settings.bootstrapServers(),
                    registry,
                    settings.prefix(),
                    topology,
                    ProcessHandle.current().pid(),
                    metrics));
            return;
        }
        PrintWriter out = terminal.out();
        out.println("Kafka            " + settings.bootstrapServers());
        out.println("Schema registry  " + registry);
        if (topology) {
            out.println(
                    "Topology         " + settings.name(Topic.OBSERVATIONS) + " -> " + settings.name(Topic.INVERTED));
        }
        if (metrics != null) {
            out.println("Metrics          " + metrics + "/metrics");
        }
        out.println("Ready. Stop with Ctrl-C.");
        out.flush();
    }
}
