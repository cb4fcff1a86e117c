package org.afluente.internal.runstore.index;

import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.afluente.avro.OffsetRange;
import org.afluente.internal.model.FailureException;
import org.afluente.internal.runstore.log.Logs;
import org.afluente.internal.runstore.log.OffsetRanges;
import org.afluente.internal.runstore.log.RetainedOffsets;
import org.afluente.internal.runstore.log.Undecoded;
import org.afluente.internal.runstore.section.Part;
import org.afluente.internal.runstore.section.Section;
import org.afluente.internal.runstore.section.Sections;
import org.afluente.internal.schemas.kafka.Topic;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/** Finds the records of some runs on one topic by their keys, whatever the index says. For one thread. */
public final class KeySearch<K extends SpecificRecord> {
    private record Numbered(Section<?> section, long number) {}

    private record Place(int partition, long offset) {}

    private final Logs logs;
    private final Topic<K, ?> topic;
    private final Map<String, Section<K>> sections = new HashMap<>();
    private final RetainedOffsets atStart;
    private final Map<Part, FoundPart> found = new HashMap<>();

    /** On a compacted topic: the last record of each key that has no tombstone, in the order of the log. */
    private final Map<Numbered, Place> latest = new LinkedHashMap<>();

    private final Map<String, FailureException> unreadable = new HashMap<>();
    private final Map<Integer, Long> positions = new HashMap<>();
    private final long wanted;
    private long count;

    public KeySearch(Logs logs, Topic<K, ?> topic, Map<String, Sections> runs, RetainedOffsets retained) {
        this.logs = logs;
        this.topic = topic;
        atStart = retained;
        runs.forEach((run, own) -> sections.put(run, own.on(topic)));
        wanted = sections.values().stream().mapToLong(Section::records).sum();
    }

    /** The part must be whole, not a stretch of one. */
    public FoundPart of(Part part) {
        return found.computeIfAbsent(part, unused -> new FoundPart(part, atStart.nowhere(topic)));
    }

    /** Whether a key named the run and could not be decoded. */
    public boolean metUnreadable(String run) {
        return unreadable.containsKey(run);
    }

    /** Fails if records of the run are missing that may be among those which the registry could not decode. */
    public void requireReadable(String run) {
        FailureException failure = unreadable.get(run);
        if (failure != null
                && !Objects.requireNonNull(sections.get(run)).parts().stream().allMatch(part -> of(part).isWhole())) {
            throw failure;
        }
    }

    /** Reads these stretches alone, as far as no open transaction holds them up. */
    public void readOnly(List<OffsetRange> stretches) {
        read(logs.settled(logs.name(topic), stretches), () -> {});
    }

    /** Whether all that was found is still there. */
    boolean isValidFor(RetainedOffsets retained) {
        return retained.startsAs(atStart, topic)
                && unread(retained).stream().allMatch(rest -> rest.getFirstOffset() <= rest.getLastOffset() + 1);
    }

    /** Reads what it has not read yet. It waits for open transactions only while records are missing. */
    void catchUp(RetainedOffsets retained, Runnable whileBlocked) {
        if (count < wanted || isCompacted()) {
            readOnly(unread(retained));
        }
        if (count < wanted) {
            read(unread(retained), whileBlocked);
        }
    }

    private List<OffsetRange> unread(RetainedOffsets retained) {
        return OffsetRanges.from(retained.whole(topic), partition -> positions.getOrDefault(partition, 0L));
    }

    private boolean isCompacted() {
        return topic.kind() == Topic.Kind.COMPACTED;
    }

    private void read(List<OffsetRange> stretches, Runnable whileBlocked) {
        positions.putAll(logs.scan(logs.name(topic), stretches, this::take, whileBlocked));
        if (isCompacted()) {
            found.clear();
            count = 0;
            latest.forEach(this::add);
        }
    }

    private boolean take(ConsumerRecord<ByteBuffer, ByteBuffer> record) {
        if (count == wanted && !isCompacted()) {
            return false;
        }
        Numbered numbered = numberOf(record);
        if (numbered != null) {
            Place place = new Place(record.partition(), record.offset());
            if (isCompacted()) {
                latest.remove(numbered);
                if (record.value() != null) {
                    latest.put(numbered, place);
                }
            } else if (record.value() != null) {
                add(numbered, place);
            }
        }
        return true;
    }

    private @Nullable Numbered numberOf(ConsumerRecord<ByteBuffer, ByteBuffer> record) {
        String named = Undecoded.runOf(record);
        if (named != null && !sections.containsKey(named)) {
            return null;
        }
        K key = Undecoded.decodeOrNull(
                logs.keys(topic),
                record.key(),
                record,
                (run, cause) -> unreadable.computeIfAbsent(run, unused -> Undecoded.failure(run, record, cause)));
        Section<K> section = key == null ? null : sections.get(Section.runOf(key));
        if (section == null) {
            return null;
        }
        long number = section.numberOf(key);
        return number >= 0 && number < section.records() ? new Numbered(section, number) : null;
    }

    private void add(Numbered record, Place place) {
        if (of(record.section.partHolding(record.number)).add(record.number, place.partition, place.offset)) {
            count++;
        }
    }
}
