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

/** Where an instance keeps its state: the first numbered folder that is not locked, so instances can share a parent. */
record StateFolder(Path folder, FolderLock lock) implements AutoCloseable {
    private static final String STORES = "stores-";
    private static final String INSTANCE = "instance";

    static StateFolder claim(Path parent, String applicationId) {
        try {
            for (int number = 1; ; number++) {
                Path folder =
                        Files.createDirectories(parent.resolve(applicationId).resolve(Integer.toString(number)));
                Optional<FolderLock> lock = FolderLock.tryAcquire(folder);
                if (lock.isPresent()) {
                    return new StateFolder(folder, lock.get());
                }
            }
        } catch (IOException e) {
            throw unwritable(parent, e);
        }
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

    /** The stores' folder for this observations topic. Removes stores left from a deleted topic or another cluster. */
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
