package org.afluente.internal.cli.server;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.afluente.internal.edition.RollingCase;
import org.afluente.internal.model.InputException;
import org.afluente.internal.service.roller.RollOptions;
import org.afluente.internal.service.web.LivePage;
import org.afluente.internal.streams.InversionService;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "serve",
        header = "Run a broker, a schema registry and the topology until stopped.",
        description =
                "All listen on loopback. Other commands that are given the same --data-dir attach to them. With --bootstrap-server it starts no broker, and works on that cluster.",
        footer = {"%nExample:", "  afluente serve --roll examples/basin --web-port 8080"})
public final class ServeCommand extends ServiceCommand implements Runnable {
    private static final String WEB_PORT = "--web-port";
    private static final String WEB_HOST = "--web-host";

    @Option(
            names = "--kafka-port",
            paramLabel = "PORT",
            description = "The broker's port; 0 for any free one (default: 9092).")
    private @Nullable Integer kafkaPort;

    @Option(
            names = "--registry-port",
            paramLabel = "PORT",
            description = "The registry's port; 0 for any free one (default: 8081).")
    private @Nullable Integer registryPort;

    @Option(names = "--no-topology", description = "Leave the topology to `afluente invert`.")
    private boolean noTopology;

    @Option(
            names = WEB_PORT,
            paramLabel = "[HOST:]PORT",
            description = "Serve the live page, on loopback unless a host is given; 0 for any free port.")
    private @Nullable String webAddress;

    @Option(
            names = WEB_HOST,
            paramLabel = "NAME",
            description = "A further name under which browsers may ask for the page, such as a proxy's. Repeatable.")
    private List<String> webHosts = new ArrayList<>();

    @Mixin
    private TopologyFlags topology;

    @Option(
            names = "--roll",
            paramLabel = "CASE",
            description = "Publish each edition of this case, as 'roll --follow' does. Repeatable.")
    private List<Path> cases = new ArrayList<>();

    @Mixin
    private RollFlags roll;

    @Mixin
    private ClusterOptions cluster;

    @Override
    public void run() {
        int kafka = ownPort("--kafka-port", kafkaPort, 9092);
        int registry = ownPort("--registry-port", registryPort, 8081);
        InversionService.Options inversion = noTopology ? null : topology.options();
        int threads = Runtime.getRuntime().availableProcessors();
        RollOptions options = roll.options(threads);
        List<RollingCase> studies = roll.load(cases, threads, terminal);
        // Standard output is for the line that says that the servers are ready.
        EditionPrinter printer = new EditionPrinter(terminal, true);
        serve(() -> cluster.openServed(kafka, registry), inversion, service -> {
            for (RollingCase study : studies) {
                service.roll(study, options, printer, false);
            }
        });
    }

    private int ownPort(String flag, @Nullable Integer given, int usual) {
        if (given != null && cluster.isNamedByFlag()) {
            throw new InputException(
                    flag,
                    "no server is started on a cluster that is named",
                    "Leave out " + flag + ", or --bootstrap-server.");
        }
        return given == null ? usual : port(flag, given);
    }

    @Override
    Optional<LivePage.Options> page() {
        for (String name : webHosts) {
            if (webAddress == null) {
                throw new InputException(WEB_HOST, "no page is served", "Add " + WEB_PORT + ".");
            }
            if (!name.matches("[\\w.-]+")) {
                throw new InputException(
                        WEB_HOST,
                        "'" + name + "' is not a host's name",
                        "Write it without a scheme or port, as in planning.example.org.");
            }
        }
        return Optional.ofNullable(webAddress)
                .map(text -> new LivePage.Options(address(WEB_PORT, text), webHosts, cluster.servedFlags()));
    }
}
