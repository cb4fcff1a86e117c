package org.afluente.internal.runstore;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.afluente.avro.OffsetRange;
import org.afluente.internal.runstore.index.PartIndex;
import org.afluente.internal.runstore.log.Logs;
import org.afluente.internal.runstore.log.RetainedOffsets;
import org.afluente.internal.runstore.log.Undecoded;
import org.afluente.internal.schemas.kafka.Topic;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/**
 * What deleting may remove: the start of each partition, up to the first record that must stay. It goes by the records'
 * keys and not by the index, which may be wrong. Working it out changes nothing.
 */
public final class Trim {
    public static final List<Topic<?, ?>> TOPICS = Topic.ALL.stream()
            .filter(topic -> topic.kind() != Topic.Kind.COMPACTED)
            .toList();

    /** Counts records, and the bytes of their keys and values. */
    public static final class Tally {
        public long records;
        public long bytes;

        public void add(ConsumerRecord<?, ?> record) {
            records++;
            bytes += Math.max(0, record.serializedKeySize()) + Math.max(0, record.serializedValueSize());
        }
    }

    public final RetainedOffsets retained;
    /** What goes of each partition, from its first offset on. */
    public final Map<Topic<?, ?>, List<OffsetRange>> stretches = new LinkedHashMap<>();
    /** The runs whose records go. */
    public final Set<String> owners = new HashSet<>();
    /** By partition, the run of the first record that stays. */
    public final Map<Topic<?, ?>, Map<Integer, String>> firstOthers = new LinkedHashMap<>();
    /** The runs whose deletions have {@link #announced} it. */
    public final Set<String> announcers = new TreeSet<>();

    public final Tally tally = new Tally();
    private final Logs logs;

    private Trim(Logs logs) {
        this.logs = logs;
        retained = logs.retained(TOPICS);
    }

    /**
     * The records of deleted runs. {@code alreadyRead} cuts the observations short before those that the topology has yet
     * to read, since a live value must still get a vector or a rejection.
     */
    public static Trim ofDeleted(Logs logs, RunCatalog catalog, UnaryOperator<List<OffsetRange>> alreadyRead) {
        Trim trim = new Trim(logs);
        for (Topic<?, ?> topic : TOPICS) {
            List<OffsetRange> whole = trim.retained.whole(topic);
            List<OffsetRange> read = topic.equals(Topic.OBSERVATIONS) ? alreadyRead.apply(whole) : whole;
            trim.add(topic, logs.settled(logs.name(topic), read), catalog::isDeleted);
        }
        return trim;
    }

    /**
     * What is left of the cuts that deletions have announced. After a power cut, other records may have taken their
     * offsets. Those that were meant are of runs that were deleted, and that cannot be complete again before the cut is made.
     */
    public static Trim announced(Logs logs, PartIndex index) {
        Trim trim = new Trim(logs);
        for (Topic<?, ?> topic : TOPICS) {
            List<OffsetRange> announced = new ArrayList<>();
            for (PartIndex.Entry entry : index.on(topic, trim.retained)) {
                if (entry.key().getPart() == PartIndex.CUT && trim.retained.reaches(topic, entry.location())) {
                    announced.addAll(entry.location().getRanges());
                    trim.announcers.add(entry.key().getRun());
                }
            }
            if (!announced.isEmpty()) {
                try (RunCatalog back = RunCatalog.ofManifests(logs, index::wasDeleted)) {
                    back.refresh();
                    trim.add(
                            topic,
                            announced,
                            run -> index.wasDeleted(run)
                                    && back.manifest(run)
                                            .filter(Holdings::isDeclaredComplete)
                                            .isEmpty());
                }
            }
        }
        return trim;
    }

    private void add(Topic<?, ?> topic, List<OffsetRange> candidates, Predicate<String> mayGo) {
        Map<Integer, String> others = new HashMap<>();
        firstOthers.put(topic, others);
        Predicate<ConsumerRecord<ByteBuffer, ByteBuffer>> goes = record -> {
            String owner = Undecoded.runOf(record);
            if (owner != null && (owners.contains(owner) || mayGo.test(owner))) {
                owners.add(owner);
                tally.add(record);
                return true;
            }
            if (owner != null) {
                others.put(record.partition(), owner);
            }
            return false;
        };
        logs.scan(logs.name(topic), candidates, goes, () -> {}).forEach((partition, stop) -> {
            long first = retained.first(topic, partition);
            if (stop > first) {
                stretches
                        .computeIfAbsent(topic, unused -> new ArrayList<>())
                        .add(new OffsetRange(partition, first, stop - 1, 0));
            }
        });
    }
}
