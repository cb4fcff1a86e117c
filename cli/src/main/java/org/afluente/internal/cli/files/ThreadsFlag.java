package org.afluente.internal.cli.files;

import org.afluente.internal.cli.Flags;
import picocli.CommandLine.Option;

/** How many threads work on a case. */
public final class ThreadsFlag {
    private static final int MAX_THREADS = 1024;

    @Option(
            names = "--threads",
            paramLabel = "N",
            description = "Threads to use (default and most: all cores). The numbers do not depend on it.")
    private int threads = Runtime.getRuntime().availableProcessors();

    /** Each thread holds buffers of its own, and more threads than cores gain nothing. */
    public int count() {
        return Math.min(
                Flags.within("--threads", threads, 1, MAX_THREADS),
                Runtime.getRuntime().availableProcessors());
    }
}
