package org.afluente.internal.cli.server;

import java.time.Duration;
import org.afluente.internal.cli.Logging;
import org.afluente.internal.model.InputException;
import org.afluente.internal.streams.InversionService;
import org.afluente.internal.streams.state.StateRetention;
import picocli.CommandLine.Option;

/** How the topology runs. */
final class TopologyFlags {
    private static final int MAX_THREADS = 256;

    @Option(names = "--threads", paramLabel = "N", description = "Threads of the topology (default: 1).")
    private int threads = 1;

    @Option(
            names = "--wait-for-model",
            paramLabel = "TIME",
            converter = Durations.class,
            description = "How long an observation waits for its run to be published (default: 10m).")
    private Duration modelWait = StateRetention.DEFAULT.modelWait();

    @Option(
            names = "--wait-for-values",
            paramLabel = "TIME",
            converter = Durations.class,
            description = "How long observations wait for the rest of their stage (default: 45d).")
    private Duration valueWait = StateRetention.DEFAULT.valueWait();

    InversionService.Options options() {
        if (threads < 1 || threads > MAX_THREADS) {
            throw new InputException(
                    "--threads", "the topology cannot run on " + threads + " threads", "Use 1 to " + MAX_THREADS + ".");
        }
        StateRetention usual = StateRetention.DEFAULT;
        return new InversionService.Options(
                threads,
                new StateRetention(modelWait, valueWait, usual.idle(), usual.recall(), usual.partitionBytes()),
                Logging::topologyWarning);
    }
}
