package org.afluente.internal.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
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

    /** The launcher of an earlier commit. Its first use builds it. */
    String launcherAt(String commit) throws IOException, InterruptedException {
        String clone = next().toString();
        Measure.command(Map.of(), "git", "clone", "--quiet", ".", clone);
        Measure.command(Map.of(), "git", "-C", clone, "checkout", "--quiet", commit);
        return clone + "/afluente";
    }

    @Override
    public void close() throws IOException {
        Folders.delete(root);
    }
}
