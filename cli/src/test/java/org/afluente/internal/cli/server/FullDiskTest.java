package org.afluente.internal.cli.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** On a small tmpfs of its own, which only root may mount. */
@Tag("faults")
@Tag("exhaustive")
class FullDiskTest {
    @TempDir
    Path folder;

    private Path disk;
    private boolean mounted;

    @BeforeEach
    void mount() throws Exception {
        disk = Files.createDirectory(folder.resolve("disk"));
        mounted = succeeds("mount", "-t", "tmpfs", "-o", "size=1m", "afluente-test", disk);
        assumeTrue(mounted, "mounting a small file system needs root on Linux");
    }

    @AfterEach
    void unmount() throws Exception {
        assertThat(!mounted || succeeds("umount", disk)).isTrue();
    }

    private static boolean succeeds(Object... command) throws Exception {
        return new ProcessBuilder(Outcome.flatten(command)).start().waitFor() == 0;
    }

    @Test
    void aRunThatFillsTheDiskSaysSoAndResumesWhenThereIsRoom() throws Exception {
        Variant variant = new Variant(1, 4_000);
        Path data = disk.resolve("data");
        // Too small for the topology's state, then for the run's records.
        for (String size : List.of("4m", "40m")) {
            assertThat(succeeds("mount", "-o", "remount,size=" + size, disk)).isTrue();
            try (Child run = Child.afluente(folder, "run", variant.arguments(), "--data-dir", data)) {
                assertThat(run.awaitExit().failureLine()).contains("disk", "is full");
            }
        }

        // The models, observations and openings were committed before the disk filled, and are not written again.
        assertThat(succeeds("mount", "-o", "remount,size=500m", disk)).isTrue();
        try (Child run = Child.afluente(folder, "run", variant.arguments(), "--data-dir", data, "--json")) {
            assertThat(run.awaitExit()
                            .succeeded()
                            .json()
                            .at("/published/records")
                            .asLong())
                    .isBetween(1L, (long) variant.forwardRecords());
        }
        try (Child serve = Child.afluente(folder, "serve", "--data-dir", data, ServeTest.FREE_PORTS, "--no-topology")) {
            Audit.assertWhole(Site.of(serve.awaitReady()), variant);
        }
    }

    @Test
    void anExportThatFillsTheDiskLeavesNoTable() throws Exception {
        Outcome outcome = Outcome.of(
                "generate", new Variant(1, 1_000).arguments(), "--out", disk.resolve("out"), "--format", "csv");

        assertThat(outcome.status()).isEqualTo(1);
        assertThat(outcome.err()).contains("No space left");
        try (Stream<Path> left = Files.walk(disk)) {
            assertThat(left.filter(Files::isRegularFile)).isEmpty();
        }
    }
}
