package org.afluente.internal.runstore;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.afluente.avro.OffsetRange;
import org.afluente.avro.PartValue;
import org.afluente.avro.RunValue;
import org.afluente.internal.model.FailureException;
import org.afluente.internal.runstore.index.IndexJudge;
import org.afluente.internal.runstore.log.Logs;
import org.afluente.internal.runstore.section.Part;
import org.afluente.internal.runstore.section.SectionKind;
import org.afluente.internal.runstore.section.Sections;
import org.afluente.internal.schemas.kafka.Topic;
import org.apache.avro.specific.SpecificRecord;
import org.junit.jupiter.api.Named;

/** The table of cases that the Python reader shares, and its expectations. A case may lie in memory or on a broker. */
public final class StoredTable {
    private StoredTable() {}

    public static Stream<Named<JsonNode>> cases(String kind) throws IOException {
        List<Named<JsonNode>> cases = new ArrayList<>();
        new ObjectMapper()
                .readTree(StoredTable.class.getResourceAsStream("/stored-runs.json"))
                .get(kind)
                .forEach(given -> cases.add(Named.of(given.get("name").asText(), given)));
        return cases.stream();
    }

    public static List<String> words(JsonNode array) {
        List<String> words = new ArrayList<>();
        array.forEach(word -> words.add(word.asText()));
        return words;
    }

    public static Topic<?, ?> topic(JsonNode given) {
        return Topic.named(given.get("topic").asText()).orElseThrow();
    }

    /** What an entry of a case's index says, for a topic that has this id. */
    public static PartValue location(JsonNode entry, String topicId) {
        List<OffsetRange> ranges = new ArrayList<>();
        for (JsonNode range : entry.get("ranges")) {
            ranges.add(new OffsetRange(
                    range.get(0).asInt(),
                    range.get(1).asLong(),
                    range.get(2).asLong(),
                    range.get(3).asInt()));
        }
        return new PartValue(topicId, entry.get("partitions").asInt(), ranges);
    }

    /** Checks a case of "parts". {@code keys} are those of the run's four records. */
    public static void assertParts(JsonNode given, Logs logs, String run, List<SpecificRecord> keys) {
        Topic<?, ?> topic = topic(given);
        String status = given.get("status").asText();
        try (RunCatalog catalog = new RunCatalog(logs, any -> true)) {
            catalog.refresh();
            RunValue manifest = catalog.manifest(run).orElseThrow();
            IndexJudge judge = new IndexJudge(catalog.index(), logs.retained(SectionKind.TOPICS));
            assertThat(Sections.of(run, manifest).on(topic).parts())
                    .map(part -> word(judge.verdict(run, manifest, part)))
                    .isEqualTo(words(given.get("verdicts")));
            assertThat(outcome(() -> word(catalog.holdings(List.of(run)).get(0).status())))
                    .isEqualTo(status);
        }
        assertThat(outcome(logs, run, reader -> word(reader.holdings().status())))
                .isEqualTo(status);

        List<List<IntPredicate>> ways = new ArrayList<>(List.of(List.of(RunReader.ALL_STAGES)));
        if (topic.kind() == Topic.Kind.BY_STAGE) {
            ways.add(IntStream.range(0, 4)
                    .<IntPredicate>mapToObj(wanted -> stage -> stage == wanted)
                    .toList());
        }
        for (List<IntPredicate> selections : ways) {
            assertThat(Stream.of(0, 2)
                            .map(first -> outcome(logs, run, reader -> {
                                Part part = reader.sections().on(topic).partHolding(first);
                                assertThat(selections.stream()
                                                .flatMap(stages -> reader.whole(topic, part, stages).stream()))
                                        .map(record -> (Object) record.key())
                                        .isEqualTo(keys.subList(first, first + 2));
                                return "whole";
                            })))
                    .isEqualTo(words(given.get("reads")));
        }
    }

    /** Checks a case of "catalogs". {@code ids} gives the runs that it calls this and other. */
    public static void assertCatalog(JsonNode given, Logs logs, UnaryOperator<String> ids) {
        assertListed(given, ids, () -> {
            try (RunCatalog catalog = new RunCatalog(logs, any -> true)) {
                catalog.refresh();
                return catalog.runs();
            }
        });
        assertThat(outcome(logs, ids.apply("this"), reader -> "opens"))
                .isEqualTo(given.get("open_this").asText());
    }

    public static void assertListed(JsonNode given, UnaryOperator<String> ids, Supplier<List<String>> runs) {
        JsonNode listed = given.get("listed");
        assertThat(outcome(() -> runs.get().toString()))
                .isEqualTo(
                        listed.isArray()
                                ? words(listed).stream().map(ids).toList().toString()
                                : listed.asText());
    }

    private static String outcome(Logs logs, String run, Function<RunReader, String> action) {
        return outcome(() -> {
            try (RunReader reader = RunReader.open(logs, run, Duration.ZERO)) {
                return action.apply(reader);
            }
        });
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

    private static String word(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
