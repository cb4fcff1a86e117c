package org.afluente.internal.casefile.export;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Comparator;
import java.util.stream.Stream;
import org.afluente.internal.model.FailureException;

/**
 * A hidden, locked folder in which files are written until all are whole. Ctrl-C removes it; what a kill leaves is
 * removed by the next writer.
 */
public final class Staging implements AutoCloseable {
    private static final String NAME = ".afluente-partial";
    private static final String LOCK = "lock";

    private final Path folder;
    private final FileChannel lock;
    private final Thread onShutdown = new Thread(this::remove);
    private boolean removed;

    /** A step that moves finished files out. */
    public interface Commit<T> {
        T run() throws IOException;
    }

    /** Makes {@code parent} where it does not exist. */
    public Staging(Path parent) throws IOException {
        folder = Files.createDirectories(parent.resolve(NAME));
        lock = FileChannel.open(folder.resolve(LOCK), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
        if (!tryLock()) {
            lock.close();
            throw new FailureException(
                    "Another command is writing to " + parent + ". Wait for it, or choose another folder.");
        }
        empty();
        Runtime.getRuntime().addShutdownHook(onShutdown);
    }

    public Path folder() {
        return folder;
    }

    /** Whether this is the only entry that a folder may hold and still count as empty. */
    public static boolean isStaging(Path entry) {
        return entry.endsWith(NAME);
    }

    /** Ctrl-C waits for the step to end. */
    public synchronized <T> T commit(Commit<T> step) throws IOException {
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

    private boolean tryLock() throws IOException {
        try {
            return lock.tryLock() != null;
        } catch (OverlappingFileLockException heldInThisProcess) {
            return false;
        }
    }

    private synchronized void remove() {
        if (removed) {
            return;
        }
        removed = true;
        try (lock) {
            empty();
            Files.delete(folder.resolve(LOCK));
            Files.delete(folder);
        } catch (IOException | UncheckedIOException leftBehind) {
            // Hidden, and removed by the next writer; failing here would mask the cause of the exit.
        }
    }

    private void empty() throws IOException {
        try (Stream<Path> entries = Files.walk(folder)) {
            for (Path entry : entries.sorted(Comparator.reverseOrder()).toList()) {
                if (!entry.equals(folder) && !entry.equals(folder.resolve(LOCK))) {
                    Files.deleteIfExists(entry);
                }
            }
        }
    }
}
