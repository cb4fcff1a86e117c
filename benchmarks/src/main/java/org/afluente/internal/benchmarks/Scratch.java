package org.afluente.internal.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.afluente.internal.disk.Folders;

/** Temporary folders that go away together. */
final class Scratch implements AutoCloseable {
    private final Path root;
    private int count;

    Scratch() throws IOException {
        root = Files.createTempDirectory("afluente-benchmark");
    }

    Path next() {
        return root.resolve(Integer.toString(++count));
    }

    @Override
    public void close() throws IOException {
        Folders.delete(root);
    }
}
