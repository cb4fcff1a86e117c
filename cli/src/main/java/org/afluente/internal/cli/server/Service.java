package org.afluente.internal.cli.server;

import java.io.PrintWriter;
import java.util.concurrent.CountDownLatch;
import org.afluente.internal.cli.Terminal;
import org.afluente.internal.schemas.kafka.ClusterSettings;
import org.afluente.internal.schemas.kafka.Topic;
import org.afluente.internal.streams.InversionService;
import org.jspecify.annotations.Nullable;

/** What {@code serve} and {@code invert} share: start, print the addresses, and run until stopped. */
final class Service {
    /** The line that --json prints once requests are taken. */
    record Ready(
            String status, String bootstrapServer, String schemaRegistry, String prefix, boolean topology, long pid) {}

    private Service() {}

    /** Without {@code topology}, only the servers run. */
    static void run(ClusterSession session, InversionService.@Nullable Options topology, Terminal terminal) {
        try {
            InversionService service = topology == null ? null : session.startTopology(topology);
            if (service != null) {
                service.awaitRunning();
            }
            session.share();
            announce(session.settings(), service != null, terminal);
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

    private static void announce(ClusterSettings settings, boolean topology, Terminal terminal) {
        String registry = ClusterOptions.withoutUser(String.join(",", settings.registryUrls()));
        if (terminal.json()) {
            terminal.printJson(new Ready(
                    "ready",
                    settings.bootstrapServers(),
                    registry,
                    settings.prefix(),
                    topology,
                    ProcessHandle.current().pid()));
            return;
        }
        PrintWriter out = terminal.out();
        out.println("Kafka            " + settings.bootstrapServers());
        out.println("Schema registry  " + registry);
        if (topology) {
            out.println(
                    "Topology         " + settings.name(Topic.OBSERVATIONS) + " -> " + settings.name(Topic.INVERTED));
        }
        out.println("Ready. Stop with Ctrl-C.");
        out.flush();
    }
}
