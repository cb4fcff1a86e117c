package org.afluente.internal.cli.runs;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.CompletableFuture;
import org.afluente.internal.cli.Terminal;
import org.afluente.internal.cli.server.ClusterSubcommand;
import org.afluente.internal.disk.Folders;
import org.afluente.internal.model.FailureException;
import org.afluente.internal.model.InputException;
import org.afluente.internal.model.Parallel;
import org.afluente.internal.model.Text;
import org.afluente.internal.producer.Eraser;
import org.afluente.internal.producer.Freed;
import org.afluente.internal.producer.RunEraser;
import org.afluente.internal.runstore.kafka.ClusterClients;
import org.afluente.internal.schemas.kafka.Topic;
import org.afluente.internal.service.ClusterSession;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "delete",
        header = "Delete one run, or every run under a prefix.",
        description =
                "With RUN, deletes that run once you have typed its id, frees the space that Kafka can free, and says what other runs still pin. Without, deletes the prefix's topics, and the topology's internal topics, consumer group and local state, once you have typed the prefix to confirm. Other prefixes and the registry's schemas stay.",
        sortOptions = false)
public final class DeleteCommand extends ClusterSubcommand implements Runnable {
    private record Deleted(List<String> deletedTopics) {}

    private record DeletedRun(String deletedRun, long freedRecords, long freedBytes, List<Freed.Pinned> pinned) {}

    @Parameters(arity = "0..1", paramLabel = "RUN", description = "A run's id, or its first digits. Default: all runs.")
    private @Nullable String run;

    @Option(
            names = {"-y", "--yes"},
            description = "Do not ask for confirmation.")
    private boolean confirmed;

    @Override
    public void run() {
        if (run == null) {
            deleteAll();
        } else if (run.isEmpty()) {
            // As from a script's unset variable, which must not stand for any run.
            throw new InputException("RUN", "it is empty", "Give a run's id, as 'afluente runs' lists them.");
        } else {
            String idStart = RunArgument.idStart(run);
            print(cluster.reading(clients -> deleteRun(clients, idStart)));
        }
        cluster.awaitDiskBack();
    }

    private Freed deleteRun(ClusterClients clients, String idStart) {
        RunEraser eraser = new RunEraser(clients, idStart);
        if (!confirmed) {
            String study = eraser.study()
                    .map(name -> " of " + Terminal.printable(name))
                    .orElse("");
            terminal.err().println("This deletes run " + eraser.run() + study + ", for good.");
            confirm("the run's id", eraser.run());
        }
        return eraser.erase();
    }

    private void print(Freed freed) {
        if (terminal.json()) {
            terminal.printJson(new DeletedRun(freed.run(), freed.records(), freed.bytes(), freed.pinned()));
            return;
        }
        PrintWriter out = terminal.out();
        out.println("Deleted run " + freed.run());
        out.println("Freed:  " + size(freed.records(), freed.bytes()));
        for (Freed.Pinned pinned : freed.pinned()) {
            List<String> runs = pinned.byRuns();
            String others = runs.isEmpty()
                    ? "other programs' records, or those that the topology has yet to read"
                    : (runs.size() == 1 ? "run " : "runs ") + Text.list(runs);
            out.println("Pinned: " + size(pinned.records(), pinned.bytes()) + " on " + pinned.topic() + ", behind "
                    + others);
        }
        if (!freed.pinned().isEmpty()) {
            out.println(
                    "Kafka removes only the start of a partition, so pinned records go when what is before them goes.");
        }
        out.println(
                "If these topics are mirrored, that frees nothing on the mirror: delete the run there too, by its whole id.");
    }

    private static String size(long records, long bytes) {
        return String.format(Locale.ROOT, "%s (%,.1f MB)", Text.count(records, "record"), bytes / 1e6);
    }

    private void deleteAll() {
        List<String> deleted = cluster.nothingIsStored() ? List.of() : cluster.with(this::delete);
        terminal.print(
                new Deleted(deleted),
                deleted.isEmpty() ? "Nothing to delete" : "Deleted " + Text.count(deleted.size(), "topic"));
    }

    private List<String> delete(ClusterSession session, ClusterClients clients) {
        // Kafka leaves out of its list the topics that may not be described, and they must not pass for absent.
        clients.topicAdmin().describe(Topic.ALL);
        List<String> topics = clients.topicAdmin().existing();
        if (!topics.isEmpty() && !confirmed) {
            terminal.err().println("This deletes, for good, every record of:");
            topics.forEach(topic -> terminal.err().println("  " + topic));
            confirm("the prefix", clients.settings().prefix());
        }
        // A running topology has its stores open, and drops them itself when its topics go.
        boolean stateInUse = !session.isPrivate() && clients.topicAdmin().topologyIsRunning();
        Eraser.erase(clients, topics);
        if (!stateInUse) {
            Path state = session.stateDir().resolve(clients.settings().applicationId());
            try {
                Folders.delete(state);
            } catch (IOException e) {
                throw new FailureException(
                        "The topics are deleted, but not the topology's state. Remove " + state + " yourself.", e);
            }
        }
        return topics;
    }

    private void confirm(String what, String word) {
        PrintWriter err = terminal.err();
        err.print("Type " + what + " (" + word + ") to go on: ");
        err.flush();
        // On another thread, because Ctrl-C cannot interrupt a read.
        String answer = Parallel.await(CompletableFuture.supplyAsync(DeleteCommand::readLine));
        if (answer == null) {
            err.println();
            throw new InputException(
                    "delete", "nothing was deleted, as there was no answer", "Add --yes where nobody can be asked.");
        }
        if (!answer.strip().equals(word)) {
            throw new FailureException("Nothing was deleted: the answer was not " + word + ".");
        }
    }

    private static @Nullable String readLine() {
        try {
            return new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8)).readLine();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
