package org.afluente.internal.embedded;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.apache.kafka.storage.internals.log.LogFileUtils;

/**
 * After a clean stop Kafka trusts a segment's index. If the disk has lost the segment's end since, the index points into
 * the middle of the records that come next, and reading them never ends.
 */
final class StaleIndexes {
    private static final String SUFFIX = LogFileUtils.INDEX_FILE_SUFFIX;

    private StaleIndexes() {}

    /** Removes each index that points past the end of its segment. Kafka then builds it again from the records. */
    static void remove(Path logs) throws IOException {
        List<Path> indexes;
        try (Stream<Path> files = Files.find(
                logs, 2, (file, about) -> about.size() > 0 && file.toString().endsWith(SUFFIX))) {
            indexes = files.toList();
        }
        for (Path index : indexes) {
            String name = index.getFileName().toString();
            long segmentBytes = index.resolveSibling(name.replace(SUFFIX, LogFileUtils.LOG_FILE_SUFFIX))
                    .toFile()
                    .length();
            if (lastPosition(index) > segmentBytes) {
                Files.delete(index);
            }
        }
    }

    /** An entry ends with a position in the segment. */
    private static int lastPosition(Path index) throws IOException {
        try (RandomAccessFile file = new RandomAccessFile(index.toFile(), "r")) {
            file.seek(Math.max(0, file.length() - Integer.BYTES));
            return file.length() < Integer.BYTES ? 0 : file.readInt();
        }
    }
}
