package org.afluente.internal.runstore;

import java.time.Duration;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.concurrent.ExecutorService;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.LongFunction;
import java.util.function.Predicate;
import org.afluente.avro.PartValue;
import org.afluente.avro.RunValue;
import org.afluente.internal.model.Parallel;
import org.afluente.internal.model.ReadAhead;
import org.afluente.internal.runstore.log.Logs;
import org.afluente.internal.runstore.section.Part;
import org.afluente.internal.runstore.section.Sections;
import org.afluente.internal.schemas.kafka.Topic;
import org.afluente.internal.schemas.mapping.Manifests;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/** Reads one run part by part, and so in key order and bounded memory. For one thread. */
public final class RunReader implements AutoCloseable {
    public static final IntPredicate ALL_STAGES = stage -> true;

    /** The largest batch that a publisher sends. Kafka serves whole batches, so it bounds what a small read wastes. */
    public static final int BATCH_BYTES = 128 << 10;

    private final Logs logs;
    private final RunCatalog catalog;
    private final String id;
    private final RunValue manifest;
    private final Sections sections;
    private final Duration patience;
    private final RecordReader records;
    private final PartLocator locator;

    /** Fetches a loop's next part while the caller decodes this one, which is why the methods lock. */
    private final ExecutorService fetcher = Parallel.pool(1);

    private RunReader(Logs logs, RunCatalog catalog, String id, Duration patience) {

        this.logs = logs;
        this.catalog = catalog;
        this.id = id;
        this.patience = patience;
        manifest = Manifests.requireKnownFormat(id, catalog.manifest(id).orElseThrow());
        sections = Sections.of(id, manifest);
        locator = new PartLocator(logs, catalog, id, this::manifest, sections);
        records = new RecordReader(logs, this);
    }

    /**
     * @param idStart a run's id or its first digits; empty for the newest run
     * @param patience how long to wait for the run, and later for each part that is not published yet
     */
    public static RunReader open(Logs logs, String idStart, Duration patience) {
        RunCatalog catalog = new RunCatalog(logs, run -> run.startsWith(idStart));
        try {
            await(catalog, patience, () -> {
                boolean named = !idStart.isEmpty() && !catalog.unreadableRuns().isEmpty();
                return named || !catalog.runs().isEmpty();
            });
            return new RunReader(logs, catalog, catalog.resolve(idStart), patience);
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
        return catalog.index().entry(id, part).isPresent() || Holdings.isDeclaredComplete(manifest());
    }

    /** Where a part should lie, once it is published. Only {@link #read} makes sure. */
    public synchronized PartValue locate(Part part) {
        if (!isCommitted(part) && !await(catalog, patience, () -> isCommitted(part))) {
            throw UnreadableRunException.incomplete(
                    id,
                    "part " + part.index() + " of " + logs.name(part.topic()) + " is not published"
                            + (patience.isZero() ? "" : ", and did not come within " + patience.toSeconds() + " s"));
        }
        return locator.locate(part);
    }

    synchronized PartValue locateAgain(Part part) {
        return locator.locateAgain(part);
    }

    synchronized PartValue search(Part part, PartValue tried) {
        return locator.search(part, tried);
    }

    /** Every record of the topic, lazily and in key order. */
    public <K extends SpecificRecord, V extends SpecificRecord> Iterable<FetchedRecord<K, V>> all(Topic<K, V> topic) {
        return between(topic, 0, sections.on(topic).records(), ALL_STAGES, record -> record);
    }

    /** As {@link #all} and {@link #read}, for the numbers {@code from} up to but not including {@code to}, at the wanted stages. */
    public <K extends SpecificRecord, V extends SpecificRecord, T> Iterable<T> between(
            Topic<K, V> topic, long from, long to, IntPredicate stages, Function<FetchedRecord<K, V>, T> decoder) {
        LongFunction<@Nullable Part> partFrom =
                first -> first < to ? sections.on(topic).partHolding(first).stretch(first, to) : null;
        return () -> new Iterator<>() {
            private final Iterator<List<T>> parts = readAhead(
                    partFrom.apply(from),
                    part -> partFrom.apply(part.end()),
                    part -> isCommitted(part),
                    part -> read(topic, part.numbers(stages), decoder));
            private Iterator<T> current = Collections.emptyIterator();

            @Override
            public boolean hasNext() {
                while (!current.hasNext() && parts.hasNext()) {
                    current = Collections.emptyIterator(); // Frees the last part before the next is read.
                    current = parts.next().iterator();
                }
                return current.hasNext();
            }

            @Override
            public T next() {
                if (!hasNext()) {
                    throw new NoSuchElementException();
                }
                return current.next();
            }
        };
    }

    /**
     * What {@code read} makes of each piece from {@code first} on, until {@code after} gives null. It reads a piece while
     * the caller works on the one before, unless that would wait for a publisher.
     */
    public <P, T> Iterator<T> readAhead(
            @Nullable P first, Function<P, @Nullable P> after, Predicate<P> isCommitted, Function<P, T> read) {
        return new Iterator<>() {
            private final ReadAhead<T> ahead = new ReadAhead<>(fetcher, 1);
            private @Nullable P unread = first;

            @Override
            public boolean hasNext() {
                return unread != null;
            }

            @Override
            public T next() {
                P piece = unread;
                if (piece == null) {
                    throw new NoSuchElementException();
                }
                T result = ahead.isEmpty() ? read.apply(piece) : ahead.takeOldest();
                P following = after.apply(piece);
                if (following != null && isCommitted.test(following)) {
                    ahead.submit(() -> read.apply(following));
                }
                unread = following;
                return result;
            }
        };
    }

    /** The records of a part, or of a stretch of one, at the wanted stages. Fails if any has expired. */
    public <K extends SpecificRecord, V extends SpecificRecord> List<FetchedRecord<K, V>> whole(
            Topic<K, V> topic, Part part, IntPredicate stages) {
        return read(topic, part.numbers(stages), record -> record);
    }

    /**
     * What {@code decoder} makes of the records with these numbers, which ascend. Fails if any has expired. Only the
     * partitions of their stages are read. Two threads may call {@code decoder} at once, each record being given once.
     */
    public <K extends SpecificRecord, V extends SpecificRecord, T> List<T> read(
            Topic<K, V> topic, long[] numbers, Function<FetchedRecord<K, V>, T> decoder) {
        return records.read(topic, numbers, decoder);
    }

    @Override
    public void close() {
        fetcher.shutdownNow();
        records.close();
        synchronized (this) {
            catalog.close();
        }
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
