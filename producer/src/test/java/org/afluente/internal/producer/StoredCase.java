package org.afluente.internal.producer;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.afluente.avro.PartKey;
import org.afluente.avro.RunKey;
import org.afluente.avro.RunValue;
import org.afluente.internal.model.input.RunOptions;
import org.afluente.internal.producer.records.RunRecords;
import org.afluente.internal.runstore.StoredTable;
import org.afluente.internal.runstore.section.Sections;
import org.afluente.internal.schemas.kafka.ClusterSettings;
import org.afluente.internal.schemas.kafka.Topic;
import org.afluente.internal.study.Study;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.Uuid;

/** A case of the table that the Python reader shares, laid out under a fresh prefix of a real broker. */
public final class StoredCase implements AutoCloseable {
    private static final String OTHER = "f".repeat(16);
    private static final byte[] JUNK = "not Avro".getBytes(StandardCharsets.UTF_8);
    private static final Study GIVEN = Studies.given(4, RunOptions.NONE);
    private static final Study OBSERVED = Studies.replaying();

    final Prefix prefix = new Prefix();
    private final KafkaProducer<byte[], byte[]> producer = prefix.producer(Map.of("linger.ms", 0));
    Study study = GIVEN;

    /** Writes a case of "parts". */
    public void writeParts(JsonNode given) {
        Topic<?, ?> topic = StoredTable.topic(given);
        study = topic.equals(Topic.OBSERVATIONS) ? OBSERVED : GIVEN;
        RunValue manifest = Plan.manifest(study.description(), PublishOptions.AUTOMATIC);
        writeLog(topic, Sections.of(id("this"), manifest), given.get("log"));
        manifest.setSections(List.of(new org.afluente.avro.Section(topic.name(), 4L, 2)));
        manifest.setStatus(given.get("manifest").asText());
        prefix.clients.topicAdmin().ensure(List.of(Topic.RUNS, Topic.PARTS));
        send(Topic.RUNS, 0, encode(Topic.RUNS, new RunKey(id("this")), manifest), "");
        given.get("index").forEach(entry -> writeEntry(topic, entry));
        producer.flush();
    }

    /** Writes a case of "catalogs". */
    public void writeCatalog(JsonNode given) {
        prefix.clients.topicAdmin().ensure(List.of(Topic.RUNS));
        RunValue manifest = Plan.manifest(study.description(), PublishOptions.AUTOMATIC);
        for (String word : StoredTable.words(given.get("runs"))) {
            Encoded record = encode(Topic.RUNS, new RunKey(id(word.endsWith("this") ? "this" : "other")), manifest);
            if (word.equals("junk")) {
                send(Topic.RUNS, 0, JUNK, JUNK);
            } else if (word.equals("unknown-id")) {
                send(Topic.RUNS, 0, new byte[] {0, 0, 1, 0, 0, 2, 'x'}, record.value());
            } else if (word.startsWith("bad-value")) {
                send(Topic.RUNS, 0, record.key(), JUNK);
            } else {
                send(Topic.RUNS, 0, record, word);
            }
        }
        producer.flush();
    }

    public ClusterSettings settings() {
        return prefix.settings;
    }

    /** The keys of the run's four records. */
    public List<SpecificRecord> keys(Topic<?, ?> topic) {
        return records(topic, Sections.of(id("this"), Plan.manifest(study.description(), PublishOptions.AUTOMATIC)))
                .stream()
                .limit(4)
                .map(pair -> pair[0])
                .toList();
    }

    @Override
    public void close() {
        producer.close();
        prefix.close();
    }

    private List<SpecificRecord[]> records(Topic<?, ?> topic, Sections sections) {
        List<SpecificRecord[]> records = new ArrayList<>();
        new RunRecords(study, sections)
                .make(
                        sections.on(topic).partHolding(0),
                        (key, value) -> records.add(new SpecificRecord[] {key, value}));
        return records;
    }

    private void writeLog(Topic<?, ?> topic, Sections sections, JsonNode log) {
        if (log.isNull()) {
            return;
        }
        prefix.create(topic, log.size(), Map.of());
        for (int partition = 0; partition < log.size(); partition++) {
            int start = log.get(partition).get("first_offset").asInt();
            List<String> words = new ArrayList<>(Collections.nCopies(start, "."));
            words.addAll(StoredTable.words(log.get(partition).get("records")));
            for (String word : words) {
                if (word.equals(".")) {
                    send(topic, partition, JUNK, JUNK);
                    continue;
                }
                SpecificRecord[] pair = records(topic, sections)
                        .get(word.equals("x") ? 0 : Integer.parseInt(word.substring(word.length() - 1)));
                pair[0].put(0, id(word.equals("x") ? "other" : "this"));
                send(topic, partition, encode(topic, pair[0], pair[1]), word);
            }
            producer.flush();
            prefix.expire(topic, partition, start);
        }
    }

    private void writeEntry(Topic<?, ?> topic, JsonNode entry) {

        String topicId = entry.get("topic_id").asText().equals("same")
                ? prefix.clients
                        .topicAdmin()
                        .ensure(List.of(topic))
                        .get(topic)
                        .topicId()
                        .toString()
                : Uuid.randomUuid().toString();
        PartKey key = new PartKey(
                id(entry.get("run").asText()), topic.name(), entry.get("part").asLong());
        send(Topic.PARTS, 0, encode(Topic.PARTS, key, StoredTable.location(entry, topicId)), "");
    }

    private Encoded encode(Topic<?, ?> topic, SpecificRecord key, SpecificRecord value) {
        return new Encoded.Encoder<>(prefix.clients.codecs(), topic).encode(key, value);
    }

    private void send(Topic<?, ?> topic, int partition, Encoded record, String word) {
        if (word.startsWith("?")) {
            record.key()[1] = 1; // An id above 16 million.
            record.value()[1] = 1;
        }
        send(topic, partition, record.key(), word.startsWith("-") ? null : record.value());
    }

    @SuppressWarnings("FutureReturnValueIgnored") // A lost record would fail the case.
    private void send(Topic<?, ?> topic, int partition, byte[] key, byte[] value) {
        producer.send(new ProducerRecord<>(prefix.settings.name(topic), partition, key, value));
    }

    public String id(String which) {
        return which.equals("this") ? study.description().id() : OTHER;
    }
}
