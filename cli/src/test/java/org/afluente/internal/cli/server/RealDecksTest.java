package org.afluente.internal.cli.server;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.afluente.internal.fit.SharedData;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** In processes of their own, whose heap of 1 GB also holds the broker. */
class RealDecksTest {
    @ParameterizedTest
    @ValueSource(strings = {"newave-deck", "decomp-deck"})
    void runAndVerifyWithNoFlag(String name, @TempDir Path folder) throws InterruptedException {
        Path deck = SharedData.path("data/converted/" + name);

        try (Child run = Child.afluente(folder, "run", deck)) {
            run.awaitExit().succeeded();
        }
        try (Child verify = Child.afluente(folder, "verify", deck)) {
            assertThat(verify.awaitExit().succeeded().out()).contains("is identical");
        }
    }
}
