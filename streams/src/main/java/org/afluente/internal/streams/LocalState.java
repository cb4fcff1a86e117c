package org.afluente.internal.streams;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Stream;
import org.afluente.internal.disk.FolderLock;
import org.afluente.internal.disk.Folders;
import org.afluente.internal.model.FailureException;
import org.apache.kafka.common.Uuid;

/** One instance's folder: the first that no other instance holds, so that several can share a parent. */
final class LocalState implements AutoCloseable {
    private static final String STORES = "stores-";
    private static final String INSTANCE = "instance";

    private final Path folder;
    private final FolderLock lock;

    private LocalState(Path folder, FolderLock lock) {
        this.folder = folder;
        this.lock = lock;
    }

    static LocalState claim(Path parent, String applicationId) {
        try {
            for (int number = 1; ; number++) {
                Path folder =
                        Files.createDirectories(parent.resolve(applicationId).resolve(Integer.toString(number)));
                Optional<FolderLock> lock = FolderLock.tryAcquire(folder);
                if (lock.isPresent()) {
                    return new LocalState(folder, lock.get());
                }
            }
        } catch (IOException e) {
            throw unwritable(parent, e);
        }
    }

    Path folder() {
        return folder;
    }

    /** Whether an instance has run from this folder before. */
    boolean wasUsed() {
        return Files.exists(folder.resolve(INSTANCE));
    }

    /** The same for every process that has held this folder. */
    String instanceId() {
        Path file = folder.resolve(INSTANCE);
        try {
            if (!Files.exists(file) || Files.size(file) == 0) {
                Files.writeString(file, UUID.randomUUID().toString());
            }
            return Files.readString(file);
        } catch (IOException e) {
            throw unwritable(folder, e);
        }
    }

    /** Stores belong to one life of the topics: those of a deleted prefix or of another cluster are removed. */
    Path stores(Uuid topicId) {
        Path stores = folder.resolve(STORES + topicId);
        try (Stream<Path> entries = Files.list(folder)) {
            for (Path entry : entries.toList()) {
                if (entry.getFileName().toString().startsWith(STORES) && !entry.equals(stores)) {
                    Folders.delete(entry);
                }
            }
            return stores;
        } catch (IOException e) {
            throw unwritable(folder, e);
        }
    }

    private static FailureException unwritable(Path folder, IOException e) {
        return new FailureException(
                "Cannot keep the topology's state in " + folder + " (" + e.getMessage()
                        + "). Choose another --data-dir.",
                e);
    }

    @Override
    public void close() {
        try {
            lock.close();
        } catch (IOException e) {
            throw unwritable(folder, e);
        }
    }
}
