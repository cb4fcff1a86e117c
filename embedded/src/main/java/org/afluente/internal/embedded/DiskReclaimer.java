package org.afluente.internal.embedded;

import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import org.afluente.internal.disk.AtomicFiles;
import org.afluente.internal.disk.Folders;
import org.apache.kafka.storage.internals.log.LogFileUtils;
import org.apache.kafka.storage.internals.log.LogManager;
import org.apache.kafka.storage.internals.log.LogSegment;
import org.apache.kafka.storage.internals.log.UnifiedLog;
import org.slf4j.LoggerFactory;

/**
 * Gives back the disk of deleted records. Kafka removes only whole segment files, never a partition's newest, and only
 * minutes later, while a partition here is mostly one file and a command lasts seconds.
 */
final class DiskReclaimer implements AutoCloseable {
    private static final long PERIOD_MS = 250;

    /** A partition is copied without its deleted start once that is this share of it. */
    private static final double MOST_WASTE = 0.04;

    private static final long SMALLEST_COMPACTED_BYTES = 256 << 10;
    private static final long COMPACTION_PATIENCE_MS = 3_000;

    /** Another process asks for a pass with a file whose name starts so, and waits until that is removed. */
    private static final String REQUEST = ".reclaim";

    private static final Duration REQUEST_PATIENCE = Duration.ofSeconds(20);

    private final LogManager logs;
    private final Path folder;
    private final Map<UnifiedLog, Long> reclaimedStarts = new WeakHashMap<>();

    private final Set<Path> emptied = new HashSet<>();

    // Never interrupted, which would close the files that it shares with the broker.
    private final ScheduledExecutorService thread = Executors.newSingleThreadScheduledExecutor(task -> {
        Thread daemon = new Thread(task, "afluente-disk");
        daemon.setDaemon(true);
        return daemon;
    });

    @SuppressWarnings("FutureReturnValueIgnored") // A pass throws nothing.
    DiskReclaimer(LogManager logs, Path folder) {
        this.logs = logs;
        this.folder = folder;
        thread.scheduleWithFixedDelay(this::pass, PERIOD_MS, PERIOD_MS, TimeUnit.MILLISECONDS);
    }

    /** Waits a while for the process that runs the broker of this folder to make a whole pass. */
    static void awaitPass(Path folder) {
        attempt(() -> {
            Path request = Files.createTempFile(folder, REQUEST, "");
            long deadline = System.nanoTime() + REQUEST_PATIENCE.toNanos();
            while (Files.exists(request) && System.nanoTime() < deadline) {
                Thread.sleep(20);
            }
            Files.deleteIfExists(request);
        });
    }

    /** Makes one last pass. */
    @Override
    public void close() {
        CompletableFuture<Void> last = CompletableFuture.runAsync(this::pass, thread);
        thread.shutdown();
        last.join();
    }

    private void pass() {
        List<Path> requests = list(folder, REQUEST + "*");
        List<UnifiedLog> cut = logs.allLogs().stream()
                .filter(log -> !log.config().compact && log.logStartOffset() > reclaimedStarts.getOrDefault(log, 0L))
                .toList();
        long freed = 0;
        if (!cut.isEmpty()) {
            Map<UnifiedLog, Long> starts =
                    cut.stream().collect(Collectors.toMap(log -> log, UnifiedLog::logStartOffset));
            // First, or a crash would bring deleted records back, and with them transactions whose ends are gone.
            attempt(logs::checkpointLogStartOffsets);
            for (UnifiedLog log : cut) {
                long before = log.size();
                attempt(() -> reclaim(log, Objects.requireNonNull(starts.get(log))));
                freed += Math.max(0, before - log.size());
            }
        }
        compact(freed);
        List<Path> deleted = deletedPartitions();
        emptied.retainAll(deleted);
        // With a short delay Kafka frees them soon enough, and may be doing so right now.
        if (logs.currentDefaultConfig().fileDeleteDelayMs > 10 * PERIOD_MS) {
            deleted.stream().filter(emptied::add).forEach(DiskReclaimer::empty);
        }
        requests.forEach(request -> attempt(() -> Files.deleteIfExists(request)));
    }

    /** Removes what the broker, which must have stopped, was going to remove of deleted topics. */
    void removeDeletedTopics() {
        deletedPartitions().forEach(partition -> attempt(() -> Folders.delete(partition)));
    }

