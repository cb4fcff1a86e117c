package org.afluente.internal.streams;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.afluente.internal.model.FailureException;
import org.afluente.internal.runstore.RunCatalog;
import org.afluente.internal.runstore.kafka.ClusterClients;
import org.afluente.internal.schemas.codec.TopicCodecs;
import org.afluente.internal.schemas.kafka.ClusterSettings;
import org.afluente.internal.schemas.kafka.KafkaErrors;
import org.afluente.internal.schemas.kafka.Topic;
import org.afluente.internal.schemas.registry.RegistryRetry;
import org.afluente.internal.schemas.registry.RegistryUnavailableException;
import org.apache.kafka.common.KafkaException;

/** What is settled with the schema registry before a topology starts. */
public final class TopologyRegistry {
    private static final List<Topic<?, ?>> OTHER_TOPICS =
            List.of(Topic.RUNS, Topic.MODELS, Topic.INVERTED, Topic.VALIDATION, Topic.REJECTED);

    private TopologyRegistry() {}

    /**
     * Fails if the prefix has runs and this registry can read none. Another registry would seem to work, and every
     * observation would be rejected.
     */
    public static void requireThatOfRuns(ClusterSettings cluster) {
        try (ClusterClients clients = new ClusterClients(cluster);
                RunCatalog catalog = RunCatalog.ofManifests(clients, run -> false)) {
            catalog.refresh();
        } catch (KafkaException e) {
            throw KafkaErrors.explain(cluster, e);
        }
    }

    /** The pause between two tries would fall inside a transaction, and a request's timeout must fit in one. */
    static ClusterSettings withoutRetries(ClusterSettings cluster) {
        Map<String, String> properties = new HashMap<>(cluster.properties());
        properties.remove("schema.registry.max.retries");
        properties.put("max.retries", "0");
        properties.putIfAbsent("http.read.timeout.ms", "5000");
        return cluster.withProperties(properties);
    }

    /**
     * Other programs can then find the schemas before the first record, a good id is known, and records in Afluente's own
     * schemas go through while the registry is away.
     */
    static void registerSchemas(TopicCodecs codecs, RegistryRetry retry) {
        retry.run(() -> codecs.register(Topic.OBSERVATIONS));
        try {
            OTHER_TOPICS.forEach(codecs::register);
        } catch (FailureException | RegistryUnavailableException e) {
            // The principal may lack rights on a subject that it only reads. An id that is needed is asked for again.
        }
    }
}
