package org.afluente.internal.cli.server;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import org.afluente.internal.disk.Folders;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("faults")
class KilledTopologyTest {
    @TempDir
    Path folder;

    @Test
    void aKilledTopologyGoesOnFromItsLocalState() throws Exception {
        killWhileInverting(folder, "the topology", false);
    }

    static void killWhileInverting(Path folder, String victim, boolean loseState) throws Exception {
        Site site = Site.shared().withTopics();
        Random random = Kills.moments(victim);
        Child topology = invert(folder, site);
        try (Audit audit = new Audit(site)) {
            topology.awaitReady();
            for (int round = 1; round <= Kills.COUNT; round++) {
                Variant variant = new Variant(round, 2);
                audit.skipToEnd();
                double share = random.nextDouble(0.05, 0.95);
                try (LiveFeed feed = new LiveFeed(site, variant, random)) {
                    // In even rounds the feed overtakes its model, and the kill may fall on the run's own series.
                    if (round % 2 == 1) {
                        site.call("publish", variant).succeeded();
                    }
                    CompletableFuture<Outcome> publisher =
                            CompletableFuture.supplyAsync(() -> site.call("publish", variant));
                    feed.sendUpTo(share);
                    assertThat(topology.kill()).isTrue();
                    if (loseState) {
                        Folders.delete(folder.resolve("data"));
                    }
                    topology = invert(folder, site);
                    feed.sendUpTo(1);
                    topology.awaitReady();

                    Outcome published = publisher.join();
                    if (published.status() != 0) {
                        assertThat(published.failureLine()).contains("No topology");
                        site.call("publish", variant).succeeded();
                    }
                    feed.assertInverted(audit);
                }
                audit.assertWhole(variant);
                Kills.log(victim, round, "at " + Math.round(100 * share) + "% of a live feed");
            }
        } finally {
            topology.close();
        }
    }

    private static Child invert(Path folder, Site site) {
        return Child.afluente(folder, "invert", site.flags(), "--data-dir", "data", "--json");
    }
}
