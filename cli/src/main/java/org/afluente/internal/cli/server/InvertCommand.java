package org.afluente.internal.cli.server;

import org.afluente.internal.streams.InversionService;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
        name = "invert",
        header = "Run the inversion topology until stopped.",
        description = "It turns observations into noise vectors, exactly once. Start more instances to share the work.")
public final class InvertCommand extends ClusterSubcommand implements Runnable {
    @Mixin
    private TopologyOptions topology;

    @Mixin
    private MetricsOption metrics;

    @Override
    public void run() {
        InversionService.Options options = topology.options();
        Service.run(cluster::openShared, options, metrics, terminal);
    }
}
