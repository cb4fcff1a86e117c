package org.afluente.internal.cli.server;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Random;
import org.afluente.internal.streams.InversionService;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("faults")
class KilledProducerTest {
    @Test
    void aKilledProducerResumesAndDoesNotStartAgain(@TempDir Path folder) throws Exception {
        Site site = Site.shared();
        Random random = Kills.moments("producer");
        int resumed = 0;
        try (InversionService topology = InversionService.start(site.connection(), folder, 1);
                Audit audit = new Audit(site)) {
            topology.awaitRunning();
            for (int round = 1, seed = 1; round <= Kills.COUNT; seed++) {
                Variant variant = new Variant(seed, 500);
                audit.skipToEnd();
                // Each third kill comes early: among the manifest, the models and the wait for the topology.
                long forward = round % 3 == 0
                        ? 0
                        : (long) (random.nextDouble(round == 1 ? 0.4 : 0.01, 0.9) * variant.forwardRecords());
                int pauseMs = random.nextInt(forward == 0 ? 800 : 30);
                try (Child producer = site.start(folder, "publish", variant)) {
                    producer.awaitWhileAlive(() -> audit.written(forward == 0 ? "runs" : "forward") > forward);
                    Thread.sleep(pauseMs);
                    if (!producer.kill()) {
                        producer.awaitExit().succeeded();
                        continue;
                    }
                }
                int kept = audit.committed("forward").size();

                long added = site.call("publish", variant)
                        .succeeded()
                        .json()
                        .get("records")
                        .asLong();

                audit.assertWhole(variant);
                if (kept > 0) {
                    assertThat(added).isLessThanOrEqualTo(variant.forwardRecords() - kept);
                    resumed++;
                }
                Kills.log(
                        "the producer",
                        round++,
                        "with " + kept + " of " + variant.forwardRecords() + " forward records committed");
            }
        }
        assertThat(resumed).as("kills that left something to keep").isPositive();
    }
}
