package org.afluente.internal.cli.server;

import java.nio.file.Path;
import java.util.List;
import org.afluente.internal.cli.files.ThreadsFlag;
import org.afluente.internal.edition.RollingCase;
import org.afluente.internal.model.InputException;
import org.afluente.internal.schemas.kafka.ClusterSettings;
import org.afluente.internal.service.Service;
import org.afluente.internal.service.roller.RollOptions;
import org.afluente.internal.service.roller.Roller;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "roll",
        header = "Publish the edition of a case that its measurements now call for.",
        description =
                "An edition is the case moved on past the stages that were measured. With --follow, each later one is published too. The roller keeps all its state in Kafka, so it may be killed at any time, and a second one stands by.",
        footer = {"%nExample:", "  afluente roll examples/basin --follow --grace 3d --keep 12"},
        sortOptions = false)
public final class RollCommand extends ServiceCommand implements Runnable {
    @Parameters(index = "0", paramLabel = "CASE", description = "The case folder, whose name is the study's.")
    private Path directory;

    @Option(
            names = {"-f", "--follow"},
            description = "Go on until stopped, or until a fixed horizon has no stage left.")
    private boolean follow;

    @Mixin
    private RollFlags roll;

    @Mixin
    private ThreadsFlag threads;

    @Mixin
    private ClusterOptions cluster;

    @Override
    public void run() {
        if (servesMetrics() && !follow) {
            throw new InputException("--metrics-port", "a roller that does not follow ends at once", "Add --follow.");
        }
        RollOptions options = roll.options(threads.count());
        RollingCase rolling =
                roll.load(List.of(directory), threads.count(), terminal).get(0);
        EditionPrinter printer = new EditionPrinter(terminal, false);
        if (follow) {
            serve(cluster::openShared, null, service -> service.roll(rolling, options, printer, true));
        } else {
            cluster.with((session, clients) -> {
                new Roller(clients, rolling, options, () -> session.keepTopology(clients, printer::warning), printer)
                        .run(false);
                return rolling;
            });
        }
    }

    /** Standard output is for the editions. */
    @Override
    void announce(ClusterSettings settings, boolean topology, Service service) {
        String metrics = service.metricsUrl();
        if (metrics != null) {
            terminal.err().println("Metrics at " + metrics + "/metrics");
        }
    }
}
