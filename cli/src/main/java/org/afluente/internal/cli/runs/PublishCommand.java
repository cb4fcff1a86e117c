package org.afluente.internal.cli.runs;

import java.time.Duration;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.afluente.internal.cli.ProgressLine;
import org.afluente.internal.cli.files.CaseOptions;
import org.afluente.internal.cli.server.ClusterSubcommand;
import org.afluente.internal.model.Finding;
import org.afluente.internal.model.InputException;
import org.afluente.internal.model.Text;
import org.afluente.internal.model.study.Study;
import org.afluente.internal.producer.PublishOptions;
import org.afluente.internal.producer.Published;
import org.afluente.internal.producer.Publisher;
import org.afluente.internal.runstore.ClusterClients;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "publish",
        header = "Publish a case, or one shard of it.",
        description =
                "The producer alone. A case with history or external scenarios needs a running topology: start 'serve' or 'invert' first. A run that is already there is not published twice, and one that was interrupted resumes.",
        footer = {"%nExample:", "  afluente publish examples/basin --shard 1/2"},
        sortOptions = false)
public final class PublishCommand extends ClusterSubcommand implements Runnable {
    private static final Pattern SHARD = Pattern.compile("([0-9]{1,9})/([0-9]{1,9})");

    @Mixin
    private CaseOptions caseOptions;

    @Option(
            names = "--shard",
            paramLabel = "I/N",
            description =
                    "Publish share I of N, from 1/N to N/N. The shards may run in any order or at once; the last completes the run.")
    private String shard = "1/1";

    @Override
    public void run() {
        Matcher share = SHARD.matcher(shard);
        if (!share.matches()) {
            throw new InputException(
                    "--shard", "'" + shard + "' is not of the form I/N", "Write it as in --shard 1/4.");
        }
        PublishOptions options = PublishOptions.whole(caseOptions.threads())
                .withShard(Integer.parseInt(share.group(1)), Integer.parseInt(share.group(2)));
        Study study = caseOptions.load();
        terminal.printWarnings(study.description().findings());
        Sessions.with(cluster, (session, clients) -> {
            // No other process can reach a private cluster, so waiting for a topology would be useless.
            Published published = publish(
                    clients, study, session.isPrivate() ? options.withTopologyPatience(Duration.ZERO) : options);
            print(
                    Publication.of(study.description(), clients.settings(), published),
                    published,
                    options,
                    session.isPrivate());
            return published;
        });
    }

    private static Published publish(ClusterClients clients, Study study, PublishOptions options) {
        try (ProgressLine progress =
                ProgressLine.start("Publishing", Publisher.progressTotal(study.description()) / options.shards())) {
            return Publisher.publish(clients, study, options.withProgress(progress::add));
        }
    }

    private void print(Publication publication, Published published, PublishOptions options, boolean embedded) {
        int lanes = published.manifest().getLanes();
        if (options.shard() > lanes) {
            terminal.printWarnings(List.of(new Finding(
                    "idle-shard",
                    "this run has work for " + Text.count(lanes, "shard") + " only, and none for " + shard)));
        }
        if (terminal.json()) {
            terminal.printJson(publication);
        } else {
            publication.print(terminal.out(), embedded);
            terminal.out()
                    .println("Status:     "
                            + (published.complete() ? "complete" : "incomplete until the other shards finish"));
        }
    }
}
