package org.afluente.internal.tables.output;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.afluente.internal.disk.FolderLock;
import org.afluente.internal.disk.Folders;
import org.afluente.internal.model.FailureException;
import org.afluente.internal.tables.text.FileProblems;

/**
 * A hidden, locked folder in which files are written until all are whole. Ctrl-C removes it; what a kill leaves is
 * removed by the next writer.
 */
public final class Staging implements AutoCloseable {
    private static final String NAME = ".afluente-partial";

    private final Path folder;
    private final FolderLock lock;
    private final Thread onShutdown = new Thread(this::remove);
    private boolean removed;

    /** Makes {@code parent} where it does not exist. */
    public Staging(Path parent) throws IOException {
        folder = Files.createDirectories(parent.resolve(NAME));
        lock = FolderLock.tryAcquire(folder)
                .orElseThrow(() -> new FailureException(
                        "Another command is writing to " + parent + ". Wait for it, or choose another folder."));
        empty();
        Runtime.getRuntime().addShutdownHook(onShutdown);
    }

    public Path folder() {
        return folder;
    }

    /** The one file in the folder that the caller did not write. */
    public Path lockFile() {
        return folder.resolve(FolderLock.FILE);
    }

    /** Holds off the clean-up of a Ctrl-C until the step has ended, so that its files move out together. */
    public synchronized <T> T commit(FileProblems.Step<T> step) throws IOException {
        if (removed) {
            throw new IOException("interrupted");
        }
        return step.run();
    }

    @Override
    public void close() {
        remove();
        try {
            Runtime.getRuntime().removeShutdownHook(onShutdown);
        } catch (IllegalStateException shuttingDown) {
            // The hook is running, and finds nothing left to do.
        }
    }

    private synchronized void remove() {
        if (removed) {
            return;
        }
        removed = true;
        try (lock) {
            empty();
            Files.delete(lockFile());
            Files.delete(folder);
        } catch (IOException | UncheckedIOException leftBehind) {
            // The next writer removes what is left, and throwing here would hide why the command is ending.
        }
    }

    private void empty() throws IOException {
        try (Stream<Path> entries = Files.list(folder)) {
            for (Path entry : entries.toList()) {
                if (!entry.endsWith(FolderLock.FILE)) {
                    Folders.delete(entry);
                }
            }
        }
    }
}
