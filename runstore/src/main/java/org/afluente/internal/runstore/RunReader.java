package org.afluente.internal.runstore;

import java.time.Duration;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.Objects;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.function.BooleanSupplier;
import java.util.function.IntPredicate;
import org.afluente.avro.OffsetRange;
import org.afluente.avro.PartValue;
import org.afluente.avro.RunValue;
import org.afluente.internal.model.Parallel;
import org.afluente.internal.schemas.codec.Codec;
import org.afluente.internal.schemas.kafka.StagePartitioner;
import org.afluente.internal.schemas.kafka.Topic;
import org.afluente.internal.schemas.mapping.Manifests;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/** Reads one run part by part, and so in key order and bounded memory. For one thread. */
public final class RunReader implements AutoCloseable {
    public static final IntPredicate ALL_STAGES = stage -> true;

    // Where other parts' records lie between ours, holding on to every fetch would take many times a part's size.
    private static final long PINNED_BYTES = 48 << 20;

    private final ClusterClients link;
    private final RunCatalog catalog;
    private final String id;
    private final RunValue manifest;
    private final KeyOrder order;
    private final Duration patience;
    private final RangeReader ranges;
    private final RetainedOffsets retainedAtOpening;

    /** Fetches a loop's next part while the caller decodes this one, which is why the methods lock. */
    private final ExecutorService readAhead = Parallel.pool(1);

    private RunReader(ClusterClients link, RunCatalog catalog, String id, Duration patience) {
        this.link = link;
        this.catalog = catalog;
        this.id = id;
        this.patience = patience;
        manifest = Manifests.requireKnownFormat(id, catalog.manifest(id).orElseThrow());
        order = new KeyOrder(id, manifest);
        retainedAtOpening = new RetainedOffsets(link);
        ranges = new RangeReader(link);
    }

    /**
     * @param idStart a run's id or its first digits; empty for the newest run
     * @param patience how long to wait for the run, and later for each part that is not published yet
     */
    public static RunReader open(ClusterClients link, String idStart, Duration patience) {
        RunCatalog catalog = new RunCatalog(link, run -> run.startsWith(idStart));
        try {
            if (!await(catalog, patience, () -> !catalog.runs().isEmpty())) {
                throw new UnreadableRunException(
                        UnreadableRunException.Reason.NO_SUCH_RUN,
                        idStart.isEmpty()
                                ? "No run is published under " + link.connection()
                                        + ". Publish one with 'afluente run CASE', or check the prefix."
                                : "There is no run " + idStart + " under " + link.connection()
                                        + ". 'afluente runs' lists those that are there.");
            }
            if (!idStart.isEmpty() && catalog.runs().size() > 1) {
                throw new UnreadableRunException(
                        UnreadableRunException.Reason.NO_SUCH_RUN,
                        "Several runs start with " + idStart + ": " + String.join(", ", catalog.runs())
                                + ". Give more digits.");
            }
            return new RunReader(link, catalog, catalog.runs().get(0), patience);
        } catch (RuntimeException e) {
            catalog.close();
            throw e;
        }
    }

    public String id() {
        return id;
    }

    /** The latest that was seen. Only its status and completion time ever change. */
    public synchronized RunValue manifest() {
        return catalog.manifest(id).orElse(manifest);
    }

    public KeyOrder order() {
        return order;
    }

    /** As of now. */
    public synchronized Holdings holdings() {
        catalog.refresh();
        return catalog.holdings(id, new RetainedOffsets(link));
    }

    public synchronized boolean isCommitted(Part part) {
        return catalog.location(id, part).isPresent();
    }

    /** Where a part lies, once it is published. */
    public synchronized PartValue locate(Part part) {
        if (!isCommitted(part) && !await(catalog, patience, () -> isCommitted(part))) {
            throw Holdings.incomplete(
                    id,
                    "part " + part.index() + " of " + link.connection().name(part.topic()) + " is not published"
                            + (patience.isZero() ? "" : ", and did not come within " + patience.toSeconds() + " s"));
        }
        return catalog.location(id, part).orElseThrow();
    }

    /** Every record of the topic at the wanted stages, lazily and in key order. */
    public <K extends SpecificRecord, V extends SpecificRecord> Iterable<FetchedRecord<K, V>> all(
            Topic<K, V> topic, IntPredicate stages) {
        return between(topic, 0, Part.records(manifest, topic), stages);
    }

