package org.afluente.internal.cli.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import org.afluente.avro.ObservationKey;
import org.afluente.internal.embedded.DataFolder;
import org.afluente.internal.embedded.EmbeddedCluster;
import org.afluente.internal.schemas.codec.TopicCodecs;
import org.afluente.internal.schemas.kafka.Topic;
import org.afluente.internal.streams.InversionService;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * data-folder-v1.zip is a folder as the first release left it. Never regenerate it: a new layout gets a file of its own.
 *
 * <p>It holds a run of the example basin, and the window of 1961 sent again as the source "gauge": its first two stages
 * for every hydro, and its third for all but the last.
 */
class StoredFolderTest {
    @Test
    void theFirstReleasesFolderOpensAndItsTrajectoryGoesOn(@TempDir Path folder) throws Exception {
        unzip(folder);
        try (EmbeddedCluster cluster = EmbeddedCluster.start(folder)) {
            Site site = new Site(cluster.bootstrapServers(), cluster.registryUrl(), "afluente");
            Outcome.of("export", site.flags(), "--out", folder.resolve("out"), "--format", "csv")
                    .succeeded();
            assertThat(Files.readAllLines(folder.resolve("out/inverted_noise.csv")))
                    .hasSize(1 + Variant.STAGES * Variant.HYDROS);
            JsonNode waiting = Outcome.of("waiting", site.flags(), "--json")
                    .succeeded()
                    .json()
                    .get(0);
            assertThat(waiting.get("stage_position").asInt()).isEqualTo(2);

            try (InversionService topology = InversionService.start(site.connection(), DataFolder.stateIn(folder), 1);
                    Audit audit = new Audit(site);
                    TopicCodecs wire = new TopicCodecs(site.connection());
                    var producer = new KafkaProducer<>(
                            site.connection().clientProperties(Map.of()),
                            new ByteArraySerializer(),
                            new ByteArraySerializer())) {
                topology.awaitRunning();
                var twin = audit.committed("inverted", "historical").stream()
                        .filter(record -> wire.keys(Topic.INVERTED)
                                        .decode(record.key(), record.headers())
                                        .getStagePosition()
                                == 2)
                        .map(record -> wire.values(Topic.INVERTED).decode(record.value(), record.headers()))
                        .findFirst()
                        .orElseThrow();
                var key = new ObservationKey(
                        waiting.get("run").asText(),
                        "inflow",
                        "gauge",
                        1961,
                        waiting.at("/missing_entity_ids/0").asInt());

                producer.send(LiveFeed.record(
                                site, wire, key, 2, twin.getValues().get(Variant.HYDROS - 1)))
                        .get();

                await().atMost(Child.PATIENCE)
                        .pollInSameThread()
                        .until(() -> audit.committed("inverted", "gauge").size() >= 3);
                assertThat(audit.committed("inverted", "gauge"))
                        .extracting(record -> wire.values(Topic.INVERTED).decode(record.value(), record.headers()))
                        .hasSize(3)
                        .contains(twin);
                assertThat(audit.committed("rejected")).isEmpty();
            }
        }
    }

    private static void unzip(Path folder) throws IOException {
        try (ZipInputStream zip =
                new ZipInputStream(StoredFolderTest.class.getResourceAsStream("data-folder-v1.zip"))) {
            for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
                Path file = folder.resolve(entry.getName());
                Files.createDirectories(file.getParent());
                Files.copy(zip, file);
            }
        }
    }
}
