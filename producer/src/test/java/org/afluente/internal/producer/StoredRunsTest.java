package org.afluente.internal.producer;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.afluente.avro.OffsetRange;
import org.afluente.avro.PartKey;
import org.afluente.avro.PartValue;
import org.afluente.avro.RunKey;
import org.afluente.avro.RunValue;
import org.afluente.consumer.Afluente;
import org.afluente.internal.model.FailureException;
import org.afluente.internal.model.input.RunOptions;
import org.afluente.internal.model.study.Study;
import org.afluente.internal.producer.records.RunRecords;
import org.afluente.internal.runstore.RetainedOffsets;
import org.afluente.internal.runstore.RunCatalog;
import org.afluente.internal.runstore.RunReader;
import org.afluente.internal.runstore.UnreadableRunException;
import org.afluente.internal.runstore.index.IndexJudge;
import org.afluente.internal.runstore.section.Part;
import org.afluente.internal.runstore.section.Sections;
import org.afluente.internal.schemas.kafka.Topic;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.Uuid;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Lays out each case of the table that the Python reader shares, on a real broker. */
class StoredRunsTest {
    private static final String OTHER = "f".repeat(16);
    private static final byte[] JUNK = "not Avro".getBytes(StandardCharsets.UTF_8);
    private static final Study GIVEN = Studies.given(4, RunOptions.NONE);
    private static final Study OBSERVED = Studies.replaying();

    private final Prefix prefix = new Prefix();
    private final KafkaProducer<byte[], byte[]> producer = prefix.producer(Map.of("linger.ms", 0));
    private Study study = GIVEN;

    @AfterEach
    void close() {
        producer.close();
        prefix.close();
    }

    static Stream<Named<JsonNode>> parts() throws IOException {
        return cases("parts");
    }

    static Stream<Named<JsonNode>> catalogs() throws IOException {
        return cases("catalogs");
    }

    @ParameterizedTest
    @MethodSource
    void parts(JsonNode given) {
        Topic<?, ?> topic = Topic.named(given.get("topic").asText()).orElseThrow();
        study = topic.equals(Topic.OBSERVATIONS) ? OBSERVED : GIVEN;
        RunValue manifest = Plan.manifest(study.description(), PublishOptions.AUTOMATIC);
        writeLog(topic, Sections.of(id("this"), manifest), given.get("log"));
        manifest.setSections(List.of(new org.afluente.avro.Section(topic.name(), 4L, 2)));
        manifest.setStatus(given.get("manifest").asText());
        prefix.clients.topicAdmin().ensure(List.of(Topic.RUNS, Topic.PARTS));
        send(Topic.RUNS, 0, encode(Topic.RUNS, new RunKey(id("this")), manifest), "");
        given.get("index").forEach(entry -> writeEntry(topic, entry));
        producer.flush();

        try (RunCatalog catalog = new RunCatalog(prefix.clients, run -> true)) {
            catalog.refresh();
            IndexJudge judge = new IndexJudge(catalog.index(), new RetainedOffsets(prefix.clients));
            assertThat(Sections.of(id("this"), manifest).on(topic).parts())
                    .map(part -> word(judge.verdict(id("this"), manifest, part)))
                    .isEqualTo(words(given.get("verdicts")));
            assertThat(outcome(() ->
                            word(catalog.holdings(List.of(id("this"))).get(0).status())))
                    .isEqualTo(given.get("status").asText());
        }
        assertThat(outcome(() -> word(prefix.status(study))))
                .isEqualTo(given.get("status").asText());
        assertThat(read(topic, List.of(RunReader.ALL_STAGES))).isEqualTo(words(given.get("reads")));
        if (topic.kind() == Topic.Kind.BY_STAGE) {
            List<IntPredicate> oneByOne = IntStream.range(0, 4)
                    .<IntPredicate>mapToObj(wanted -> stage -> stage == wanted)
                    .toList();
            assertThat(read(topic, oneByOne)).isEqualTo(words(given.get("reads")));
        }
    }

    @ParameterizedTest
    @MethodSource
    void catalogs(JsonNode given) {
        prefix.clients.topicAdmin().ensure(List.of(Topic.RUNS));
        RunValue manifest = Plan.manifest(study.description(), PublishOptions.AUTOMATIC);
        for (String word : words(given.get("runs"))) {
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

        String listed = outcome(() -> {
            try (Afluente client = prefix.client();
                    RunCatalog catalog = new RunCatalog(prefix.clients, run -> true)) {
                catalog.refresh();
                assertThat(client.runs()).isEqualTo(catalog.runs());
                return catalog.runs().toString();
            }
        });
        String opened = outcome(() -> {
            RunReader.open(prefix.clients, id("this"), Duration.ZERO).close();
            return "opens";
        });

        JsonNode expected = given.get("listed");
        assertThat(listed)
                .isEqualTo(
                        expected.isArray()
                                ? words(expected).stream()
                                        .map(this::id)
                                        .toList()
                                        .toString()
                                : expected.asText());
        assertThat(opened).isEqualTo(given.get("open_this").asText());
    }

    private List<String> read(Topic<?, ?> topic, List<IntPredicate> selections) {
        List<String> outcomes = new ArrayList<>();
        for (int first : new int[] {0, 2}) {
            outcomes.add(outcome(() -> {
                try (RunReader reader = RunReader.open(prefix.clients, id("this"), Duration.ZERO)) {
                    Part part = reader.sections().on(topic).partHolding(first);
                    assertThat(selections.stream().flatMap(stages -> reader.whole(topic, part, stages).stream()))
                            .map(record -> (Object) record.key())
                            .isEqualTo(records(topic, Sections.of(id("this"), Plan.manifest(study.description(), 0)))
                                    .subList(first, first + 2)
                                    .stream()
                                    .map(pair -> pair[0])
                                    .toList());
                    return "whole";
                }
            }));
        }
        return outcomes;
    }

    private static String outcome(Supplier<String> action) {
        try {
            return action.get();
        } catch (UnreadableRunException e) {
            return word(e.reason());
        } catch (FailureException e) {
            assertThat(e).hasMessageContaining("this schema registry cannot decode");
            return "registry";
        }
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
            words.addAll(words(log.get(partition).get("records")));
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
        List<OffsetRange> ranges = new ArrayList<>();
        for (JsonNode range : entry.get("ranges")) {
            ranges.add(new OffsetRange(
                    range.get(0).asInt(),
                    range.get(1).asLong(),
                    range.get(2).asLong(),
                    range.get(3).asInt()));
        }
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
        send(
                Topic.PARTS,
                0,
                encode(
                        Topic.PARTS,
                        key,
                        new PartValue(topicId, entry.get("partitions").asInt(), ranges)),
                "");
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

    private String id(String which) {
        return which.equals("this") ? study.description().id() : OTHER;
    }

    private static String word(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    private static List<String> words(JsonNode array) {
        List<String> words = new ArrayList<>();
        array.forEach(word -> words.add(word.asText()));
        return words;
    }

    private static Stream<Named<JsonNode>> cases(String kind) throws IOException {
        List<Named<JsonNode>> cases = new ArrayList<>();
        new ObjectMapper()
                .readTree(StoredRunsTest.class.getResourceAsStream("/stored-runs.json"))
                .get(kind)
                .forEach(given -> cases.add(Named.of(given.get("name").asText(), given)));
        return cases.stream();
    }
}