    /** As {@link #all}, for the records numbered {@code from} up to but not including {@code to}. */
    public <K extends SpecificRecord, V extends SpecificRecord> Iterable<FetchedRecord<K, V>> between(
            Topic<K, V> topic, long from, long to, IntPredicate stages) {
        return () -> new Iterator<>() {
            private long unread = from;
            private Iterator<FetchedRecord<K, V>> current = Collections.emptyIterator();
            private @Nullable Future<List<FetchedRecord<K, V>>> ahead;

            private Part nextPart() {
                Part part = Part.holding(manifest, topic, unread);
                return new Part(topic, part.index(), unread, Math.min(to, part.end()));
            }

            private Future<List<FetchedRecord<K, V>>> takeAhead() {
                Future<List<FetchedRecord<K, V>>> taken = Objects.requireNonNull(ahead);
                ahead = null;
                return taken;
            }

            @Override
            public boolean hasNext() {
                while (!current.hasNext() && unread < to) {
                    Part part = nextPart();
                    current = Collections.emptyIterator(); // Frees the last part before the next is read.
                    current = (ahead == null ? whole(topic, part, stages) : Parallel.await(takeAhead())).iterator();
                    unread = part.end();
                    if (unread < to && isCommitted(nextPart())) {
                        Part following = nextPart();
                        ahead = readAhead.submit(() -> whole(topic, following, stages));
                    }
                }
                return current.hasNext();
            }

            @Override
            public FetchedRecord<K, V> next() {
                if (!hasNext()) {
                    throw new NoSuchElementException();
                }
                return current.next();
            }
        };
    }

    /** The records of a part, or of a stretch of one, at the wanted stages. Fails if any has expired. */
    public synchronized <K extends SpecificRecord, V extends SpecificRecord> List<FetchedRecord<K, V>> whole(
            Topic<K, V> topic, Part part, IntPredicate stages) {
        int expected = wanted(part, stages).cardinality();
        List<FetchedRecord<K, V>> found = surviving(topic, part, stages);
        if (found.size() < expected) {
            catalog.refresh(); // A publisher may have restored the part since it was located.
            found = surviving(topic, part, stages);
        }
        if (found.size() < expected) {
            throw Holdings.expired(id, link.connection().name(topic));
        }
        return found;
    }

    /** As {@link #whole}, but returns what is left. Only the partitions of the wanted stages are read. */
    public synchronized <K extends SpecificRecord, V extends SpecificRecord> List<FetchedRecord<K, V>> surviving(
            Topic<K, V> topic, Part part, IntPredicate stages) {
        BitSet wanted = wanted(part, stages);
        if (wanted.isEmpty()) {
            return List.of();
        }
        PartValue location = locate(part);
        if (!retainedAtOpening.sameTopic(part, location) && !new RetainedOffsets(link).sameTopic(part, location)) {
            return List.of();
        }
        Codec<K> keys = link.wire().keys(topic);
        Codec<V> values = link.wire().values(topic);
        List<FetchedRecord<K, V>> found = new ArrayList<>(Collections.nCopies(part.size(), null));
        String name = link.connection().name(topic);
        ranges.read(
                name,
                rangesOf(part, location, wanted),
                record -> {
                    K key = link.keyOrNull(keys, record);
                    long index = key == null ? -1 : order.numberOf(key) - part.first();
                    if (key != null
                            && index >= 0
                            && index < found.size()
                            && wanted.get((int) index)
                            && found.get((int) index) == null) {
                        FetchedRecord<K, V> stored = new FetchedRecord<>(key, record, values);
                        found.set((int) index, ranges.fetchedSinceBegin() > PINNED_BYTES ? stored.detached() : stored);
                    }
                },
                () -> {
                    if (!new RetainedOffsets(link).sameTopic(part, location)) {
                        throw Holdings.expired(id, name);
                    }
                });
        found.removeIf(Objects::isNull);
        return found;
    }

    /** Which of the part's records, counted from its first, are at the wanted stages. */
    public BitSet wanted(Part part, IntPredicate stages) {
        BitSet wanted = new BitSet(part.size());
        wanted.set(0, part.size());
        if (part.topic().kind() == Topic.Kind.BY_STAGE && !stages.equals(ALL_STAGES)) {
            for (int index = 0; index < part.size(); index++) {
                wanted.set(index, stages.test(order.stageOf(part.topic(), part.first() + index)));
            }
        }
        return wanted;
    }

    @Override
    public void close() {
        readAhead.shutdownNow();
        synchronized (this) {
            ranges.close();
            catalog.close();
        }
    }

    private List<OffsetRange> rangesOf(Part part, PartValue location, BitSet wanted) {
        boolean wholePart = wanted.cardinality()
                == Part.holding(manifest, part.topic(), part.first()).size();
        if (wholePart || part.topic().kind() != Topic.Kind.BY_STAGE) {
            return location.getRanges();
        }
        BitSet partitions = new BitSet();
        wanted.stream()
                .forEach(index -> partitions.set(StagePartitioner.partition(
                        order.stageOf(part.topic(), part.first() + index), location.getPartitions())));
        return location.getRanges().stream()
                .filter(range -> partitions.get(range.getPartition()))
                .toList();
    }

    private static boolean await(RunCatalog catalog, Duration patience, BooleanSupplier condition) {
        long start = System.nanoTime();
        catalog.refresh();
        while (!condition.getAsBoolean()) {
            if (Duration.ofNanos(System.nanoTime() - start).compareTo(patience) >= 0) {
                return false;
            }
            catalog.poll();
        }
        return true;
    }
}
