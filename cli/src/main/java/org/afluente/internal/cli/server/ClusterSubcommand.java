package org.afluente.internal.cli.server;

import org.afluente.internal.cli.Subcommand;
import picocli.CommandLine.Mixin;

/** A command that takes the flags which name a cluster. */
public abstract class ClusterSubcommand extends Subcommand {
    @Mixin
    protected ClusterOptions cluster;
}
