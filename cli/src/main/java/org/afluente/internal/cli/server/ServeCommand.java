package org.afluente.internal.cli.server;

import org.afluente.internal.embedded.EmbeddedCluster;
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
    private StreamOptions streams;

    @Override
    public void run() {
        int kafka = port("--kafka-port", kafkaPort);
        int registry = port("--registry-port", registryPort);
        serve(() -> streams.embed(() -> EmbeddedCluster.serve(streams.dataDir, kafka, registry)), !noTopology);
    }
}
