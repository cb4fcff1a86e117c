package org.afluente.internal.producer;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;
import org.afluente.avro.OffsetRange;
import org.afluente.avro.PartKey;
import org.afluente.avro.PartValue;
import org.afluente.internal.model.FailureException;
import org.afluente.internal.model.Text;
import org.afluente.internal.runstore.ClusterClients;
import org.afluente.internal.runstore.RetainedOffsets;
import org.afluente.internal.runstore.RunCatalog;
import org.afluente.internal.runstore.index.PartIndex;
import org.afluente.internal.schemas.kafka.KafkaErrors;
import org.afluente.internal.schemas.kafka.Topic;
import org.apache.kafka.common.TopicPartition;

/**
 * Removes the starts of partitions. Kafka cannot fence that, so a cut may land at any time after it is decided. It is
 * therefore announced on the parts topic first, and whoever wants to use a deleted run's records makes it beforehand.
 *
 * <p>An announcement is committed only if, once it is in the log, none of the runs that it cuts has a manifest. A
 * publisher commits its manifest and then reads the parts topic, waiting for open transactions. So either the deletion
 * sees the manifest and aborts, or the publisher sees the announcement. Anyone may make a committed cut, at any time.
 */
final class Cuts {
    static final List<Topic<?, ?>> TOPICS = Topic.ALL.stream()
            .filter(topic -> topic.kind() != Topic.Kind.COMPACTED)
            .toList();

    private static final Duration PATIENCE = Duration.ofSeconds(15);

    private final ClusterClients clients;
    private final RetainedOffsets retained;

    /** What goes of each partition, from its first offset on. */
    private final Map<Topic<?, ?>, List<OffsetRange>> stretches = new LinkedHashMap<>();

    Cuts(ClusterClients clients, RetainedOffsets retained) {
        this.clients = clients;
        this.retained = retained;
    }

    /** Makes the announced cuts. Without the right to, it gives the deletions that announced them time to. */
    static void settle(ClusterClients clients, PartIndex index) {
        long deadline = System.nanoTime() + PATIENCE.toNanos();
        while (true) {
            Cuts open = new Cuts(clients, new RetainedOffsets(clients, TOPICS));
            Set<String> runs = open.addAnnounced(index);
            try {
                open.make();
                return;
            } catch (FailureException e) {
                if (System.nanoTime() > deadline) {
                    throw new FailureException(
                            "The deletion of run " + Text.list(runs)
                                    + " stopped half way, and cannot be finished here. " + e.getMessage()
                                    + " Or have the run deleted again, by its whole id.",
                            e);
                }
                KafkaErrors.pause(Duration.ofMillis(500));
            }
        }
    }

    /** Adds what lies before an offset, if anything does. */
    void add(Topic<?, ?> topic, int partition, long before) {
        long first = retained.whole(topic).get(partition).getFirstOffset();
        if (before > first) {
            stretches
                    .computeIfAbsent(topic, unused -> new ArrayList<>())
                    .add(new OffsetRange(partition, first, before - 1, 0));
        }
    }

    /** Announces the cuts as those of {@code run}, unless one of the {@code owners} of the records is back. Returns whether it did. */
    boolean announce(LaneWriter writer, String run, Set<String> owners) {
        if (stretches.isEmpty()) {
            return true;
        }
        // Cutting nothing shows the right to cut. An announcement that nobody may carry out would hold up publishers.
        cutBefore(OffsetRange::getFirstOffset);
        try (RunCatalog back = RunCatalog.ofManifests(clients, owners::contains)) {
            back.refresh(); // Now, so that the transaction holds up readers for a moment only.
            return writer.commitIf(
                    () -> stretches.forEach((topic, ranges) -> {
                        PartValue location = retained.nowhere(topic);
                        location.setRanges(ranges);
                        writer.sendEntry(PartIndex.cutKey(run, topic), location);
                    }),
                    () -> {
                        back.refresh();
                        return back.runs().isEmpty() && back.unreadableRuns().isEmpty();
                    });
        }
    }

    void make() {
        cutBefore(stretch -> stretch.getLastOffset() + 1);
    }

    /** Removes the announcements of a run, whose cuts are made. */
    void withdraw(LaneWriter writer, String run, PartIndex index) {
        List<PartKey> keys = Stream.concat(
                        stretches.keySet().stream().map(topic -> PartIndex.cutKey(run, topic)),
                        index.of(run).stream().map(PartIndex.Entry::key).filter(key -> key.getPart() == PartIndex.CUT))
                .distinct()
                .toList();
        if (!keys.isEmpty()) {
            writer.commitAll(() -> writer.sendTombstones(Topic.PARTS, keys));
        }
    }

    /** Returns the runs whose announced cuts are not all made. */
    private Set<String> addAnnounced(PartIndex index) {
        Set<String> runs = new TreeSet<>();
        for (Topic<?, ?> topic : TOPICS) {
            List<PartIndex.Entry> entries = index.on(topic, retained);
            for (PartIndex.Entry entry : entries) {
                if (entry.key().getPart() == PartIndex.CUT && retained.reaches(topic, entry.location())) {
                    for (OffsetRange stretch : entry.location().getRanges()) {
                        if (entries.stream()
                                .noneMatch(later -> later.offset() > entry.offset() && reuses(later, stretch))) {
                            add(topic, stretch.getPartition(), stretch.getLastOffset() + 1);
                            runs.add(entry.key().getRun());
                        }
                    }
                }
            }
        }
        return runs;
    }

    /** As after a power cut, when other records take the offsets that the announcement meant. */
    private static boolean reuses(PartIndex.Entry later, OffsetRange stretch) {
        return later.isOfPart()
                && later.location().getRanges().stream()
                        .anyMatch(range -> range.getPartition() == stretch.getPartition()
                                && range.getFirstOffset() <= stretch.getLastOffset());
    }

    private void cutBefore(ToLongFunction<OffsetRange> offset) {
        Map<TopicPartition, Long> offsets = new HashMap<>();
        stretches.forEach((topic, ranges) -> ranges.forEach(range -> offsets.merge(
                new TopicPartition(clients.name(topic), range.getPartition()), offset.applyAsLong(range), Math::max)));
        clients.topicAdmin().deleteRecords(offsets);
    }
}
