package org.afluente.internal.cli.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.time.Duration;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SortedMap;
import java.util.TreeMap;
import org.afluente.avro.ObservationKey;
import org.afluente.avro.ObservationValue;
import org.afluente.internal.model.run.ObservedSource;
import org.afluente.internal.schemas.avro.Doubles;
import org.afluente.internal.schemas.codec.TopicCodecs;
import org.afluente.internal.schemas.kafka.Topic;
import org.afluente.internal.study.Study;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.serialization.ByteArraySerializer;

/**
 * Sends a run's historical windows again as the source "live": one value a record, roughly in order of stage, some of
 * them twice. The topology then has lag buffers and half-gathered stages at every moment.
 */
final class LiveFeed implements AutoCloseable {
    private static final String SOURCE = "live";
    private static final int DISORDER_STAGES = 3;

    private final String run;
    private final TopicCodecs wire;
    private final KafkaProducer<byte[], byte[]> producer;
    private final List<ProducerRecord<byte[], byte[]>> records;
    private int sent;

    LiveFeed(Site site, Variant variant, Random random) {
        Study study = variant.study();
        run = study.description().id();
        wire = new TopicCodecs(site.connection());
        producer = new KafkaProducer<>(
                site.connection().clientProperties(Map.of()), new ByteArraySerializer(), new ByteArraySerializer());
        ObservedSource windows = study.description().observed().get(0);
        SortedMap<Double, ProducerRecord<byte[], byte[]>> byTime = new TreeMap<>();
        for (int window = 0; window < Variant.WINDOWS; window++) {
            for (int hydro = 0; hydro < Variant.HYDROS; hydro++) {
                int id = study.description().slots().get(hydro).entity().id();
                var key = new ObservationKey(run, "inflow", SOURCE, windows.scenarioIds()[window], id);
                double[] series = study.observedSeries(windows, window, hydro);
                for (int stage = 0; stage < series.length; stage++) {
                    var record = record(site, wire, key, stage, series[stage]);
                    byTime.put(stage + random.nextDouble(DISORDER_STAGES), record);
                    if (random.nextInt(10) == 0) {
                        byTime.put(stage + random.nextDouble(series.length), record);
                    }
                }
            }
        }
        records = List.copyOf(byTime.values());
    }

    static ProducerRecord<byte[], byte[]> record(
            Site site, TopicCodecs wire, ObservationKey key, int stage, double... values) {
        return new ProducerRecord<>(
                site.prefix() + ".observations",
                wire.keys(Topic.OBSERVATIONS).encode(key, new RecordHeaders()),
                wire.values(Topic.OBSERVATIONS)
                        .encode(new ObservationValue(stage, Doubles.of(values)), new RecordHeaders()));
    }

    /** Sends the same values for each of the basin's hydros. */
    static void send(Site site, String run, String source, int scenario, int firstStage, double... values) {
        try (TopicCodecs wire = new TopicCodecs(site.connection());
                var producer = new KafkaProducer<>(
                        site.connection().clientProperties(Map.of()),
                        new ByteArraySerializer(),
                        new ByteArraySerializer())) {
            for (int hydro = 1; hydro <= Variant.HYDROS; hydro++) {
                var unused = producer.send(record(
                        site, wire, new ObservationKey(run, "inflow", source, scenario, hydro), firstStage, values));
            }
        }
    }

    /** Goes on to this share of the feed, at a pace that spreads it over many transactions. */
    void sendUpTo(double share) throws InterruptedException {
        while (sent < share * records.size()) {
            var unused = producer.send(records.get(sent++));
            if (sent % 50 == 0) {
                Thread.sleep(10);
            }
        }
        producer.flush();
    }

    /** Each vector is there once, with the bytes of its historical twin, which {@code verify} vouches for. */
    void assertInverted(Audit audit) {
        await().atMost(Child.PATIENCE)
                .pollInSameThread()
                .pollInterval(Duration.ofMillis(500))
                .until(() -> audit.committed("validation", run, SOURCE).size() >= Variant.WINDOWS
                        && audit.committed("inverted", run, SOURCE).size() >= Variant.WINDOWS * Variant.STAGES);

        assertThat(vectors(audit, SOURCE)).isEqualTo(vectors(audit, "historical"));
        assertThat(audit.committed("validation", run, SOURCE)).hasSize(Variant.WINDOWS);
        assertThat(audit.committed("rejected")).isEmpty();
    }

    private List<String> vectors(Audit audit, String source) {
        return audit.committed("inverted", run, source).stream()
                .map(record -> {
                    var key = wire.keys(Topic.INVERTED).decode(record.key(), record.headers());
                    return key.getScenarioId() + " " + key.getStagePosition() + " "
                            + HexFormat.of().formatHex(record.value());
                })
                .sorted()
                .toList();
    }

    @Override
    public void close() {
        producer.close();
        wire.close();
    }
}
