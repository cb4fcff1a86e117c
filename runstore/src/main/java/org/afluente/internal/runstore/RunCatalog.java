package org.afluente.internal.runstore;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import org.afluente.avro.PartKey;
import org.afluente.avro.PartValue;
import org.afluente.avro.RunKey;
import org.afluente.avro.RunValue;
import org.afluente.internal.model.FailureException;
import org.afluente.internal.runstore.index.Inventory;
import org.afluente.internal.runstore.index.PartIndex;
import org.afluente.internal.runstore.log.Logs;
import org.afluente.internal.runstore.log.RetainedOffsets;
import org.afluente.internal.runstore.log.Undecoded;
import org.afluente.internal.schemas.avro.BadRecordException;
import org.afluente.internal.schemas.kafka.Topic;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/** What the runs and parts topics say, as of the last refresh. For one thread. */
public final class RunCatalog implements AutoCloseable {
    private final Logs logs;
    private final Predicate<String> wanted;
    private final Logs.Tail tail;
    private final Map<String, RunValue> manifests = new LinkedHashMap<>();
    private final PartIndex index = new PartIndex();
    private final Map<String, FailureException> unreadable = new TreeMap<>();

    /** The runs, wanted or not, that have a manifest which is not known to be unreadable. */
    private final Set<String> standing = new HashSet<>();

    /** Keeps only the manifests whose ids are {@code wanted}. */
    public RunCatalog(Logs logs, Predicate<String> wanted) {
        this(logs, wanted, List.of(Topic.RUNS, Topic.PARTS));
    }

    /** Knows no part, and so never waits for a publisher's open transaction on the parts topic. */
    public static RunCatalog ofManifests(Logs logs, Predicate<String> wanted) {
        return new RunCatalog(logs, wanted, List.of(Topic.RUNS));
    }

    private RunCatalog(Logs logs, Predicate<String> wanted, List<Topic<?, ?>> topics) {
        this.logs = logs;
        this.wanted = wanted;
        tail = logs.tail(topics);
    }

    public void refresh() {
        refresh(() -> {});
    }

    /** Fails if there are runs, and the registry can decode none of them. */
    public void refresh(Runnable whileBlocked) {
        tail.catchUp(this::add, whileBlocked);
        requireRightRegistry();
    }

    /** Waits for no open transaction, and so may miss what was committed behind one. */
    public void refreshSettled() {
        tail.catchUpSettled(Long.MAX_VALUE, this::add);
        requireRightRegistry();
    }

    /** Reads what arrives within one short poll. */
    public void poll() {
        tail.poll(this::add);
        requireRightRegistry();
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

    /** The runs whose manifests this registry cannot decode, though it decodes others. */
    public List<String> unreadableRuns() {
        return unreadable.keySet().stream()
                .filter(run -> wanted.test(run) && !manifests.containsKey(run))
                .toList();
    }

    /** Fails if one of the {@link #unreadableRuns} starts so. */
    public void requireReadable(String idStart) {
        for (String run : unreadableRuns()) {
            if (run.startsWith(idStart)) {
                throw Objects.requireNonNull(unreadable.get(run));
            }
        }
    }

    /** Whether a wanted run was deleted, and has not been published since. */
    public boolean isDeleted(String run) {
        return !manifests.containsKey(run) && !unreadable.containsKey(run) && index.wasDeleted(run);
    }

    /** The deleted runs whose deletion was copied here, as a mirror copies it: without freeing their records. */
    public List<String> deletedElsewhere() {
        List<String> deleted = index.runs().stream().filter(this::isDeleted).toList();
        if (deleted.isEmpty()) {
            return deleted;
        }
        RetainedOffsets models = logs.retained(List.of(Topic.MODELS));
        return deleted.stream()
                .filter(run -> models.has(Topic.MODELS)
                        && !models.sameTopic(
                                Topic.MODELS, index.leftovers(run, Topic.MODELS).orElseThrow()))
                .toList();
    }

    /** The one run that starts so; the newest if {@code idStart} is empty. */
    public String resolve(String idStart) {
        List<String> runs =
                runs().stream().filter(run -> run.startsWith(idStart)).toList();
        if (runs.isEmpty()) {
            requireReadable(idStart);
            throw UnreadableRunException.noSuchRun(idStart, logs.settings());
        }
        if (!idStart.isEmpty() && runs.size() > 1) {
            throw UnreadableRunException.ambiguous(idStart, runs);
        }
        return runs.get(0);
    }

    public PartIndex index() {
        return index;
    }

    /** Asks Kafka how much of each of these runs it holds now. */
    public List<Holdings> holdings(List<String> runs) {
        Map<String, RunValue> asked = new LinkedHashMap<>();
        runs.forEach(run -> asked.put(run, manifest(run).orElseThrow()));
        return new Inventory(logs, index).of(asked);
    }

    @Override
    public void close() {
        tail.close();
    }

    private void requireRightRegistry() {
        if (standing.isEmpty() && !unreadable.isEmpty()) {
            throw unreadable.values().iterator().next();
        }
    }

    private void add(ConsumerRecord<ByteBuffer, ByteBuffer> record) {
        if (record.topic().equals(logs.name(Topic.RUNS))) {
            addManifest(record);
        } else {
            addEntry(record);
        }
    }

    private void addManifest(ConsumerRecord<ByteBuffer, ByteBuffer> record) {
        BiConsumer<String, BadRecordException> note =
                (run, cause) -> unreadable.put(run, Undecoded.failure(run, record, cause));
        RunKey key = Undecoded.decodeOrNull(logs.keys(Topic.RUNS), record.key(), record, note);
        if (key == null) {
            return;
        }
        if (record.value() == null) {
            manifests.remove(key.getRun());
            unreadable.remove(key.getRun());
            standing.remove(key.getRun());
        } else if (!wanted.test(key.getRun()) && !standing.isEmpty()) {
            standing.add(key.getRun());
        } else {
            RunValue manifest = Undecoded.decodeOrNull(logs.values(Topic.RUNS), record.value(), record, note);
            if (manifest != null) {
                standing.add(key.getRun());
            }
            if (manifest != null && wanted.test(key.getRun())) {
                manifests.put(key.getRun(), manifest);
            }
        }
    }

    private void addEntry(ConsumerRecord<ByteBuffer, ByteBuffer> record) {
        PartKey key = Undecoded.keyOrNull(logs.keys(Topic.PARTS), record);
        if (key != null && record.value() == null) {
            index.put(key, null, record.offset());
        } else if (key != null) {
            PartValue location =
                    Undecoded.decodeOrNull(logs.values(Topic.PARTS), record.value(), record, (run, cause) -> {});
            if (location != null) {
                index.put(key, location, record.offset());
            }
        }
    }
}
