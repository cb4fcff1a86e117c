package org.afluente.internal.producer;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;
import org.afluente.avro.OffsetRange;
import org.afluente.avro.PartKey;
import org.afluente.avro.PartValue;
import org.afluente.internal.model.FailureException;
import org.afluente.internal.model.Text;
import org.afluente.internal.runstore.RunCatalog;
import org.afluente.internal.runstore.Trim;
import org.afluente.internal.runstore.index.PartIndex;
import org.afluente.internal.runstore.kafka.ClusterClients;
import org.afluente.internal.runstore.log.RetainedOffsets;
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
record Cuts(ClusterClients clients, RetainedOffsets retained, Map<Topic<?, ?>, List<OffsetRange>> stretches) {
    private static final Duration PATIENCE = Duration.ofSeconds(15);

    Cuts(ClusterClients clients, Trim trim) {
        this(clients, trim.retained, trim.stretches);
    }

    /** Makes the announced cuts. Without the right to, it gives the deletions that announced them time to. */
    static void settle(ClusterClients clients, PartIndex index) {
        long deadline = System.nanoTime() + PATIENCE.toNanos();
        while (true) {
            Trim open = Trim.announced(clients, index);
            try {
                new Cuts(clients, open).make();
                return;
            } catch (FailureException e) {
                if (System.nanoTime() > deadline) {
                    throw new FailureException(
                            "The deletion of run " + Text.list(open.announcers)
                                    + " stopped half way, and cannot be finished here. " + e.getMessage()
                                    + " Or have the run deleted again, by its whole id.",
                            e);
                }
                KafkaErrors.pause(Duration.ofMillis(500));
            }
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

    private void cutBefore(ToLongFunction<OffsetRange> offset) {
        Map<TopicPartition, Long> offsets = new HashMap<>();
        stretches.forEach((topic, ranges) -> ranges.forEach(range -> offsets.merge(
                new TopicPartition(clients.name(topic), range.getPartition()), offset.applyAsLong(range), Math::max)));
        clients.topicAdmin().deleteRecords(offsets);
    }
}
