package org.afluente.internal.runstore.index;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.afluente.avro.PartKey;
import org.afluente.avro.PartValue;
import org.afluente.internal.runstore.log.RetainedOffsets;
import org.afluente.internal.runstore.section.Part;
import org.afluente.internal.runstore.section.Section;
import org.afluente.internal.runstore.section.Sections;
import org.afluente.internal.schemas.kafka.Topic;
import org.jspecify.annotations.Nullable;

/** The entries of the parts topic, of all runs. For one thread. */
public final class PartIndex {
    /** The part number of the entry that lists what a deleted run left on a topic. */
    public static final long LEFTOVERS = -1;

    /** The part number of the entry that announces what the deletion of a run is about to cut off a topic. */
    public static final long CUT = -2;

    /** {@code offset} is the entry's own, on the parts topic. */
    public record Entry(PartKey key, PartValue location, long offset) {
        /** Whether it locates a part of a run, and is not one of those that deleting writes. */
        public boolean isOfPart() {
            return key.getPart() >= 0;
        }
    }

    private final Map<PartKey, Entry> entries = new HashMap<>();
    private long end;

    public static PartKey keyOf(String run, Part part) {
        return new PartKey(run, part.topic().name(), part.index());
    }

    public static PartKey leftoversKey(String run, Topic<?, ?> topic) {
        return new PartKey(run, topic.name(), LEFTOVERS);
    }

    public static PartKey cutKey(String run, Topic<?, ?> topic) {
        return new PartKey(run, topic.name(), CUT);
    }

    /** A null location removes the entry. */
    public void put(PartKey key, @Nullable PartValue location, long offset) {
        entries.compute(key, (unused, old) -> location == null ? null : new Entry(key, location, offset));
        end = offset + 1;
    }

    /** Entries that come from now on have this offset or a higher one. */
    public long end() {
        return end;
    }

    public Optional<Entry> entry(String run, Part part) {
        return Optional.ofNullable(entries.get(keyOf(run, part)));
    }

    public Optional<PartValue> location(String run, Part part) {
        return entry(run, part).map(Entry::location);
    }

    /** Present if the run was ever deleted. On the inverted topic, only if it had been inverted by then. */
    public Optional<PartValue> leftovers(String run, Topic<?, ?> topic) {
        return Optional.ofNullable(entries.get(leftoversKey(run, topic))).map(Entry::location);
    }

    /** Whether the run was ever deleted, even if it has been published since. */
    public boolean wasDeleted(String run) {
        return leftovers(run, Topic.MODELS).isPresent();
    }

    /** Whether the topology's work on the run was ever seen to be finished, or there is none. */
    public boolean showsInversion(String run, Sections sections) {
        Section<?> inverted = sections.on(Topic.INVERTED);
        return inverted.records() == 0
                || entry(run, inverted.partHolding(0)).isPresent()
                || leftovers(run, Topic.INVERTED).isPresent();
    }

    public SortedSet<String> runs() {
        return entries.keySet().stream().map(PartKey::getRun).collect(Collectors.toCollection(TreeSet::new));
    }

    /** The entries that locate a run's parts. */
    public List<Entry> partsOf(String run) {
        return of(run).stream().filter(Entry::isOfPart).toList();
    }

    public List<Entry> of(String run) {
        return entries.values().stream()
                .filter(entry -> entry.key.getRun().equals(run))
                .toList();
    }

    /** Those that were written for the topic as it is now. */
    public List<Entry> on(Topic<?, ?> topic, RetainedOffsets retained) {
        return entries.values().stream()
                .filter(entry -> entry.key.getTopic().equals(topic.name()) && retained.sameTopic(topic, entry.location))
                .toList();
    }
}
