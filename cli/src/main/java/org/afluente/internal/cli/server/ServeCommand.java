package org.afluente.internal.cli.server;

import org.afluente.internal.cli.Subcommand;
import org.afluente.internal.embedded.EmbeddedCluster;
import org.afluente.internal.model.InputException;
import org.afluente.internal.streams.InversionService;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "serve",
        header = "Run a broker, a schema registry and the topology until stopped.",
        description = "All listen on loopback. Other commands that are given the same --data-dir attach to them.")
public final class ServeCommand extends Subcommand implements Runnable {
    private static final int HIGHEST_PORT = 65_535;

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
    private StreamOptions streams;

    @Mixin
    private TopologyOptions topology;

    @Mixin
    private MetricsOption metrics;

    @Override
    public void run() {
        requirePort("--kafka-port", kafkaPort);
        requirePort("--registry-port", registryPort);
        InversionService.Options options = noTopology ? null : topology.options();
        Service.run(
                () -> streams.embed(() -> EmbeddedCluster.serve(streams.dataDir, kafkaPort, registryPort)),
                options,
                metrics,
                terminal);
    }

    static void requirePort(String flag, int port) {
        if (port < 0 || port > HIGHEST_PORT) {
            throw new InputException(
                    flag, port + " is not a port", "Use 1 to " + HIGHEST_PORT + ", or 0 for any free one.");
        }
    }
}
