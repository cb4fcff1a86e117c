package org.afluente.internal.embedded;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.afluente.internal.model.FailureException;
import org.afluente.internal.model.InputException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class EmbeddedClusterTest {
    @TempDir
    Path folder;

    @Test
    void recordsOutliveARestartOnOtherPortsAndOthersAttachOnlyToAServer() throws Exception {
        try (EmbeddedCluster cluster = EmbeddedCluster.start(folder)) {
            Map<String, Object> client = Map.of("bootstrap.servers", cluster.bootstrapServers());
            try (Admin admin = Admin.create(client);
                    var producer = new KafkaProducer<>(client, new StringSerializer(), new StringSerializer())) {
                admin.createTopics(List.of(new NewTopic("flows", 1, (short) 1)))
                        .all()
                        .get();
                producer.send(new ProducerRecord<>("flows", "Furnas")).get();
            }
            assertThat(EmbeddedCluster.attach(folder)).isEmpty();
            assertThatThrownBy(() -> EmbeddedCluster.start(folder))
                    .isInstanceOf(FailureException.class)
                    .hasMessageContaining(
                            "in use by process " + ProcessHandle.current().pid());
        }
        try (EmbeddedCluster cluster = EmbeddedCluster.serve(folder, 0, 0)) {
            CompletableFuture<Optional<Endpoint>> attached =
                    CompletableFuture.supplyAsync(() -> EmbeddedCluster.attach(folder));
            cluster.share("study");

            assertThat(attached.get())
                    .contains(new Endpoint(cluster.bootstrapServers(), cluster.registryUrl(), "study"));
            Map<String, Object> client = Map.of("bootstrap.servers", cluster.bootstrapServers());
            try (var consumer = new KafkaConsumer<>(client, new StringDeserializer(), new StringDeserializer())) {
                consumer.assign(List.of(new TopicPartition("flows", 0)));
                consumer.seekToBeginning(List.of());
                assertThat(consumer.poll(Duration.ofSeconds(60)))
                        .extracting(ConsumerRecord::value)
                        .containsExactly("Furnas");
            }
        }
        assertThat(EmbeddedCluster.attach(folder)).isEmpty();
    }

    @Test
    void theAnnouncementOfAKilledServerIsIgnored() throws Exception {
        Files.writeString(folder.resolve("format"), "1\n");
        Files.writeString(folder.resolve("holder.json"), """
                {"pid":1,"serves":true,"endpoint":{"bootstrapServers":"gone","registryUrl":"gone","topologyPrefix":"a"}}""");

        assertThat(DataFolder.holder(folder)).isPresent();
        assertThat(EmbeddedCluster.attach(folder)).isEmpty();
    }

    @Test
    void aPortInUseIsNamedWithItsFlagAndFreesTheFolder() throws Exception {
        try (ServerSocket taken = new ServerSocket(0, 1, Loopback.address(0).getAddress())) {
            int port = taken.getLocalPort();
            assertThatThrownBy(() -> EmbeddedCluster.serve(folder, port, 0))
                    .hasMessageContainingAll(":" + port, "--kafka-port");
            assertThatThrownBy(() -> EmbeddedCluster.serve(folder, 0, port))
                    .hasMessageContainingAll(":" + port, "--registry-port");
        }
    }

    @Test
    void aFolderOfOtherFilesIsLeftAlone() throws Exception {
        Path notes = Files.writeString(folder.resolve("notes.txt"), "mine");

        assertThatThrownBy(() -> EmbeddedCluster.start(folder))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("not an Afluente data folder");
        assertThatThrownBy(() -> EmbeddedCluster.start(notes)).hasMessageContaining("is a file");
        assertThat(folder.toFile().list()).containsExactly("notes.txt");
    }

    @Test
    void aFolderFromALaterReleaseIsRefused() throws Exception {
        Files.writeString(folder.resolve("format"), "2\n");

        assertThatThrownBy(() -> EmbeddedCluster.start(folder))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("later release");
    }
}
