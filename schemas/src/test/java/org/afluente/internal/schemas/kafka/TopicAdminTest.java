package org.afluente.internal.schemas.kafka;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import org.afluente.internal.testkit.TestCluster;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.Test;

class TopicAdminTest {
    /** So many that the broker is still making their files when it first lists them. */
    private static final int PARTITIONS = 200;

    @Test
    void aNewTopicTakesRecordsOnEveryPartitionAtTheFirstTry() {
        TestCluster cluster = TestCluster.shared();
        ClusterSettings settings = ClusterSettings.of(
                        cluster.bootstrapServers(), cluster.registryUrl(), Map.of(), cluster.newPrefix())
                .withNewTopics(PARTITIONS, ClusterSettings.FOR_EVER);
        Map<String, Object> once = settings.clientProperties(Map.of("retries", 0, "enable.idempotence", false));
        try (TopicAdmin topics = TopicAdmin.open(settings);
                var producer = new KafkaProducer<>(once, new StringSerializer(), new StringSerializer())) {
            topics.ensure(List.of(Topic.FORWARD));

            List<Future<RecordMetadata>> answers = IntStream.range(0, PARTITIONS)
                    .mapToObj(
                            at -> producer.send(new ProducerRecord<>(settings.name(Topic.FORWARD), at, "key", "first")))
                    .toList();

            assertThat(answers)
                    .allSatisfy(answer -> assertThat(answer.get().offset()).isZero());
        }
    }
}
