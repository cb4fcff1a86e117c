package org.afluente.internal.producer;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.afluente.avro.RunValue;
import org.afluente.consumer.Afluente;
import org.afluente.internal.model.FailureException;
import org.afluente.internal.runstore.RetainedOffsets;
import org.afluente.internal.runstore.RunCatalog;
import org.afluente.internal.runstore.RunReader;
import org.afluente.internal.runstore.UnreadableRunException;
import org.afluente.internal.runstore.index.IndexJudge;
import org.afluente.internal.runstore.section.Part;
import org.afluente.internal.runstore.section.Sections;
import org.afluente.internal.schemas.kafka.Topic;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Reads each case of the table that the Python reader shares. */
class StoredRunsTest {
    private final StoredCase stored = new StoredCase();
    private final Prefix prefix = stored.prefix;

    @AfterEach
    void close() {
        stored.close();
    }

    static Stream<Named<JsonNode>> parts() throws IOException {
        return StoredCase.cases("parts");
    }

    static Stream<Named<JsonNode>> catalogs() throws IOException {
        return StoredCase.cases("catalogs");
    }

    @ParameterizedTest
    @MethodSource
    void parts(JsonNode given) {
        Topic<?, ?> topic = Topic.named(given.get("topic").asText()).orElseThrow();
        RunValue manifest = stored.writeParts(given);

        try (RunCatalog catalog = new RunCatalog(prefix.clients, run -> true)) {
            catalog.refresh();
            IndexJudge judge = new IndexJudge(catalog.index(), new RetainedOffsets(prefix.clients));
            assertThat(Sections.of(stored.id("this"), manifest).on(topic).parts())
                    .map(part -> word(judge.verdict(stored.id("this"), manifest, part)))
                    .isEqualTo(StoredCase.words(given.get("verdicts")));
            assertThat(outcome(() -> word(
                            catalog.holdings(List.of(stored.id("this"))).get(0).status())))
                    .isEqualTo(given.get("status").asText());
        }
        assertThat(outcome(() -> word(prefix.status(stored.study))))
                .isEqualTo(given.get("status").asText());
        assertThat(read(topic, List.of(RunReader.ALL_STAGES))).isEqualTo(StoredCase.words(given.get("reads")));
        if (topic.kind() == Topic.Kind.BY_STAGE) {
            List<IntPredicate> oneByOne = IntStream.range(0, 4)
                    .<IntPredicate>mapToObj(wanted -> stage -> stage == wanted)
                    .toList();
            assertThat(read(topic, oneByOne)).isEqualTo(StoredCase.words(given.get("reads")));
        }
    }

    @ParameterizedTest
    @MethodSource
    void catalogs(JsonNode given) {
        stored.writeCatalog(given);

        String listed = outcome(() -> {
            try (Afluente client = prefix.client();
                    RunCatalog catalog = new RunCatalog(prefix.clients, run -> true)) {
                catalog.refresh();
                assertThat(client.runs()).isEqualTo(catalog.runs());
                return catalog.runs().toString();
            }
        });
        String opened = outcome(() -> {
            RunReader.open(prefix.clients, stored.id("this"), Duration.ZERO).close();
            return "opens";
        });

        JsonNode expected = given.get("listed");
        assertThat(listed)
                .isEqualTo(
                        expected.isArray()
                                ? StoredCase.words(expected).stream()
                                        .map(stored::id)
                                        .toList()
                                        .toString()
                                : expected.asText());
        assertThat(opened).isEqualTo(given.get("open_this").asText());
    }

    private List<String> read(Topic<?, ?> topic, List<IntPredicate> selections) {
        List<String> outcomes = new ArrayList<>();
        for (int first : new int[] {0, 2}) {
            outcomes.add(outcome(() -> {
                try (RunReader reader = RunReader.open(prefix.clients, stored.id("this"), Duration.ZERO)) {
                    Part part = reader.sections().on(topic).partHolding(first);
                    assertThat(selections.stream().flatMap(stages -> reader.whole(topic, part, stages).stream()))
                            .map(record -> (Object) record.key())
                            .isEqualTo(stored.keys(topic).subList(first, first + 2));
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

    private static String word(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
