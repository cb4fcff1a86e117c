package org.afluente.internal.cli.server;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.afluente.internal.embedded.Broker;
import org.afluente.internal.embedded.Loopback;
import org.afluente.internal.embedded.SchemaRegistry;
import org.afluente.internal.schemas.kafka.Topic;
import org.afluente.internal.schemas.kafka.TopicAdmin;
import org.apache.kafka.common.Uuid;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("faults")
@Tag("exhaustive")
class LostLeaderTest {
    @TempDir
    Path folder;

    private final List<Child> brokers = new ArrayList<>();

    @AfterEach
    void stop() {
        brokers.forEach(Child::close);
    }

    @Test
    void aPublishAndALiveFeedOutliveOneOfThreeBrokers() throws Exception {
        Variant variant = new Variant(1, 1_500);
        try (SchemaRegistry registry = SchemaRegistry.start(folder.resolve("schemas.json"), 0)) {
            Site site = new Site(startBrokers(), registry.url(), "afluente").withTopics();
            try (Child topology = Child.afluente(folder, "invert", site.flags(), "--json");
                    Audit audit = new Audit(site);
                    TopicAdmin topics = TopicAdmin.open(site.connection());
                    LiveFeed feed = new LiveFeed(site, variant, new Random(1))) {
                topology.awaitReady();
                var partition = topics.describe(List.of(Topic.FORWARD))
                        .get(Topic.FORWARD)
                        .partitions()
                        .get(0);
                assertThat(partition.replicas())
                        .as("the cluster's default replication")
                        .hasSize(3);
                feed.sendUpTo(0.5);
                try (Child producer = site.start(folder, "publish", variant)) {
                    producer.awaitWhileAlive(() -> audit.written("forward") > variant.forwardRecords() / 4);

                    assertThat(brokers.get(partition.leader().id() - 1).kill()).isTrue();

                    assertThat(producer.endsWithin(Duration.ZERO))
                            .as("ended before the fault")
                            .isFalse();
                    feed.sendUpTo(1);
                    producer.awaitExit().succeeded();
                }
                feed.assertInverted(audit);
                audit.assertWhole(variant);
            }
        }
    }

    private String startBrokers() {
        int[] ports = IntStream.generate(Loopback::freePort).distinct().limit(6).toArray();
        String voters = IntStream.range(0, 3)
                .mapToObj(node -> (node + 1) + "@" + Loopback.HOST + ":" + ports[3 + node])
                .collect(Collectors.joining(","));
        Uuid clusterId = Uuid.randomUuid();
        for (int node = 0; node < 3; node++) {
            Map<String, String> settings =
                    Broker.singleNode(folder.resolve("broker" + node), ports[node], ports[3 + node]);
            settings.put("node.id", Integer.toString(node + 1));
            settings.put("controller.quorum.voters", voters);
            for (String kind : List.of("default", "offsets.topic", "transaction.state.log")) {
                settings.put(kind + ".replication.factor", "3");
            }
            settings.put("min.insync.replicas", "2");
            settings.put("transaction.state.log.min.isr", "2");
            settings.put("broker.heartbeat.interval.ms", "500");
            brokers.add(Child.of(folder, Node.class, clusterId, List.copyOf(settings.entrySet())));
        }
        brokers.forEach(Child::awaitReady);
        return IntStream.range(0, 3)
                .mapToObj(node -> Loopback.HOST + ":" + ports[node])
                .collect(Collectors.joining(","));
    }
}
