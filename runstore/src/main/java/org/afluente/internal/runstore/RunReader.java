package org.afluente.internal.runstore;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.Objects;
import java.util.concurrent.ExecutorService;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.function.UnaryOperator;
import org.afluente.avro.OffsetRange;
import org.afluente.avro.PartValue;
import org.afluente.avro.RunValue;
import org.afluente.internal.model.Parallel;
import org.afluente.internal.model.ReadAhead;
import org.afluente.internal.runstore.index.PartLocator;
import org.afluente.internal.runstore.section.Part;
import org.afluente.internal.runstore.section.Section;
import org.afluente.internal.runstore.section.Sections;
import org.afluente.internal.schemas.codec.Codec;
import org.afluente.internal.schemas.kafka.StagePartitioner;
import org.afluente.internal.schemas.kafka.Topic;
import org.afluente.internal.schemas.mapping.Manifests;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/** Reads one run part by part, and so in key order and bounded memory. For one thread. */
public final class RunReader implements AutoCloseable {
    public static final IntPredicate ALL_STAGES = stage -> true;

    // A kept record keeps its whole fetch in memory, other runs' records included. Past this many bytes, it is copied.
    private static final long PINNED_BYTES = 48 << 20;

    private final ClusterClients clients;
    private final RunCatalog catalog;
    private final String id;
    private final RunValue manifest;
    private final Sections sections;
    private final Duration patience;
    private final RangeReader ranges;
    private final PartLocator locator;

    /** Fetches a loop's next part while the caller decodes this one, which is why the methods lock. */
    private final ExecutorService fetcher = Parallel.pool(1);

    private RunReader(ClusterClients clients, RunCatalog catalog, String id, Duration patience) {
        this.clients = clients;
        this.catalog = catalog;
        this.id = id;
        this.patience = patience;
        manifest = Manifests.requireKnownFormat(id, catalog.manifest(id).orElseThrow());
        sections = Sections.of(id, manifest);
        locator = new PartLocator(clients, catalog, id, this::manifest, sections);
        ranges = new RangeReader(clients);
    }

