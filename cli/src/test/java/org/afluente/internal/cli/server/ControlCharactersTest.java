package org.afluente.internal.cli.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import org.afluente.avro.ObservationKey;
import org.afluente.internal.schemas.codec.TopicCodecs;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Names that others chose are escaped in JSON and masked in text. */
class ControlCharactersTest {
    /** Escape, delete, a one-byte CSI, an override, an isolate, a line separator, and a tag beyond 16 bits. */
    private static final String CONTROLS =
            new String(new int[] {0x1b, 0x7f, 0x9b, 0x202e, 0x2066, 0x2028, 0xe0041}, 0, 7);

    private static final String NAME = "São \"Simão\" 🌊" + CONTROLS + "\n水";
    private static final String MASKED = "São \"Simão\" 🌊????????水";

    @TempDir
    Path folder;

    private static Outcome plain(Object... arguments) {
        Outcome outcome = Outcome.of(arguments);
        assertThat((outcome.out() + outcome.err()).codePoints())
                .as(outcome.toString())
                .doesNotContainAnyElementsOf(CONTROLS.codePoints().boxed().toList());
        return outcome;
    }

    @Test
    void aSourceThatASenderNamed() throws Exception {
        Site site = Site.shared().withTopics();
        Variant variant = new Variant(1, 2);
        String run = variant.study().description().id();
        try (Child invert = Child.afluente(folder, "invert", site.flags(), "--json");
                TopicCodecs wire = new TopicCodecs(site.connection());
                var producer = new KafkaProducer<>(
                        site.connection().clientProperties(Map.of()),
                        new ByteArraySerializer(),
                        new ByteArraySerializer())) {
            invert.awaitReady();
            site.call("publish", variant).succeeded();
            producer.send(LiveFeed.record(site, wire, new ObservationKey(run, "inflow", NAME, 0, 1), 0, 1))
                    .get();
            await().atMost(Child.PATIENCE)
                    .until(() ->
                            Outcome.of("waiting", site.flags(), "--json").json().size() == 1);
        }

        Outcome waiting = plain("waiting", site.flags(), "--json");
        assertThat(waiting.json().findValuesAsText("source")).containsExactly(NAME);
        assertThat(waiting.out()).contains("São", "🌊", "水");
        assertThat(plain("waiting", site.flags()).out().lines().skip(1))
                .hasSize(1)
                .allMatch(row -> row.contains(MASKED));
        assertThat(plain("replay", run, site.flags(), "--topic", "observations")
                        .succeeded()
                        .out()
                        .lines()
                        .filter(line -> line.contains("São") && line.contains("🌊"))
                        .map(line -> new Outcome(0, line, "")
                                .json()
                                .at("/key/source")
                                .asText()))
                .containsExactly(NAME);
    }

    @Test
    void aPlantThatACaseNamed() throws IOException {
        Path study = folder.resolve("case");
        try (Stream<Path> entries = Files.walk(Variant.BASIN)) {
            for (Path entry : entries.toList()) {
                Files.copy(entry, study.resolve(Variant.BASIN.relativize(entry)));
            }
        }
        Path hydros = study.resolve("system/hydros.json");
        String turn = Character.toString(0x202e);
        Files.writeString(hydros, Files.readString(hydros).replace("\"name\": \"", "\"name\": \"Sé" + turn));

        assertThat(plain("report", study, "--json").succeeded().json().toString())
                .contains("Sé" + turn);
        assertThat(plain("check", study, "--set", "simulation.scenario_source.historical_years=[1800]")
                        .err())
                .contains("Sé?");
    }

    @Test
    void aFolderThatACommandNames() {
        // In ASCII, which a file's name may hold in every locale.
        Path out = folder.resolve("out" + CONTROLS.substring(0, 2));

        assertThat(plain("generate", new Variant(1, 2).arguments(), "--out", out)
                        .succeeded()
                        .out())
                .contains("out??");
    }
}
