package org.afluente.internal.cli.server;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.afluente.internal.edition.RollingCase;
import org.afluente.internal.embedded.EmbeddedCluster;
import org.afluente.internal.service.roller.RollOptions;
import org.afluente.internal.streams.InversionService;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "serve",
        header = "Run a broker, a schema registry and the topology until stopped.",
        description = "All listen on loopback. Other commands that are given the same --data-dir attach to them.")
public final class ServeCommand extends ServiceCommand implements Runnable {

    @Option(
            names = "--kafka-port",
            paramLabel = "PORT",
            description = "The broker's port; 0 for any free one (default: 9092).")
    private int kafkaPort = 9092;

    @Option(
            names = "--registry-port",
            paramLabel = "PORT",
            description = "The registry's port; 0 for any free one (default: 8081).")
    private int registryPort = 8081;

    @Option(names = "--no-topology", description = "Leave the topology to `afluente invert`.")
    private boolean noTopology;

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
    private StreamOptions streams;

    @Override
    public void run() {
        int kafka = port("--kafka-port", kafkaPort);
        int registry = port("--registry-port", registryPort);
        InversionService.Options inversion = noTopology ? null : topology.options();
        int threads = Runtime.getRuntime().availableProcessors();
        RollOptions options = roll.options(threads);
        List<RollingCase> studies = roll.load(cases, threads, terminal);
        // Standard output is for the line that says that the servers are ready.
        EditionPrinter printer = new EditionPrinter(terminal, true);
        serve(
                () -> streams.embed(() -> EmbeddedCluster.serve(streams.dataDir, kafka, registry)),
                inversion,
                service -> {
                    for (RollingCase study : studies) {
                        service.roll(study, options, printer, false);
                    }
                });
    }
}
