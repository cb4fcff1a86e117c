package org.afluente.internal.cli.server;

import java.nio.file.Path;
import java.util.Map;
import java.util.function.Supplier;
import org.afluente.internal.embedded.EmbeddedCluster;
import org.afluente.internal.schemas.kafka.ClusterSettings;
import org.afluente.internal.service.ClusterSession;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that mean the same on any cluster. */
final class StreamOptions {
    static final String DEFAULT_DATA_DIR = "afluente-data";

    @Option(
            names = "--data-dir",
            paramLabel = "DIR",
            description = "Folder of the embedded cluster and of the topology's local state (default: "
                    + DEFAULT_DATA_DIR + ").")
    Path dataDir = Path.of(DEFAULT_DATA_DIR);

    @Option(
            names = "--prefix",
            paramLabel = "NAME",
            description = "Topics are named NAME.runs, NAME.forward and so on (default: "
                    + ClusterSettings.DEFAULT_PREFIX + ").")
    String prefix = ClusterSettings.DEFAULT_PREFIX;

    @Option(
            names = "--partitions",
            paramLabel = "N",
            description = "Partitions of a topic that has to be created (default: " + ClusterSettings.DEFAULT_PARTITIONS
                    + ").")
    int partitions = ClusterSettings.DEFAULT_PARTITIONS;

    @Option(
            names = "--retention",
            paramLabel = "TIME",
            converter = Durations.Retention.class,
            description = "How long a topic that has to be created keeps records, as in 12h or 30d (default: forever).")
    long retentionMs = ClusterSettings.FOR_EVER;

    @Option(
            names = "--command-config",
            paramLabel = "FILE",
            description = "Kafka and schema registry properties: TLS, SASL, credentials, tuning.")
    @Nullable
    Path commandConfig;

    private @Nullable Map<String, String> properties;

    /** Read once, as the file may be a pipe. */
    Map<String, String> properties() {
        if (properties == null) {
            properties = commandConfig == null ? Map.of() : CommandConfig.read(commandConfig);
        }
        return properties;
    }

    /** A session on servers that another process runs. */
    ClusterSession attach(String bootstrapServers, String registryUrls, boolean topologyIsServed) {
        return new ClusterSession(settings(bootstrapServers, registryUrls), dataDir, null, topologyIsServed);
    }

    /** Checks the flags before {@code start} spends seconds on a broker. */
    ClusterSession embed(Supplier<EmbeddedCluster> start) {
        ClusterSettings unused = settings("", "");
        EmbeddedCluster cluster = start.get();
        return new ClusterSession(settings(cluster.bootstrapServers(), cluster.registryUrl()), dataDir, cluster, false);
    }

    private ClusterSettings settings(String bootstrapServers, String registryUrls) {
        return ClusterSettings.of(bootstrapServers, registryUrls, properties(), prefix)
                .withNewTopics(partitions, retentionMs);
    }
}
