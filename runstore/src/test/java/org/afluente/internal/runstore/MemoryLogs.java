package org.afluente.internal.runstore;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.afluente.avro.ClassLayout;
import org.afluente.avro.ForwardKey;
import org.afluente.avro.InvertedKey;
import org.afluente.avro.ModelKey;
import org.afluente.avro.ObservationKey;
import org.afluente.avro.ObservedTrajectories;
import org.afluente.avro.OffsetRange;
import org.afluente.avro.PartKey;
import org.afluente.avro.PartValue;
import org.afluente.avro.PhaseSettings;
import org.afluente.avro.RunKey;
import org.afluente.avro.RunValue;
import org.afluente.avro.StageInfo;
import org.afluente.internal.runstore.log.Logs;
import org.afluente.internal.runstore.log.OffsetRanges;
import org.afluente.internal.runstore.log.RetainedOffsets;
import org.afluente.internal.schemas.avro.AvroBinary;
import org.afluente.internal.schemas.avro.BadRecordException;
import org.afluente.internal.schemas.codec.Codec;
import org.afluente.internal.schemas.kafka.ClusterSettings;
import org.afluente.internal.schemas.kafka.Topic;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.Headers;

/** Topics that a test writes out word by word, in the notation of {@link StoredTable}. It holds no rule of its own. */
public final class MemoryLogs implements Logs {
    public static final String THIS = "0123456789abcdef";
    public static final String OTHER = "f".repeat(16);
    public static final String TOPIC_ID = "same";
    static final byte[] JUNK = "not Avro".getBytes(StandardCharsets.UTF_8);
    private static final byte[] FRAMING = {0, 0, 0, 0, 1};

    private static final class Partition {
        final List<ConsumerRecord<ByteBuffer, ByteBuffer>> records = new ArrayList<>();
        long first;
        long openTransaction = Long.MAX_VALUE;
    }

    /** Each record that a reader of ranges was given, as topic-partition@offset. */
    public final List<String> fetched = new ArrayList<>();

    private final Map<String, List<Partition>> topics = new HashMap<>();
    /** A value's bytes are its place here. */
    private final List<SpecificRecord> values = new ArrayList<>();

    /** A run of one pass through four stages and four hydros, which has 4 records on each topic, 2 to a part. */
    public static RunValue manifest(String status, Topic<?, ?>... topics) {
        RunValue manifest = new RunValue();
        manifest.setFormat(1);
        manifest.setStatus(status);
        manifest.setLanes(1);
        manifest.setStages(Collections.nCopies(4, new StageInfo(0, "", "", 0, 1, "saa", 1, null)));
        manifest.setTraining(new PhaseSettings(1, 1, "", "", "", 0L, List.of()));
        manifest.setSimulation(new PhaseSettings(0, 0, "", "", "", 0L, List.of()));
        manifest.setClasses(List.of(new ClassLayout("inflow", 0, List.of(0, 1, 2, 3), List.of(0, 1, 2, 3))));
        manifest.setCorrelationProfiles(List.of());
        manifest.setObserved(List.of(new ObservedTrajectories("inflow", "historical", List.of(1931))));
        manifest.setSections(Stream.of(topics)
                .map(topic -> new org.afluente.avro.Section(topic.name(), 4L, 2))
                .toList());
        return manifest;
    }

    /** The key of a record of such a run. */
    static SpecificRecord key(Topic<?, ?> topic, String run, int number) {
        return switch (topic.name()) {
            case "forward" -> new ForwardKey(run, "training", 1, 0, number);
            case "models" -> new ModelKey(run, "inflow", number);
            case "observations" -> new ObservationKey(run, "inflow", "historical", 1931, number);
            case "inverted" -> new InvertedKey(run, "inflow", "historical", 1931, number);
            default -> throw new IllegalArgumentException(topic.name());
        };
    }

