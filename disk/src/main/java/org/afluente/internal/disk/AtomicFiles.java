package org.afluente.internal.disk;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;

/** Replaces files so that a crash or a full disk leaves either the old content or the new. */
public final class AtomicFiles {
    private AtomicFiles() {}

    public static void write(Path file, byte[] content) throws IOException {
        // A name for each writer, so that two of them never fill one file.
        Path partial = file.resolveSibling(".afluente-"
                + ProcessHandle.current().pid() + "-" + Thread.currentThread().getId() + ".partial");
        partial.toFile().deleteOnExit(); // For Ctrl-C.
        try {
            Files.deleteIfExists(partial);
            Files.write(partial, content, StandardOpenOption.CREATE_NEW, StandardOpenOption.DSYNC);
            replace(file, partial);
        } finally {
            Files.deleteIfExists(partial);
        }
    }

    /** Puts a finished file or folder of the same disk in the place of {@code target}. */
    public static void replace(Path target, Path finished) throws IOException {
        Files.move(finished, target, StandardCopyOption.ATOMIC_MOVE);
    }
}
