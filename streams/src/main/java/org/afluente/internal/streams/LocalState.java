package org.afluente.internal.streams;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.UUID;
import java.util.stream.Stream;
import org.afluente.internal.model.FailureException;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.utils.Utils;

/** One instance's folder: the first that no other instance holds, so that several can share a parent. */
final class LocalState implements AutoCloseable {
    private static final String STORES = "stores-";
    private static final String INSTANCE = "instance";

    private final Path folder;
    private final FileChannel lock;

    private LocalState(Path folder, FileChannel lock) {
        this.folder = folder;
        this.lock = lock;
    }

    static LocalState claim(Path parent, String applicationId) {
        try {
            for (int number = 1; ; number++) {
                Path folder =
                        Files.createDirectories(parent.resolve(applicationId).resolve(Integer.toString(number)));
                FileChannel lock =
                        FileChannel.open(folder.resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
                if (acquire(lock)) {
                    return new LocalState(folder, lock);
                }
                lock.close();
            }
        } catch (IOException e) {
            throw unwritable(parent, e);
        }
    }

    private static boolean acquire(FileChannel lock) throws IOException {
        try {
            return lock.tryLock() != null;
        } catch (OverlappingFileLockException e) {
            return false;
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
                    Utils.delete(entry.toFile());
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
        Utils.closeQuietly(lock, "state lock");
    }
}
