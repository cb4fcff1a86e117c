package org.afluente.internal.cli.server;

import com.fasterxml.jackson.annotation.JsonInclude;
import java.io.PrintWriter;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Locale;
import org.afluente.internal.cli.Terminal;
import org.afluente.internal.model.Text;
import org.afluente.internal.service.ClusterSession;
import org.afluente.internal.streams.WaitingTrajectory;
import org.afluente.internal.streams.WaitingView;
import org.afluente.internal.streams.state.TrajectoryId;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
        name = "waiting",
        header = "Show the trajectories that are waiting, and for what.",
        description =
                "Lists each trajectory that has begun and not finished, with its next stage and the entities that have no value for it yet.")
public final class WaitingCommand extends ClusterSubcommand implements Runnable {

    @Parameters(paramLabel = "RUN", arity = "0..1", description = "A run's id, or its start (default: every run).")
    private String run = "";

    record WaitingRow(
            String run,
            String entityClass,
            String source,
            int scenarioId,
            String waitsFor,

            @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable
            String modelProblem,

            int stagePosition,
            List<Integer> missingEntityIds,
            long bytes,
            String since,
            String expires) {}

    @Override
    public void run() {
        List<WaitingTrajectory> waiting = read().stream()
                .filter(one -> one.trajectory().run().startsWith(run))
                .toList();
        if (terminal.json()) {
            terminal.printJson(waiting.stream().map(WaitingCommand::row).toList());
        } else if (waiting.isEmpty()) {
            terminal.out().println("No trajectory is waiting.");
        } else {
            printTable(waiting);
        }
    }

    private List<WaitingTrajectory> read() {
        if (cluster.nothingIsStored()) {
            return List.of();
        }
        try (ClusterSession session = cluster.open()) {
            return WaitingView.read(session.settings());
        }
    }

    private static WaitingRow row(WaitingTrajectory waiting) {
        TrajectoryId id = waiting.trajectory();
        return new WaitingRow(
                id.run(),
                id.entityClass().label(),
                id.source(),
                id.scenarioId(),
                waiting.awaitsModel() ? "model" : "values",
                waiting.modelProblem(),
                waiting.stagePosition(),
                waiting.missingEntityIds(),
                waiting.bytes(),
                seconds(waiting.since()),
                seconds(waiting.expires()));
    }

    private void printTable(List<WaitingTrajectory> waiting) {
        int sourceWidth = waiting.stream()
                .mapToInt(one -> one.trajectory().source().length())
                .max()
                .orElse(0);
        String format = "%-16s  %-6s  %-" + Math.max(sourceWidth, 6) + "s  %8s  %5s  %-20s  %s%n";
        PrintWriter out = terminal.out();
        out.format(Locale.ROOT, format, "RUN", "CLASS", "SOURCE", "SCENARIO", "STAGE", "SINCE", "WAITS FOR");
        for (WaitingTrajectory one : waiting) {
            WaitingRow row = row(one);
            out.format(
                    Locale.ROOT,
                    format,
                    row.run(),
                    row.entityClass(),
                    Terminal.printable(row.source()),
                    row.scenarioId(),
                    row.stagePosition(),
                    row.since(),
                    cause(one));
        }
    }

    private static String cause(WaitingTrajectory waiting) {
        if (waiting.modelProblem() != null) {
            return "a usable model. " + waiting.modelProblem().replace('\n', ' ');
        }
        if (waiting.awaitsModel()) {
            return "the run to be published";
        }
        return Text.list(waiting.missingEntityIds().stream()
                .map(waiting.trajectory().entityClass()::describe)
                .toList());
    }

    private static String seconds(Instant instant) {
        return instant.truncatedTo(ChronoUnit.SECONDS).toString();
    }
}
