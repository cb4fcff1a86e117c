package org.afluente.internal.embedded;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.afluente.internal.disk.AtomicFiles;
import org.afluente.internal.disk.FolderLock;
import org.afluente.internal.model.FailureException;
import org.afluente.internal.model.InputException;
import org.jspecify.annotations.Nullable;

/** The folder of an embedded cluster, held by one process at a time. Its layout is a stored format. */
public final class DataFolder implements AutoCloseable {
    private static final String FORMAT = "1";
    private static final String FORMAT_FILE = "format";
    private static final String STATE = "state";
    private static final String HOLDER_FILE = "holder.json";
    private static final ObjectMapper JSON =
            new ObjectMapper().disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES);

    private final Path root;
    private final FolderLock lock;

    /** The process that holds the folder. If it {@code serves} others, {@code endpoint} is set once it is ready. */
    record Holder(long pid, boolean serves, @Nullable Endpoint endpoint) {}

    private DataFolder(Path root, FolderLock lock) {
        this.root = root;
        this.lock = lock;
    }

    /** Creates the folder if need be. Empty where another process holds it. */
    static Optional<DataFolder> tryLock(Path folder) {
        try {
            Path root = Files.createDirectories(folder.toAbsolutePath()).toRealPath();
            requireOurs(folder);
            Optional<FolderLock> lock = FolderLock.tryAcquire(root);
            return lock.isEmpty() ? Optional.empty() : Optional.of(takeOver(root, lock.get()));
        } catch (FileAlreadyExistsException e) {
            throw new InputException(folder.toString(), "this is a file, not a folder", "Choose another --data-dir.");
        } catch (IOException e) {
            throw unwritable(folder, e);
        }
    }

    private static DataFolder takeOver(Path root, FolderLock lock) throws IOException {
        try {
            Files.deleteIfExists(root.resolve(HOLDER_FILE));
            if (!isFormatted(root)) {
                AtomicFiles.write(root.resolve(FORMAT_FILE), (FORMAT + "\n").getBytes(StandardCharsets.UTF_8));
            }
            return new DataFolder(root, lock);
        } catch (IOException e) {
            lock.close();
            throw e;
        }
    }

    private static void requireOurs(Path folder) throws IOException {
        Set<String> harmless = Set.of(STATE, FolderLock.FILE, FORMAT_FILE + ".tmp", "lost+found");
        boolean hasContent;
        try (Stream<Path> entries = Files.list(folder)) {
            hasContent = entries.map(entry -> entry.getFileName().toString())
                    .anyMatch(name -> !harmless.contains(name) && !name.startsWith("."));
        }
        if (!hasContent) {
            return;
        }
        if (!Files.isRegularFile(folder.resolve(FORMAT_FILE))) {
            throw new InputException(
                    folder.toString(),
                    "this folder has other files in it and is not an Afluente data folder",
                    "Give --data-dir a new or empty folder.");
        }
        String format = Files.readString(folder.resolve(FORMAT_FILE), StandardCharsets.ISO_8859_1);
        if (!format.strip().equals(FORMAT)) {
            throw new InputException(
                    folder.toString(),
                    "this data folder is in a format that this release does not know",
                    "Use the later release that wrote it, or another --data-dir.");
        }
    }

    /** What the process that holds the folder has announced, if it has. */
    static Optional<Holder> holder(Path folder) {
        try {
            return Optional.ofNullable(
                    JSON.readValue(folder.resolve(HOLDER_FILE).toFile(), Holder.class));
        } catch (IOException e) {
            return Optional.empty();
        }
    }

    void announce(boolean serves, @Nullable Endpoint endpoint) {
        try {
            Holder holder = new Holder(ProcessHandle.current().pid(), serves, endpoint);
            AtomicFiles.write(root.resolve(HOLDER_FILE), JSON.writeValueAsBytes(holder));
        } catch (IOException e) {
            throw unwritable(root, e);
        }
    }

    Path kafka() {
        return kafkaIn(root);
    }

    static Path kafkaIn(Path folder) {
        return folder.resolve("kafka");
    }

    Path schemas() {
        return root.resolve("schemas.json");
    }

    /** The topology's local state: the only part of the folder that is used with an outside cluster. */
    public static Path stateIn(Path folder) {
        return folder.resolve(STATE);
    }

    /** Whether a cluster has ever been started in this folder. */
    public static boolean isFormatted(Path folder) {
        return Files.exists(folder.resolve(FORMAT_FILE));
    }

    private static FailureException unwritable(Path folder, IOException e) {
        String cause = e instanceof AccessDeniedException ? "permission denied" : e.getMessage();
        return new FailureException("Cannot write to the data folder " + folder + ": " + cause + ".", e);
    }

    @Override
    public void close() {
        try (lock) {
            Files.deleteIfExists(root.resolve(HOLDER_FILE));
        } catch (IOException e) {
            throw unwritable(root, e);
        }
    }
}
