package org.afluente.internal.runstore;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.Predicate;
import org.afluente.avro.PartKey;
import org.afluente.avro.PartValue;
import org.afluente.avro.RunKey;
import org.afluente.avro.RunValue;
import org.afluente.internal.runstore.section.Part;
import org.afluente.internal.runstore.section.Section;
import org.afluente.internal.runstore.section.SectionKind.Role;
import org.afluente.internal.runstore.section.Sections;
import org.afluente.internal.schemas.codec.Codec;
import org.afluente.internal.schemas.kafka.Topic;
import org.afluente.internal.schemas.mapping.Manifests;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/** What the runs and parts topics say, as of the last refresh. For one thread. */
public final class RunCatalog implements AutoCloseable {
    private final ClusterClients clients;
    private final Predicate<String> wanted;
    private final LogTail tail;
    private final Map<String, RunValue> manifests = new LinkedHashMap<>();
    private final Map<PartKey, PartValue> parts = new HashMap<>();

    /** Keeps only the runs whose ids are {@code wanted}. */
    public RunCatalog(ClusterClients clients, Predicate<String> wanted) {
        this(clients, wanted, List.of(Topic.RUNS, Topic.PARTS));
    }

    /** Knows no part, and so never waits for a publisher's open transaction on the parts topic. */
    public static RunCatalog ofManifests(ClusterClients clients, Predicate<String> wanted) {
        return new RunCatalog(clients, wanted, List.of(Topic.RUNS));
    }

    private RunCatalog(ClusterClients clients, Predicate<String> wanted, List<Topic<?, ?>> topics) {
        this.clients = clients;
        this.wanted = wanted;
        tail = new LogTail(clients, topics);
    }

    public void refresh() {
        refresh(() -> {});
    }

    public void refresh(Runnable whileBlocked) {
        tail.catchUp(this::add, whileBlocked);
    }

    /** Reads what arrives within one short poll. */
    public void poll() {
        tail.poll(this::add);
    }

    /** Newest first. */
    public List<String> runs() {
        List<String> ids = new ArrayList<>(manifests.keySet());
        ids.sort(Comparator.comparingLong(id -> manifest(id).orElseThrow().getStartedAtMs()));
        Collections.reverse(ids);
        return ids;
    }

    public Optional<RunValue> manifest(String run) {
        return Optional.ofNullable(manifests.get(run));
    }

    /** Where a committed part lies. */
    public Optional<PartValue> location(String run, Part part) {
        return Optional.ofNullable(parts.get(new PartKey(run, part.topic().name(), part.index())));
    }

    /** What is committed and retained. Observations may expire: the inverted vectors repeat their values. */
    public Holdings holdings(String run, RetainedOffsets retained) {
        RunValue manifest = manifest(run).orElseThrow();
        long records = 0;
        long unpublished = 0;
        Set<String> expiredFrom = new TreeSet<>();
        for (Part part : Sections.of(run, manifest).parts(Role.values())) {
            Optional<PartValue> location = location(run, part);
            records += part.size();
            if (location.isEmpty()) {
                unpublished += part.size();
            } else if (!retained.holds(part, location.get()) && !part.topic().equals(Topic.OBSERVATIONS)) {
                expiredFrom.add(clients.name(part.topic()));
            }
        }
        boolean declaredComplete = manifest.getStatus().equals(Manifests.COMPLETE);
        return new Holdings(run, declaredComplete, records, records - unpublished, List.copyOf(expiredFrom));
    }

    @Override
    public void close() {
        tail.close();
    }

    private void add(ConsumerRecord<ByteBuffer, ByteBuffer> record) {
        if (record.topic().equals(clients.name(Topic.RUNS))) {
            store(Topic.RUNS, record, RunKey::getRun, manifests);
        } else {
            store(Topic.PARTS, record, key -> key, parts);
        }
    }

    private <K extends SpecificRecord, V extends SpecificRecord, I> void store(
            Topic<K, V> topic, ConsumerRecord<ByteBuffer, ByteBuffer> record, Function<K, I> identity, Map<I, V> into) {
        K key = FetchedRecord.keyOrNull(clients.codecs().keys(topic), record);
        if (key == null || !wanted.test(Section.runOf(key))) {
            return;
        }
        Codec<V> values = clients.codecs().values(topic);
        V value = record.value() == null ? null : new FetchedRecord<>(key, record, values).value();
        into.compute(identity.apply(key), (unused, old) -> value); // A record without a value deletes its key.
    }
}
