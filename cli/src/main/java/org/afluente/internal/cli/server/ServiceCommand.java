package org.afluente.internal.cli.server;

import com.fasterxml.jackson.annotation.JsonInclude;
import java.io.PrintWriter;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.afluente.internal.cli.Subcommand;
import org.afluente.internal.embedded.Loopback;
import org.afluente.internal.model.InputException;
import org.afluente.internal.schemas.kafka.ClusterSettings;
import org.afluente.internal.schemas.kafka.Topic;
import org.afluente.internal.service.ClusterSession;
import org.afluente.internal.service.Service;
import org.afluente.internal.service.web.LivePage;
import org.afluente.internal.streams.InversionService;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** A command that starts a {@link Service}, prints its addresses, and runs until it is stopped. */
abstract class ServiceCommand extends Subcommand {
    private static final int HIGHEST_PORT = 65_535;
    private static final String METRICS = "--metrics-port";
    private static final Pattern ADDRESS = Pattern.compile("(?:([\\w.-]+|\\[[\\p{XDigit}:.]+]):)?([0-9]{1,5})");

    /** The line that --json prints once requests are taken. */
    private record Ready(
            String status,
            String bootstrapServer,
            String schemaRegistry,
            String prefix,
            boolean topology,
            long pid,

            @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable
            String metrics,

            @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable
            String web) {}

    @Option(
            names = METRICS,
            paramLabel = "[HOST:]PORT",
            description = "Serve /metrics and /health, on loopback unless a host is given; 0 for any free port.")
    private @Nullable String metricsAddress;

    /** What a command adds to a service that has started. */
    interface Parts {
        void start(Service service) throws InterruptedException;
    }

    /** Without {@code topology}, none is started. */
    void serve(Supplier<ClusterSession> cluster, InversionService.@Nullable Options topology, Parts parts) {
        try (Service service = new Service(metricsAddress == null ? null : address(METRICS, metricsAddress))) {
            page().ifPresent(service::servePage);
            ClusterSession session = cluster.get();
            try {
                service.start(session, topology);
                parts.start(service);
                announce(session.settings(), topology != null, service);
                service.awaitEnd();
            } catch (InterruptedException e) {
                terminal.err().println("Stopping.");
            }
        }
    }

    Optional<LivePage.Options> page() {
        return Optional.empty();
    }

    boolean servesMetrics() {
        return metricsAddress != null;
    }

    static int port(String flag, int port) {
        if (port < 0 || port > HIGHEST_PORT) {
            throw new InputException(
                    flag, port + " is not a port", "Use 1 to " + HIGHEST_PORT + ", or 0 for any free one.");
        }
        return port;
    }

    static Service.Address address(String flag, String text) {
        Matcher parts = ADDRESS.matcher(text);
        if (!parts.matches()) {
            throw new InputException(
                    flag, "'" + text + "' is not a port", "Write PORT or HOST:PORT, as in 9404 or 0.0.0.0:9404.");
        }
        String host = parts.group(1) == null ? Loopback.HOST : parts.group(1);
        return new Service.Address(host, port(flag, Integer.parseInt(parts.group(2))), flag);
    }

    void announce(ClusterSettings settings, boolean topology, Service service) {
        String metrics = service.metricsUrl();
        String web = service.pageUrl();
        String brokers = settings.bootstrapServers();
        String registry = ClusterSettings.withoutUser(String.join(",", settings.registryUrls()));
        if (terminal.json()) {
            long pid = ProcessHandle.current().pid();
            terminal.printJson(new Ready("ready", brokers, registry, settings.prefix(), topology, pid, metrics, web));
            return;
        }
        PrintWriter out = terminal.out();
        out.println("Kafka            " + brokers);
        out.println("Schema registry  " + registry);
        if (topology) {
            out.println(
                    "Topology         " + settings.name(Topic.OBSERVATIONS) + " -> " + settings.name(Topic.INVERTED));
        }
        if (metrics != null) {
            out.println("Metrics          " + metrics + "/metrics");
        }
        if (web != null) {
            out.println("Page             " + web);
        }
        out.println("Ready. Stop with Ctrl-C.");
    }
}
