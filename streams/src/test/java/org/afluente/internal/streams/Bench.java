package org.afluente.internal.streams;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.afluente.avro.ObservationKey;
import org.afluente.avro.ObservationValue;
import org.afluente.avro.RunKey;
import org.afluente.avro.RunValue;
import org.afluente.internal.embedded.SchemaRegistry;
import org.afluente.internal.schemas.avro.Doubles;
import org.afluente.internal.schemas.codec.TopicCodecs;
import org.afluente.internal.schemas.kafka.ClusterSettings;
import org.afluente.internal.schemas.kafka.Topic;
import org.afluente.internal.streams.state.StateRetention;
import org.afluente.internal.streams.topology.InversionTopology;
import org.afluente.internal.streams.topology.Remains;
import org.afluente.internal.streams.topology.TopologyActivity;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.TopologyTestDriver;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.test.TestRecord;

/** The topology under the test driver, which controls time, with a real registry. */
final class Bench implements AutoCloseable {
    static final Instant START = Instant.parse("2030-01-01T00:00:00Z");

    final ClusterSettings connection;
    final TopicCodecs wire;
    final List<String> warnings = new ArrayList<>();
    final TopologyActivity activity = new TopologyActivity(warnings::add);
    Remains.Finder remains = names -> CompletableFuture.completedFuture(Map.of());
    final Topology topology;
    final TopologyTestDriver driver;
    private final SchemaRegistry registry;

    Bench(Path folder, StateRetention bounds) {
        registry = SchemaRegistry.start(folder.resolve("schemas.json"), 0);
        connection = ClusterSettings.of("unused:1", registry.url(), Map.of(), "afluente");
        wire = new TopicCodecs(connection);
        // In a fixed order, so that the schema ids in stored records are the same in every test.
        Topic.ALL.forEach(wire::register);
        topology = InversionTopology.build(connection, wire, names -> remains.find(names), bounds, 1, activity);
        driver = new TopologyTestDriver(
                topology, StreamsSettings.of(connection, folder.resolve("state"), "test", 1), START);
    }

    void publish(Basin basin) {
        send(Topic.RUNS, new RunKey(basin.run()), basin.manifest());
        basin.models().forEach((key, value) -> send(Topic.MODELS, key, value));
    }

    /** With the header that a publisher gives a run that was deleted before. */
    void publishAgain(Basin basin, long startedAtMs) {
        RunValue manifest = basin.manifest();
        manifest.setStartedAtMs(startedAtMs);
        Headers headers = new RecordHeaders()
                .add("afluente.republished", Long.toString(startedAtMs).getBytes(StandardCharsets.US_ASCII));
        sendBytes(
                Topic.RUNS,
                wire.keys(Topic.RUNS).encode(new RunKey(basin.run()), headers),
                wire.values(Topic.RUNS).encode(manifest, headers),
                headers);
        basin.models().forEach((key, value) -> send(Topic.MODELS, key, value));
    }

    void delete(Basin basin) {
        sendTombstone(Topic.RUNS, new RunKey(basin.run()));
        basin.models().keySet().forEach(key -> sendTombstone(Topic.MODELS, key));
    }

    private <K extends SpecificRecord> void sendTombstone(Topic<K, ?> topic, K key) {
        sendBytes(topic, wire.keys(topic).encode(key, new RecordHeaders()), null, new RecordHeaders());
    }

    /** Sends inflows of scenario 0 of the source "gauge" of the simple basin. */
    void observe(int hydro, int firstStage, double... values) {
        observe(key(hydro), firstStage, values);
    }

    static ObservationKey key(int hydro) {
        return new ObservationKey(Basin.RUN, "inflow", "gauge", 0, hydro);
    }

    void observe(ObservationKey key, int firstStage, double... values) {
        send(Topic.OBSERVATIONS, key, new ObservationValue(firstStage, Doubles.of(values)));
    }

    <K extends SpecificRecord, V extends SpecificRecord> void send(Topic<K, V> topic, K key, V value) {
        sendBytes(
                topic,
                wire.keys(topic).encode(key, new RecordHeaders()),
                wire.values(topic).encode(value, new RecordHeaders()),
                new RecordHeaders());
    }

    byte[] keyBytes(int hydro) {
        return wire.keys(Topic.OBSERVATIONS).encode(key(hydro), new RecordHeaders());
    }

    byte[] valueBytes(int firstStage, double... values) {
        return wire.values(Topic.OBSERVATIONS)
                .encode(new ObservationValue(firstStage, Doubles.of(values)), new RecordHeaders());
    }

    /** Stamped 1970, as a stranger might. */
    void sendBytes(Topic<?, ?> topic, byte[] key, byte[] value, Headers headers) {
        driver.createInputTopic(connection.name(topic), new ByteArraySerializer(), new ByteArraySerializer())
                .pipeInput(new TestRecord<>(key, value, headers, 0L));
    }

    /** What has been written since the last call. */
    <K extends SpecificRecord, V extends SpecificRecord> List<TestRecord<K, V>> read(Topic<K, V> topic) {
        return driver.createOutputTopic(
                        connection.name(topic),
                        wire.keys(topic).serde().deserializer(),
                        wire.values(topic).serde().deserializer())
                .readRecordsToList();
    }

    List<List<Double>> noise() {
        return read(Topic.INVERTED).stream()
                .map(record -> record.value().getNoise())
                .toList();
    }

    List<String> rejectedCodes() {
        return read(Topic.REJECTED).stream()
                .map(record -> record.value().getCode())
                .toList();
    }

    void pass(Duration time) {
        driver.advanceWallClockTime(time);
        // A tick that runs out of time on a busy machine leaves the rest to the next ones.
        for (int tick = 0; tick < 5; tick++) {
            driver.advanceWallClockTime(Duration.ofMillis(100));
        }
    }

    /** Every entry of the changelogged stores, as "store key value" in hexadecimal. */
    List<String> state() {
        List<String> entries = new ArrayList<>();
        for (String store : List.of("progress", "stages", "lags")) {
            try (KeyValueIterator<Bytes, byte[]> all =
                    driver.<Bytes, byte[]>getKeyValueStore(store).all()) {
                all.forEachRemaining(
                        entry -> entries.add(store + " " + HexFormat.of().formatHex(entry.key.get()) + " "
                                + HexFormat.of().formatHex(entry.value)));
            }
        }
        return entries;
    }

    /** The store and the kind of each entry, as in "lags:f". */
    List<String> stateKinds() {
        return state().stream()
                .map(entry -> entry.split(" "))
                .map(parts -> parts[0] + ":" + (char) HexFormat.fromHexDigits(parts[1], 0, 2))
                .toList();
    }

    @Override
    public void close() {
        driver.close();
        registry.close();
    }
}