    /**
     * @param idStart a run's id or its first digits; empty for the newest run
     * @param patience how long to wait for the run, and later for each part that is not published yet
     */
    public static RunReader open(ClusterClients clients, String idStart, Duration patience) {
        RunCatalog catalog = new RunCatalog(clients, run -> run.startsWith(idStart));
        try {
            await(catalog, patience, () -> {
                boolean named = !idStart.isEmpty() && !catalog.unreadableRuns().isEmpty();
                return named || !catalog.runs().isEmpty();
            });
            return new RunReader(clients, catalog, catalog.resolve(idStart), patience);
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

    public Sections sections() {
        return sections;
    }

    /** Asks Kafka how much of the run it holds now. */
    public synchronized Holdings holdings() {
        catalog.refresh();
        catalog.resolve(id); // It may have been deleted.
        return locator.holdings();
    }

    public synchronized boolean isCommitted(Part part) {
        return catalog.index().entry(id, part).isPresent()
                || manifest().getStatus().equals(Manifests.COMPLETE);
    }

    /** Where a part should lie, once it is published. Only {@link #whole} makes sure. */
    public synchronized PartValue locate(Part part) {
        if (!isCommitted(part) && !await(catalog, patience, () -> isCommitted(part))) {
            throw UnreadableRunException.incomplete(
                    id,
                    "part " + part.index() + " of " + clients.name(part.topic()) + " is not published"
                            + (patience.isZero() ? "" : ", and did not come within " + patience.toSeconds() + " s"));
        }
        return locator.locate(allOf(part));
    }

    /** Every record of the topic, lazily and in key order. */
    public <K extends SpecificRecord, V extends SpecificRecord> Iterable<FetchedRecord<K, V>> all(Topic<K, V> topic) {
        return between(topic, 0, sections.on(topic).records(), ALL_STAGES);
    }

    /** As {@link #all}, for the numbers {@code from} up to but not including {@code to}, at the wanted stages. */
    public <K extends SpecificRecord, V extends SpecificRecord> Iterable<FetchedRecord<K, V>> between(
            Topic<K, V> topic, long from, long to, IntPredicate stages) {
        return () -> new Iterator<>() {
            private long unread = from;
            private Iterator<FetchedRecord<K, V>> current = Collections.emptyIterator();
            private final ReadAhead<List<FetchedRecord<K, V>>> ahead = new ReadAhead<>(fetcher, 1);

            private Part nextPart() {
                return sections.on(topic).partHolding(unread).stretch(unread, to);
            }

            @Override
            public boolean hasNext() {
                while (!current.hasNext() && unread < to) {
                    Part part = nextPart();
                    current = Collections.emptyIterator(); // Frees the last part before the next is read.
                    current = (ahead.isEmpty() ? whole(topic, part, stages) : ahead.takeOldest()).iterator();
                    unread = part.end();
                    if (unread < to && isCommitted(nextPart())) {
                        Part following = nextPart();
                        ahead.submit(() -> whole(topic, following, stages));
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
        List<FetchedRecord<K, V>> found = surviving(topic, part, stages);
        if (found.size() < wanted(part, stages).cardinality()) {
            throw UnreadableRunException.expired(id, clients.name(topic));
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
        List<FetchedRecord<K, V>> found = readAt(location, topic, part, wanted);
        List<UnaryOperator<PartValue>> remedies =
                List.of(tried -> locator.locateAgain(allOf(part)), tried -> locator.search(allOf(part), tried));
        for (UnaryOperator<PartValue> remedy : remedies) {
            if (found.size() < wanted.cardinality()) {
                PartValue tried = location;
                location = remedy.apply(tried);
                found = location.equals(tried) ? found : readAt(location, topic, part, wanted);
            }
        }
        return found;
    }

    private <K extends SpecificRecord, V extends SpecificRecord> List<FetchedRecord<K, V>> readAt(
            PartValue location, Topic<K, V> topic, Part part, BitSet wanted) {
        Section<K> section = sections.on(topic);
        Codec<K> keys = clients.codecs().keys(topic);
        Codec<V> values = clients.codecs().values(topic);
        List<FetchedRecord<K, V>> found = new ArrayList<>(Collections.nCopies(part.size(), null));
        BitSet missing = (BitSet) wanted.clone();
        Consumer<ConsumerRecord<ByteBuffer, ByteBuffer>> keep = record -> {
            K key = FetchedRecord.keyOrNull(keys, record);
            long index = section.numberOf(key) - part.first();
            boolean inPart = index >= 0 && index < found.size();
            if (key != null && inPart && missing.get((int) index) && record.value() != null) {
                FetchedRecord<K, V> stored = new FetchedRecord<>(key, record, values);
                found.set((int) index, ranges.fetchedSinceBegin() > PINNED_BYTES ? stored.detached() : stored);
                missing.clear((int) index);
            }
        };
        List<OffsetRange> likely = rangesOf(part, location, wanted);
        read(topic, location, likely, keep);
        if (!missing.isEmpty()) {
            // Partitions may have been added while the part was written.
            List<OffsetRange> others = new ArrayList<>(location.getRanges());
            others.removeAll(likely);
            read(topic, location, others, keep);
        }
        found.removeIf(Objects::isNull);
        return found;
    }

    /** Gives up on ranges that the log no longer reaches, for which a fetch would wait for ever. */
    private void read(
            Topic<?, ?> topic,
            PartValue location,
            List<OffsetRange> chosen,
            Consumer<ConsumerRecord<ByteBuffer, ByteBuffer>> handler) {
        if (chosen.isEmpty()) {
            return;
        }
        try {
            ranges.read(clients.name(topic), chosen, handler, () -> {
                if (!new RetainedOffsets(clients, List.of(topic)).reaches(topic, location)) {
                    throw UnreadableRunException.expired(id, clients.name(topic));
                }
            });
        } catch (UnreadableRunException gone) {
            // The caller finds records missing, and looks for them elsewhere.
        }
    }

    /** Which of the part's records, counted from its first, are at the wanted stages. */
    public BitSet wanted(Part part, IntPredicate stages) {
        BitSet wanted = new BitSet(part.size());
        wanted.set(0, part.size());
        if (part.topic().kind() == Topic.Kind.BY_STAGE && !stages.equals(ALL_STAGES)) {
            for (int index = 0; index < part.size(); index++) {
                wanted.set(index, stages.test(part.section().stageOf(part.first() + index)));
            }
        }
        return wanted;
    }

    @Override
    public void close() {
        fetcher.shutdownNow();
        synchronized (this) {
            ranges.close();
            catalog.close();
        }
    }

    private static Part allOf(Part stretch) {
        return stretch.section().partHolding(stretch.first());
    }

    private static List<OffsetRange> rangesOf(Part part, PartValue location, BitSet wanted) {
        if (wanted.cardinality() == allOf(part).size() || part.topic().kind() != Topic.Kind.BY_STAGE) {
            return location.getRanges();
        }
        BitSet partitions = new BitSet();
        wanted.stream()
                .map(index -> part.section().stageOf(part.first() + index))
                .forEach(stage -> partitions.set(StagePartitioner.partition(stage, location.getPartitions())));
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
