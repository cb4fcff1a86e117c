package org.afluente.internal.producer;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.LongConsumer;
import org.afluente.avro.ModelValue;
import org.afluente.avro.RunValue;
import org.afluente.internal.model.run.RunDescription;
import org.afluente.internal.model.sampling.ImpliedNoise;
import org.afluente.internal.model.study.Study;
import org.afluente.internal.runstore.ClusterClients;
import org.afluente.internal.runstore.FetchedRecord;
import org.afluente.internal.runstore.KeyOrder;
import org.afluente.internal.runstore.LogTail;
import org.afluente.internal.runstore.Part;
import org.afluente.internal.runstore.RunReader;
import org.afluente.internal.schemas.avro.AvroBinary;
import org.afluente.internal.schemas.codec.Codec;
import org.afluente.internal.schemas.kafka.StagePartitioner;
import org.afluente.internal.schemas.kafka.Topic;
import org.afluente.internal.schemas.mapping.Manifests;
import org.apache.avro.Schema;
import org.apache.avro.specific.SpecificRecord;

/** Regenerates a run and compares it with what Kafka holds, bit for bit. */
public final class Verifier {
    private static final int EXAMPLES = 10;
    private static final byte[] NO_PREFIX = {};

    // Warnings are no part of a run's id, and the inverted vectors repeat the observations.
    private static final List<Topic<?, ?>> COMPARED = List.of(
            Topic.MODELS,
            Topic.CORRELATIONS,
            Topic.INVERTED,
            Topic.OPENINGS,
            Topic.FORWARD,
            Topic.BACKWARD,
            Topic.NODES);

    private final ClusterClients link;
    private final RunReader reader;
    private final LongConsumer progress;
    private final List<String> examples = new ArrayList<>();
    private long records;
    private long faults;

    private Verifier(ClusterClients link, RunReader reader, LongConsumer progress) {
        this.link = link;
        this.reader = reader;
        this.progress = progress;
    }

    /** Throws {@link UnreadableRunException} if the run is absent, incomplete or partly expired. */
    public static Verification verify(ClusterClients link, Study study, int threads, LongConsumer progress) {
        RunDescription run = study.description();
        try (RunReader reader = RunReader.open(link, run.id(), Duration.ZERO)) {
            reader.holdings().requireComplete();
            Verifier verifier = new Verifier(link, reader, progress);
            if (verifier.manifestAgrees(run)) {
                RunRecords expected = new RunRecords(study, reader.order(), new ImpliedNoise(run));
                expected.invertHere(threads);
                COMPARED.forEach(topic -> verifier.compare(run, topic, expected, threads));
                COMPARED.stream()
                        .filter(topic -> topic.kind() == Topic.Kind.BY_STAGE)
                        .forEach(verifier::countInWholeLog);
            }
            return new Verification(run.id(), verifier.records, verifier.faults, List.copyOf(verifier.examples));
        }
    }

    private boolean manifestAgrees(RunDescription run) {
        RunValue stored = reader.manifest();
        RunValue expected = Manifests.toAvro(run, stored.getStartedAtMs());
        // These say when and how the run was published, or name it, and decide no number.
        for (String field : List.of("study", "status", "completed_at_ms", "sections", "lanes")) {
            expected.put(field, stored.get(field));
        }
        for (Schema.Field field : expected.getSchema().getFields()) {
            if (!Objects.equals(expected.get(field.pos()), stored.get(field.pos()))) {
                fault(link.connection().name(Topic.RUNS) + ": the manifest differs in " + field.name());
            }
        }
        records++;
        return faults == 0;
    }

    private <K extends SpecificRecord, V extends SpecificRecord> void compare(
            RunDescription run, Topic<K, V> topic, RunRecords expected, int threads) {
        List<Part> parts = Part.all(reader.manifest(), List.of(topic));
        Iterator<FetchedRecord<K, V>> stored =
                reader.all(topic, RunReader.ALL_STAGES).iterator();
        try (Lookahead<byte[]> ahead = new Lookahead<>(run, parts, threads, (stretch, spare) -> {
            List<byte[]> values = new ArrayList<>();
            expected.make(stretch, (key, value) -> values.add(bits(topic, value)));
            return values;
        })) {
            for (Part part : parts) {
                ahead.drain(part, bits -> compare(stored.next(), bits, topic));
                progress.accept(Plan.BODY.contains(topic) ? part.size() : 0);
            }
        }
    }

    private void compare(FetchedRecord<?, ? extends SpecificRecord> stored, byte[] expected, Topic<?, ?> topic) {
        records++;
        if (!Arrays.equals(bits(topic, stored.value()), expected)) {
            fault(stored.raw().topic() + ": the value of " + stored.key() + " differs");
        }
    }

    /** A reader that ignores the parts topic must see the same run. */
    private <K extends SpecificRecord> void countInWholeLog(Topic<K, ?> topic) {
        if (Part.records(reader.manifest(), topic) == 0) {
            return;
        }
        Codec<K> keys = link.wire().keys(topic);
        Map<Part, BitSet> seen = new HashMap<>();
        try (LogTail tail = new LogTail(link, List.of(topic))) {
            tail.catchUp(
                    record -> {
                        K key = link.keyOrNull(keys, record);
                        long number =
                                key == null ? KeyOrder.FOREIGN : reader.order().numberOf(key);
                        if (number == KeyOrder.FOREIGN) {
                            return;
                        }
                        Part part = Part.holding(reader.manifest(), topic, number);
                        BitSet ofPart = seen.computeIfAbsent(part, unused -> new BitSet());
                        int partition = StagePartitioner.partition(
                                reader.order().stageOf(topic, number),
                                reader.locate(part).getPartitions());
                        if (ofPart.get((int) (number - part.first()))) {
                            fault(record.topic() + ": " + key + " is there more than once");
                        } else if (record.partition() != partition) {
                            fault(record.topic() + ": " + key + " is on partition " + record.partition() + ", not "
                                    + partition);
                        }
                        ofPart.set((int) (number - part.first()));
                    },
                    () -> {});
        }
    }

    private void fault(String example) {
        if (faults++ < EXAMPLES) {
            examples.add(example);
        }
    }

    private static <V extends SpecificRecord> byte[] bits(Topic<?, V> topic, SpecificRecord value) {
        if (value instanceof ModelValue model) {
            model.setName(""); // Renaming a plant changes no number.
        }
        return AvroBinary.of(topic.valueType())
                .encode(NO_PREFIX, topic.valueType().cast(value));
    }
}