    /** Adds to each partition the words of one string. */
    public MemoryLogs write(Topic<?, ?> topic, String... partitions) {
        for (int partition = 0; partition < partitions.length; partition++) {
            partition(topic, partition);
            for (String word : partitions[partition].split(" ")) {
                if (word.equals(".")) {
                    append(topic, partition, JUNK, JUNK);
                } else if (word.equals("x")) {
                    append(topic, partition, key(topic, OTHER, 0), new RunKey(), word);
                } else if (!word.isEmpty()) {
                    append(
                            topic,
                            partition,
                            key(topic, THIS, word.charAt(word.length() - 1) - '0'),
                            new RunKey(),
                            word);
                }
            }
        }
        return this;
    }

    /** A null manifest is a tombstone. */
    public MemoryLogs run(String run, RunValue manifest) {
        append(Topic.RUNS, 0, new RunKey(run), manifest, manifest == null ? "-" : "");
        return this;
    }

    /** An entry for the topic as it is now. */
    public MemoryLogs entry(String run, Topic<?, ?> topic, long part, OffsetRange... ranges) {
        int partitions =
                topics.getOrDefault(name(topic), List.of(new Partition())).size();
        append(
                Topic.PARTS,
                0,
                new PartKey(run, topic.name(), part),
                new PartValue(TOPIC_ID, partitions, List.of(ranges)),
                "");
        return this;
    }

    /** A range that holds nothing but its part's records. */
    public static OffsetRange range(int partition, long first, long last) {
        return new OffsetRange(partition, first, last, (int) (last - first + 1));
    }

    public MemoryLogs expire(Topic<?, ?> topic, int partition, long before) {
        partition(topic, partition).first = before;
        return this;
    }

    /** What lies from this offset on is behind a transaction that ends only if a reader waits for it. */
    MemoryLogs openTransaction(Topic<?, ?> topic, int partition, long offset) {
        partition(topic, partition).openTransaction = offset;
        return this;
    }

    RunCatalog catalog() {
        RunCatalog catalog = new RunCatalog(this, run -> true);
        catalog.refresh();
        return catalog;
    }

    void append(Topic<?, ?> topic, int partition, SpecificRecord key, SpecificRecord value, String word) {
        byte[] keyBytes = bytesOf(key);
        byte[] valueBytes = ByteBuffer.allocate(FRAMING.length + Integer.BYTES)
                .put(FRAMING)
                .putInt(values.size())
                .array();
        values.add(value);
        if (word.startsWith("?")) {
            keyBytes[1] = 1;
            valueBytes[1] = 1;
        }
        append(topic, partition, keyBytes, word.startsWith("-") ? null : valueBytes);
    }

    void append(Topic<?, ?> topic, int partition, byte[] key, byte[] value) {
        var records = partition(topic, partition).records;
        records.add(new ConsumerRecord<>(
                name(topic),
                partition,
                records.size(),
                ByteBuffer.wrap(key),
                value == null ? null : ByteBuffer.wrap(value)));
    }

    static byte[] bytesOf(SpecificRecord key) {
        return AvroBinary.writeWithAvro(FRAMING, key);
    }

    private Partition partition(Topic<?, ?> topic, int number) {
        List<Partition> partitions = topics.computeIfAbsent(name(topic), unused -> new ArrayList<>());
        while (partitions.size() <= number) {
            partitions.add(new Partition());
        }
        return partitions.get(number);
    }

    @Override
    public ClusterSettings settings() {
        return ClusterSettings.of("memory", "", Map.of(), "test");
    }

    @Override
    public <K extends SpecificRecord> Codec<K> keys(Topic<K, ?> topic) {
        AvroBinary<K> avro = AvroBinary.of(topic.keyType());
        return new Decoder<>(bytes -> avro.reader(avro.schema()).read(bytes, FRAMING.length));
    }

