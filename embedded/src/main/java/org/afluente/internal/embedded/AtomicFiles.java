package org.afluente.internal.embedded;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;

/** Replaces small files so that a crash or a full disk leaves either the old content or the new. */
final class AtomicFiles {
    static final String PENDING_SUFFIX = ".tmp";

    private AtomicFiles() {}

    static void write(Path file, byte[] content) throws IOException {
        Path pending = file.resolveSibling(file.getFileName() + PENDING_SUFFIX);
        try (FileChannel channel = FileChannel.open(
                pending, StandardOpenOption.CREATE, StandardOpenOption.WRITE, StandardOpenOption.TRUNCATE_EXISTING)) {
            ByteBuffer bytes = ByteBuffer.wrap(content);
            while (bytes.hasRemaining()) {
                channel.write(bytes);
            }
            channel.force(true);
        }
        Files.move(pending, file, StandardCopyOption.ATOMIC_MOVE);
    }
}
