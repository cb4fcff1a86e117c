package org.afluente.internal.cli;

import picocli.CommandLine.Mixin;

/** A command that prints its result as text or, with {@code --json}, as JSON. */
public abstract class Subcommand {
    @Mixin
    protected Terminal terminal;
}
