package org.afluente.internal.cli.server;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.afluente.internal.schemas.kafka.ClusterSettings;
import org.afluente.internal.schemas.kafka.Topic;
import org.afluente.internal.schemas.kafka.TopicAdmin;
import org.afluente.internal.testkit.TestCluster;

/** A cluster and a prefix, as a test's commands name them. */
record Site(String bootstrapServers, String registryUrl, String prefix) {
    static Site of(JsonNode ready) {
        return new Site(
                ready.get("bootstrap_server").asText(),
                ready.get("schema_registry").asText(),
                ready.get("prefix").asText());
    }

    static Site shared() {
        TestCluster cluster = TestCluster.shared();
        return new Site(cluster.bootstrapServers(), cluster.registryUrl(), cluster.newPrefix());
    }

    List<String> flags() {
        return List.of("--bootstrap-server", bootstrapServers, "--schema-registry", registryUrl, "--prefix", prefix);
    }

    ClusterSettings connection() {
        return ClusterSettings.of(bootstrapServers, registryUrl, Map.of(), prefix);
    }

    Site withTopics() {
        try (TopicAdmin topics = TopicAdmin.open(connection())) {
            topics.ensure(Topic.ALL);
        }
        return this;
    }

    /** Runs a command in this process. */
    Outcome call(String command, Variant variant) {
        return Outcome.of(command, variant.arguments(), flags(), "--json");
    }

    Child start(Path folder, String command, Variant variant) {
        return Child.afluente(folder, command, variant.arguments(), flags(), "--json");
    }
}