    private List<Path> deletedPartitions() {
        return list(folder, "*" + LogFileUtils.DELETE_DIR_SUFFIX);
    }

    /** Puts empty files in place of a deleted topic's. Kafka renames them a minute later, and stops if one is missing. */
    private static void empty(Path partition) {
        list(partition, "*" + LogFileUtils.LOG_FILE_SUFFIX)
                .forEach(
                        file -> attempt(() -> AtomicFiles.replace(file, Files.createTempFile(partition, "empty", ""))));
    }

    private void reclaim(UnifiedLog log, long start) throws IOException {
        reclaimedStarts.put(log, start);
        log.deleteOldSegments();
        LogSegment first = log.logSegments().get(0);
        var kept = first.translateOffset(start);
        int waste = kept == null ? first.size() : kept.position;
        if (waste > MOST_WASTE * log.size()) {
            if (first == log.activeSegment()) {
                log.roll();
                log.deleteOldSegments();
            }
            List<LogSegment> segments = log.logSegments();
            // Readers stop at an open transaction by its place in the file, so that may not move yet.
            if (segments.get(0) == first
                    && segments.get(1).baseOffset() <= log.lastStableOffset()
                    && log.dir().getUsableSpace() > first.size() - waste + Broker.NEARLY_FULL_BYTES) {
                replace(log, first, waste);
            } else if (segments.get(0) == first) {
                reclaimedStarts.remove(log); // The next pass tries again.
            }
        }
        unlinkDeleted(log);
    }

    /** Swaps a segment for a copy from {@code position} on, by the steps with which Kafka's cleaner survives a crash. */
    private static void replace(UnifiedLog log, LogSegment segment, int position) throws IOException {
        LogSegment copy = UnifiedLog.createNewCleanedSegment(log.dir(), log.config(), segment.baseOffset());
        try {
            for (int at = position; at < segment.size(); ) {
                at += copy.appendFromFile(segment.log(), at);
            }
            for (var aborted : segment.txnIndex().allAbortedTxns()) {
                copy.txnIndex().append(aborted);
            }
            copy.onBecomeInactiveSegment();
            copy.flush();
            copy.setLastModified(segment.lastModified());
        } catch (IOException | RuntimeException e) {
            copy.deleteIfExists();
            throw e;
        }
        log.replaceSegments(List.of(copy), List.of(segment));
    }

    /** A deleted run leaves tombstones in the newest segments, which Kafka never compacts. None costs more than was freed. */
    private void compact(long freed) {
        if (freed == 0) {
            return;
        }
        Map<UnifiedLog, Long> ends = new HashMap<>();
        for (UnifiedLog log : logs.allLogs()) {
            if (log.config().compact
                    && log.size() >= SMALLEST_COMPACTED_BYTES
                    && log.size() <= freed
                    && log.activeSegment().size() > 0) {
                attempt(() -> ends.put(log, log.roll().baseOffset()));
            }
        }
        long deadline = System.currentTimeMillis() + COMPACTION_PATIENCE_MS;
        ends.forEach((log, end) -> attempt(() -> {
            logs.cleaner().awaitCleaned(log.topicPartition(), end, deadline - System.currentTimeMillis());
            unlinkDeleted(log);
        }));
    }

    /** Kafka keeps these files open a little longer for the fetches under way, which need no name. */
    private static void unlinkDeleted(UnifiedLog log) {
        list(log.dir().toPath(), "*" + LogFileUtils.DELETED_FILE_SUFFIX)
                .forEach(file -> attempt(() -> Files.deleteIfExists(file)));
    }

    private static List<Path> list(Path parent, String glob) {
        List<Path> found = new ArrayList<>();
        attempt(() -> {
            try (DirectoryStream<Path> entries = Files.newDirectoryStream(parent, glob)) {
                entries.forEach(found::add);
            }
        });
        return found;
    }

    private interface Step {
        void run() throws IOException, InterruptedException;
    }

    /** A step fails if its topic is deleted under it. That costs only space, which Kafka frees in its own time. */
    private static void attempt(Step step) {
        try {
            step.run();
        } catch (IOException | InterruptedException | RuntimeException e) {
            LoggerFactory.getLogger(DiskReclaimer.class).warn("Some disk space was not given back", e);
        }
    }
}
