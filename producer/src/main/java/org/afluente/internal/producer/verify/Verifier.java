package org.afluente.internal.producer.verify;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.LongConsumer;
import java.util.stream.IntStream;
import org.afluente.avro.CorrelationGroup;
import org.afluente.avro.CorrelationProfile;
import org.afluente.avro.ModelValue;
import org.afluente.avro.PhaseSettings;
import org.afluente.avro.RunValue;
import org.afluente.internal.model.run.RunDescription;
import org.afluente.internal.producer.records.Lookahead;
import org.afluente.internal.producer.records.RunRecords;
import org.afluente.internal.runstore.FetchedRecord;
import org.afluente.internal.runstore.RunReader;
import org.afluente.internal.runstore.kafka.ClusterClients;
import org.afluente.internal.runstore.section.Part;
import org.afluente.internal.runstore.section.Section;
import org.afluente.internal.runstore.section.SectionKind;
import org.afluente.internal.runstore.section.SectionKind.Role;
import org.afluente.internal.schemas.avro.AvroBinary;
import org.afluente.internal.schemas.kafka.StagePartitioner;
import org.afluente.internal.schemas.kafka.Topic;
import org.afluente.internal.schemas.mapping.Manifests;
import org.afluente.internal.study.Study;
import org.apache.avro.Schema;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/** Regenerates a run and compares it with what Kafka holds, bit for bit. */
public final class Verifier {
    private static final int EXAMPLES = 10;
    private static final byte[] NO_PREFIX = {};

    // Warnings are no part of a run's id, and the inverted vectors repeat the observations.
    private static final Set<SectionKind> COMPARED =
            EnumSet.complementOf(EnumSet.of(SectionKind.VALIDATION, SectionKind.OBSERVATIONS));

    // These name the run, or say when and how it was published or fitted. The numbers that they led to are compared.
    private static final List<String> NOT_IN_THE_ID = List.of(
            "study",
            "status",
            "completed_at_ms",
            "sections",
            "lanes",
            "estimation",
            "provenance",
            "correlation_schedule");

    private final ClusterClients clients;
    private final RunReader reader;
    private final LongConsumer progress;
    private final List<String> examples = new ArrayList<>();
    private long records;
    private long faults;

    private Verifier(ClusterClients clients, RunReader reader, LongConsumer progress) {
        this.clients = clients;
        this.reader = reader;
        this.progress = progress;
    }

    /** Throws {@code UnreadableRunException} if the run is absent, incomplete or partly expired. */
    public static Verification verify(ClusterClients clients, Study study, int threads, LongConsumer progress) {
        RunDescription run = study.description();
        try (RunReader reader = RunReader.open(clients, run.id(), Duration.ZERO)) {
            reader.holdings().requireComplete();
            Verifier verifier = new Verifier(clients, reader, progress);
            if (verifier.manifestAgrees(run)) {
                RunRecords expected = new RunRecords(study, reader.sections());
                expected.invertHere(threads);
                COMPARED.forEach(kind -> verifier.compare(kind.topic, expected, threads));
                COMPARED.stream()
                        .map(kind -> kind.topic)
                        .filter(topic -> topic.kind() == Topic.Kind.BY_STAGE)
                        .forEach(verifier::countInWholeLog);
            }
            return new Verification(run.id(), verifier.records, verifier.faults, List.copyOf(verifier.examples));
        }
    }

    private boolean manifestAgrees(RunDescription run) {
        RunValue stored = reader.manifest();
        RunValue expected = Manifests.toAvro(run, stored.getStartedAtMs());
        for (String field : NOT_IN_THE_ID) {
            expected.put(field, stored.get(field));
        }
        for (Schema.Field field : expected.getSchema().getFields()) {
            if (!Objects.equals(decisive(expected.get(field.pos())), decisive(stored.get(field.pos())))) {
                fault(clients.name(Topic.RUNS) + ": the manifest differs in " + field.name());
            }
        }
        records++;
        return faults == 0;
    }

    /** A field of the manifest, without the names and the orders that are no part of the id. */
    private static @Nullable Object decisive(@Nullable Object field) {
        if (field instanceof List<?> list) {
            return list.stream().map(Verifier::decisive).toList();
        }
        if (field instanceof CorrelationProfile profile) {
            return profile.getGroups().stream().map(CorrelationGroup::getSize).toList();
        }
        if (field instanceof PhaseSettings phase) {
            PhaseSettings sorted = AvroBinary.of(PhaseSettings.class).copy(phase);
            sorted.setHistoricalYears(List.copyOf(new TreeSet<>(phase.getHistoricalYears())));
            return sorted;
        }
        return field;
    }

    private <K extends SpecificRecord, V extends SpecificRecord> void compare(
            Topic<K, V> topic, RunRecords expected, int threads) {
        List<Part> parts = reader.sections().on(topic).parts();
        Iterator<FetchedRecord<K, V>> stored = reader.all(topic).iterator();
        try (Lookahead<byte[]> ahead = new Lookahead<>(expected.run, parts, threads, (stretch, spare) -> {
            List<byte[]> values = new ArrayList<>();
            expected.make(stretch, (key, value) -> values.add(bits(topic, value)));
            return values;
        })) {
            for (Part part : parts) {
                ahead.drain(part, bits -> compare(stored.next(), bits, topic));
                progress.accept(part.section().kind.role == Role.BODY ? part.size() : 0);
            }
        }
    }

    private void compare(FetchedRecord<?, ? extends SpecificRecord> stored, byte[] expected, Topic<?, ?> topic) {
        records++;
        if (!Arrays.equals(bits(topic, stored.value()), expected)) {
            fault(stored.raw().topic() + ": the value of " + stored.key() + " differs");
        }
    }

    /** Reads the whole topic, as a plain Kafka consumer would, to find second copies and misplaced records. */
    private <K extends SpecificRecord> void countInWholeLog(Topic<K, ?> topic) {
        Section<K> section = reader.sections().on(topic);
        if (section.records() > 0) {

            Map<Part, BitSet> seen = new HashMap<>();
            int partitions = clients.endOffsets(topic).size();
            clients.forEach(topic, (key, record) -> count(section, key, record, seen, partitions));
        }
    }

    private <K extends SpecificRecord> void count(
            Section<K> section, K key, ConsumerRecord<?, ?> record, Map<Part, BitSet> seen, int partitions) {
        long number = section.numberOf(key);
        if (number == Section.FOREIGN || record.value() == null) {
            return;
        }
        Part part = section.partHolding(number);
        BitSet ofPart = seen.computeIfAbsent(part, unused -> new BitSet());
        int stage = section.stageOf(number);
        int partition = StagePartitioner.partition(stage, reader.locate(part).getPartitions());
        // A publisher places a whole part by one count. The topology takes the count of the moment, which only grows.
        boolean placed = record.partition() == partition
                || (section.kind.role == Role.DERIVED
                        && IntStream.rangeClosed(1, partitions)
                                .anyMatch(count -> StagePartitioner.partition(stage, count) == record.partition()));
        if (ofPart.get((int) (number - part.first()))) {
            fault(record.topic() + ": " + key + " is there more than once");
        } else if (!placed) {
            fault(record.topic() + ": " + key + " is on partition " + record.partition() + ", not " + partition);
        }
        ofPart.set((int) (number - part.first()));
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
