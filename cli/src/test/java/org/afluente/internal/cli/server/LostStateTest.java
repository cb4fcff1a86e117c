package org.afluente.internal.cli.server;

import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("faults")
@Tag("exhaustive")
class LostStateTest {
    @Test
    void aKilledTopologyRebuildsItsStateFromTheChangelogs(@TempDir Path folder) throws Exception {
        KilledTopologyTest.killWhileInverting(folder, "the topology and its state", true);
    }
}
