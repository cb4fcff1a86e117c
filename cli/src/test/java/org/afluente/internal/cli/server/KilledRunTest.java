package org.afluente.internal.cli.server;

import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Random;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("faults")
class KilledRunTest {
    @Test
    void aRunThatIsKilledWithItsBrokerFinishesTheNextTime(@TempDir Path folder) throws Exception {
        Random random = Kills.moments("run");
        // A guess at how long a run takes, which each run that finishes corrects.
        Duration whole = Duration.ofSeconds(8);
        for (int round = 1, seed = 1; round <= Kills.COUNT; seed++) {
            Variant variant = new Variant(seed, 100);
            // A new folder every other time, so that its creation is interrupted too.
            Path data = folder.resolve("data" + (round + 1) / 2);
            Duration moment =
                    Duration.ofMillis((long) (whole.toMillis() * random.nextDouble(round == 1 ? 0.6 : 0.1, 1)));
            try (Child run = Child.afluente(folder, "run", variant.arguments(), "--data-dir", data)) {
                if (run.endsWithin(moment) || !run.kill()) {
                    run.awaitExit().succeeded();
                    whole = moment;
                    continue;
                }
            }

            Instant start = Instant.now();
            try (Child again = Child.afluente(folder, "run", variant.arguments(), "--data-dir", data)) {
                again.awaitExit().succeeded();
            }
            whole = Duration.between(start, Instant.now());

            Audit.assertWhole(data, variant);
            Kills.log("run", round++, "after " + moment.toMillis() + " ms; the next took " + whole.toMillis() + " ms");
        }
    }
}
