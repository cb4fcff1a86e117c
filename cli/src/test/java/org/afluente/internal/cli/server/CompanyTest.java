package org.afluente.internal.cli.server;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import org.afluente.internal.embedded.SchemaRegistry;
import org.afluente.internal.schemas.kafka.TopicAdmin;
import org.afluente.internal.streams.InversionService;
import org.afluente.internal.testkit.TestCluster;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Other processes that come and go. */
@Tag("faults")
class CompanyTest {
    @TempDir
    Path folder;

    @Test
    @Tag("exhaustive")
    void aSecondInstanceJoinsTakesItsShareAndLeaves() throws Exception {
        Site site = Site.shared().withTopics();
        Variant variant = new Variant(1, 2);
        try (Child first = Child.afluente(folder, "invert", site.flags(), "--json");
                Audit audit = new Audit(site);
                TopicAdmin topics = TopicAdmin.open(site.connection());
                LiveFeed feed = new LiveFeed(site, variant, new Random(1))) {
            first.awaitReady();
            site.call("publish", variant).succeeded();
            feed.sendUpTo(0.3);
            try (Child second = Child.afluente(folder, "invert", site.flags(), "--json")) {
                feed.sendUpTo(0.5);
                second.awaitWhileAlive(() -> holdersOfState(topics, site) == 2);
                feed.sendUpTo(0.8);

                assertThat(second.interrupt().err()).isEqualTo("Stopping.\n");
            }
            feed.sendUpTo(1);

            feed.assertInverted(audit);
            audit.assertWhole(variant);
        }
    }

    private static long holdersOfState(TopicAdmin topics, Site site) {
        String group = site.connection().applicationId();
        return topics
                .await(topics.admin().describeConsumerGroups(List.of(group)).all())
                .get(group)
                .members()
                .stream()
                .filter(member -> member.assignment().topicPartitions().stream()
                        .anyMatch(partition -> partition.topic().endsWith("-repartition")))
                .count();
    }

    @Test
    @Tag("exhaustive")
    void twoPublishersOfOneRunBothFinishAndWriteItOnce() throws Exception {
        Site site = Site.shared();
        Variant variant = new Variant(1, 1_500);
        try (InversionService topology = InversionService.start(site.connection(), folder, 1)) {
            topology.awaitRunning();
            try (Child one = site.start(folder, "publish", variant);
                    Child other = site.start(folder, "publish", variant)) {
                assertThat(List.of(one.awaitExit(), other.awaitExit()))
                        .extracting(outcome ->
                                outcome.succeeded().json().get("status").asText())
                        .containsOnly("complete");
            }
        }
        Audit.assertWhole(site, variant);
    }

    @Test
    @Tag("exhaustive")
    void aPublisherAndATopologyThatHaveStartedNeedNoRegistry() throws Exception {
        Path schemas = folder.resolve("schemas.json");
        SchemaRegistry registry = SchemaRegistry.start(schemas, 0);
        Site site = new Site(
                TestCluster.shared().bootstrapServers(),
                registry.url(),
                TestCluster.shared().newPrefix());
        Variant variant = new Variant(1, 100);
        try (Child topology = Child.afluente(folder, "invert", site.flags(), "--json");
                Audit audit = new Audit(site);
                LiveFeed feed = new LiveFeed(site, variant, new Random(1))) {
            topology.awaitReady();
            try (Child producer = site.start(folder, "publish", variant)) {
                producer.awaitWhileAlive(() -> audit.written("runs") > 0);
                registry.close();
                feed.sendUpTo(1);

                assertThat(producer.awaitExit().succeeded().json().get("status").asText())
                        .isEqualTo("complete");
            }
            registry =
                    SchemaRegistry.start(schemas, URI.create(site.registryUrl()).getPort());
            feed.assertInverted(audit);
            audit.assertWhole(variant);
        } finally {
            registry.close();
        }
    }
}