    @Override
    public <V extends SpecificRecord> Codec<V> values(Topic<?, V> topic) {
        return new Decoder<>(bytes ->
                topic.valueType().cast(values.get(ByteBuffer.wrap(bytes).getInt(FRAMING.length))));
    }

    /** Stands for a registry that has one id. */
    private record Decoder<T>(Function<byte[], T> reader) implements Codec<T> {
        @Override
        public T decode(byte[] bytes, Headers headers) {
            if (bytes == null || !Arrays.equals(Arrays.copyOf(bytes, FRAMING.length), FRAMING)) {
                throw new BadRecordException("it has no known schema id");
            }
            return reader.apply(bytes);
        }

        @Override
        public byte[] encode(T datum, Headers headers) {
            throw new UnsupportedOperationException();
        }

        @Override
        public Optional<byte[]> framing() {
            return Optional.empty();
        }
    }

    @Override
    public RetainedOffsets retained(List<? extends Topic<?, ?>> wanted) {
        Map<Topic<?, ?>, RetainedOffsets.Log> logs = new HashMap<>();
        for (Topic<?, ?> topic : wanted) {
            List<OffsetRange> ranges = new ArrayList<>();
            for (Partition partition : topics.getOrDefault(name(topic), List.of())) {
                ranges.add(new OffsetRange(ranges.size(), partition.first, partition.records.size() - 1L, 0));
                logs.put(topic, new RetainedOffsets.Log(TOPIC_ID, ranges));
            }
        }
        return new RetainedOffsets(logs);
    }

    @Override
    public List<OffsetRange> settled(String topic, List<OffsetRange> stretches) {
        return OffsetRanges.before(stretches, partition -> topics.get(topic).get(partition).openTransaction);
    }

    @Override
    public Ranges ranges(Fetches fetches) {
        return new Ranges() {
            @Override
            public void read(
                    String topic,
                    List<OffsetRange> ranges,
                    Predicate<ConsumerRecord<ByteBuffer, ByteBuffer>> takes,
                    Runnable whileBlocked,
                    BooleanSupplier enough) {
                Set<Integer> ended = new HashSet<>();
                for (OffsetRange range : ranges) {
                    Partition partition = topics.get(topic).get(range.getPartition());
                    long last = Math.min(range.getLastOffset(), partition.records.size() - 1);
                    for (long offset = Math.max(range.getFirstOffset(), partition.first);
                            offset <= last && !ended.contains(range.getPartition());
                            offset++) {
                        if (offset >= partition.openTransaction) {
                            whileBlocked.run();
                            partition.openTransaction = Long.MAX_VALUE;
                        }
                        fetched.add(topic + "-" + range.getPartition() + "@" + offset);
                        if (!takes.test(partition.records.get((int) offset))) {
                            ended.add(range.getPartition());
                        }
                    }
                }
            }

            @Override
            public long fetchedBytes() {
                return 0;
            }

            @Override
            public void close() {}
        };
    }

    @Override
    public Tail tail(List<? extends Topic<?, ?>> followed) {
        Map<Partition, Integer> positions = new HashMap<>();
        return new Tail() {
            @Override
            public void catchUp(Consumer<ConsumerRecord<ByteBuffer, ByteBuffer>> handler, Runnable whileBlocked) {
                poll(handler);
            }

            @Override
            public void catchUpSettled(long offsets, Consumer<ConsumerRecord<ByteBuffer, ByteBuffer>> handler) {
                throw new UnsupportedOperationException();
            }

            @Override
            public void poll(Consumer<ConsumerRecord<ByteBuffer, ByteBuffer>> handler) {
                for (Topic<?, ?> topic : followed) {
                    for (Partition partition : topics.getOrDefault(name(topic), List.of())) {
                        int end = partition.records.size();
                        partition
                                .records
                                .subList(positions.getOrDefault(partition, (int) partition.first), end)
                                .forEach(handler);
                        positions.put(partition, end);
                    }
                }
            }

            @Override
            public void close() {}
        };
    }
}
