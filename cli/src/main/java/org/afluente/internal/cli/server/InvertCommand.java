package org.afluente.internal.cli.server;

import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
        name = "invert",
        header = "Run the inversion topology until stopped.",
        description = "It turns observations into noise vectors, exactly once. Start more instances to share the work.")
public final class InvertCommand extends ServiceCommand implements Runnable {
    @Mixin
    private TopologyFlags topology;

    @Mixin
    private ClusterOptions cluster;

    @Override
    public void run() {
        serve(cluster::openShared, topology.options(), service -> {});
    }
}
