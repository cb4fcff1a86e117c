package org.afluente.internal.cli.server;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.afluente.internal.embedded.EmbeddedCluster;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The embedded cluster's folder shrinks with what is deleted. The sizes are those of the files that hold records. */
class DiskSpaceTest {
    private static final Variant OLDER = new Variant(1, 600);
    private static final Variant NEWER = new Variant(2, 300);

    @TempDir
    Path data;

    private long logBytes() throws IOException {
        try (Stream<Path> files = Files.walk(data.resolve("kafka"))) {
            return files.filter(file -> file.getFileName().toString().contains(".log")
                            && file.toString().contains("afluente."))
                    .mapToLong(file -> file.toFile().length())
                    .sum();
        }
    }

    private void command(Object... words) {
        Outcome.of(List.of(words), "--data-dir", data).succeeded();
    }

    @Test
    void commandGivesTheDiskBackBeforeItEnds() throws Exception {
        publishAndDelete();
    }

    @Test
    void soItDoesThroughAServedFolder() throws Exception {
        try (EmbeddedCluster served = EmbeddedCluster.serve(data, 0, 0)) {
            served.share("");
            publishAndDelete();
        }
    }

    private void publishAndDelete() throws IOException {
        Outcome.of("run", OLDER.arguments(), "--data-dir", data, "--partitions", 3)
                .succeeded();
        long older = logBytes();
        Outcome.of("run", NEWER.arguments(), "--data-dir", data).succeeded();
        long newer = logBytes() - older;

        command("delete", OLDER.study().description().id(), "--yes");

        assertThat(logBytes()).isLessThan(newer + newer / 10);
        Outcome.of("verify", NEWER.arguments(), "--data-dir", data).succeeded();
        command("delete", "--yes");
        assertThat(logBytes()).isZero();
    }
}
