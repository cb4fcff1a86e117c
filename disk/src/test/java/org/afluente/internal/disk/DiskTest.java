package org.afluente.internal.disk;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DiskTest {
    @TempDir
    Path root;

    @Test
    void aFolderHasOneHolderUnderAnyOfItsNames() throws IOException {
        Path folder = Files.createDirectory(root.resolve("folder"));
        Path link = Files.createSymbolicLink(root.resolve("link"), folder);

        FolderLock first = FolderLock.tryAcquire(folder).orElseThrow();
        assertThat(FolderLock.tryAcquire(link)).isEmpty();
        first.close();

        try (FolderLock second = FolderLock.tryAcquire(link).orElseThrow()) {
            first.close();
            assertThat(FolderLock.tryAcquire(folder)).isEmpty();
        }
    }

    @Test
    void aWriteLeavesNothingElseBehindEvenWhenItFails() throws IOException {
        Path file = Files.writeString(root.resolve("file"), "old");
        Path occupied = Files.createDirectories(root.resolve("folder/inner")).getParent();

        AtomicFiles.write(file, "new".getBytes(UTF_8));
        assertThatThrownBy(() -> AtomicFiles.write(occupied, new byte[1])).isInstanceOf(IOException.class);

        assertThat(file).hasContent("new");
        assertThat(root.toFile().list()).containsExactlyInAnyOrder("file", "folder");
    }

    @Test
    void deletingAFolderSparesWhatItsLinksPointTo() throws IOException {
        Path kept =
                Files.writeString(Files.createDirectory(root.resolve("kept")).resolve("file"), "text");
        Path doomed = Files.createDirectory(root.resolve("doomed"));
        Files.createSymbolicLink(doomed.resolve("link"), kept.getParent());

        Folders.delete(doomed);

        assertThat(doomed).doesNotExist();
        assertThat(kept).exists();
    }
}
