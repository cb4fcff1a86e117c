package org.afluente.internal.cli.runs;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.afluente.internal.cli.server.ClusterSession;
import org.afluente.internal.cli.server.ClusterSubcommand;
import org.afluente.internal.disk.Folders;
import org.afluente.internal.model.FailureException;
import org.afluente.internal.model.InputException;
import org.afluente.internal.model.Parallel;
import org.afluente.internal.model.Text;
import org.afluente.internal.producer.Eraser;
import org.afluente.internal.runstore.ClusterClients;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        name = "delete",
        header = "Delete every run under a prefix.",
        description =
                "Deletes the prefix's topics, and the topology's internal topics, consumer group and local state, once you have typed the prefix to confirm. Other prefixes and the registry's schemas stay.",
        sortOptions = false)
public final class DeleteCommand extends ClusterSubcommand implements Runnable {
    private record Deleted(List<String> deletedTopics) {}

    @Option(
            names = {"-y", "--yes"},
            description = "Do not ask for confirmation.")
    private boolean confirmed;

    @Override
    public void run() {
        List<String> deleted = cluster.nothingIsStored() ? List.of() : Sessions.with(cluster, this::delete);
        if (terminal.json()) {
            terminal.printJson(new Deleted(deleted));
        } else {
            terminal.out()
                    .println(
                            deleted.isEmpty() ? "Nothing to delete" : "Deleted " + Text.count(deleted.size(), "topic"));
        }
    }

    private List<String> delete(ClusterSession session, ClusterClients clients) {
        List<String> topics = clients.topicAdmin().existing();
        if (!topics.isEmpty() && !confirmed) {
            confirm(clients.settings().prefix(), topics);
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

    private void confirm(String prefix, List<String> topics) {
        PrintWriter err = terminal.err();
        err.println("This deletes, for good, every record of:");
        topics.forEach(topic -> err.println("  " + topic));
        err.print("Type the prefix (" + prefix + ") to go on: ");
        err.flush();
        // On another thread, because Ctrl-C cannot interrupt a read.
        String answer = Parallel.await(CompletableFuture.supplyAsync(DeleteCommand::readLine));
        if (answer == null) {
            err.println();
            throw new InputException(
                    "delete", "nothing was deleted, as there was no answer", "Add --yes where nobody can be asked.");
        }
        if (!answer.strip().equals(prefix)) {
            throw new FailureException("Nothing was deleted: the answer was not " + prefix + ".");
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
