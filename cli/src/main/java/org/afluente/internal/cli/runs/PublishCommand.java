package org.afluente.internal.cli.runs;

import java.time.Duration;
import org.afluente.internal.cli.Flags;
import org.afluente.internal.cli.files.CaseOptions;
import org.afluente.internal.cli.server.ClusterSubcommand;
import org.afluente.internal.model.Text;
import org.afluente.internal.producer.PublishOptions;
import org.afluente.internal.schemas.mapping.Manifests;
import org.afluente.internal.study.Study;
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
        Flags.Fraction share = Flags.fraction("--shard", shard, "I/N", "1/4");
        PublishOptions options = PublishOptions.whole(caseOptions.threads()).withShard(share.index(), share.count());
        Study study = caseOptions.load(terminal);
        terminal.printWarnings(study.description().findings());
        cluster.with((session, clients) -> {
            // No other process can reach a private cluster, so waiting for a topology would be useless.
            Publication publication = Publication.publish(
                    clients, study, session.isPrivate() ? options.withTopologyPatience(Duration.ZERO) : options);
            print(publication, share.index(), session.isPrivate());
            return publication;
        });
    }

    private void print(Publication publication, int shardNumber, boolean embedded) {
        if (shardNumber > publication.lanes()) {
            terminal.warn("this run has work for " + Text.count(publication.lanes(), "shard") + " only, and none for "
                    + shard);
        }
        if (terminal.json()) {
            terminal.printJson(publication);
        } else {
            publication.print(terminal.out(), embedded);
            terminal.out()
                    .println("Status:     " + publication.status()
                            + (publication.status().equals(Manifests.COMPLETE)
                                    ? ""
                                    : " until the other shards finish"));
        }
    }
}
