package org.afluente.internal.schemas.kafka;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.afluente.internal.model.InputException;

/**
 * The addresses of a cluster, and the prefix and settings of Afluente's topics on it.
 *
 * @param properties Kafka's and the registry's, under their usual names, as {@code --command-config} holds them
 * @param partitions of a topic that is partitioned by stage, if it has to be created
 * @param retentionMs of a topic that has to be created, or {@link #FOR_EVER}
 */
public record ClusterSettings(
        String bootstrapServers,
        List<String> registryUrls,
        Map<String, String> properties,
        String prefix,
        int partitions,
        long retentionMs) {
    public static final String DEFAULT_PREFIX = "afluente";
    public static final int DEFAULT_PARTITIONS = 12;
    public static final long FOR_EVER = -1;

    // Leaves room in Kafka's 249 characters for the topology's internal topics.
    private static final Pattern PREFIX = Pattern.compile("[A-Za-z0-9][A-Za-z0-9._-]{0,149}");
    private static final Pattern NOT_FOR_CLIENTS =
            Pattern.compile("(schema\\.registry|basic\\.auth|bearer\\.auth|avro)\\..*"
                    + "|(key|value)\\.(serializer|deserializer|subject\\.name\\.strategy)|transactional\\.id");

    public ClusterSettings {
        if (!PREFIX.matcher(prefix).matches()) {
            throw new InputException(
                    "--prefix",
                    "'" + prefix + "' cannot start a topic name",
                    "Use up to 150 letters, digits, dots, dashes and underscores, starting with a letter or digit.");
        }
        if (partitions < 1) {
            throw new InputException(
                    "--partitions", "a topic cannot have " + partitions + " partitions", "Use 1 or more.");
        }
        registryUrls = List.copyOf(registryUrls);
        properties = Map.copyOf(properties);
    }

    /** {@code registryUrls} is a comma-separated list. */
    public static ClusterSettings of(
            String bootstrapServers, String registryUrls, Map<String, String> properties, String prefix) {
        List<String> urls = Arrays.stream(registryUrls.split(","))
                .map(String::strip)
                .filter(url -> !url.isEmpty())
                .toList();
        return new ClusterSettings(bootstrapServers, urls, properties, prefix, DEFAULT_PARTITIONS, FOR_EVER);
    }

    /** The text without the user and password of any URL in it. */
    public static String withoutUser(String text) {
        return text.replaceAll("://[^/]*@", "://");
    }

    public ClusterSettings withNewTopics(int partitionCount, long retention) {
        return new ClusterSettings(bootstrapServers, registryUrls, properties, prefix, partitionCount, retention);
    }

    public ClusterSettings withProperties(Map<String, String> replacement) {
        return new ClusterSettings(bootstrapServers, registryUrls, replacement, prefix, partitions, retentionMs);
    }

    /** The settings of a Kafka client: {@code defaults}, overridden by the user's. The caller may change the map. */
    public Map<String, Object> clientProperties(Map<String, ?> defaults) {
        Map<String, Object> merged = new HashMap<>(defaults);
        merged.putIfAbsent("enable.metrics.push", "false");
        properties.forEach((name, value) -> {
            if (!NOT_FOR_CLIENTS.matcher(name).matches()) {
                merged.put(name, value);
            }
        });
        merged.put("bootstrap.servers", bootstrapServers);
        return merged;
    }

    public String name(Topic<?, ?> topic) {
        return prefix + "." + topic.name();
    }

    /** The topology's {@code application.id}, and so its consumer group. */
    public String applicationId() {
        return prefix + ".invert";
    }

    /** Leaves out the properties and URLs, which may hold secrets. */
    @Override
    public String toString() {
        return prefix + ".* at " + bootstrapServers;
    }
}
