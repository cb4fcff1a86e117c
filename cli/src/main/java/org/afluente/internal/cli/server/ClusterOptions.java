package org.afluente.internal.cli.server;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.afluente.internal.embedded.DataFolder;
import org.afluente.internal.embedded.EmbeddedCluster;
import org.afluente.internal.model.FailureException;
import org.afluente.internal.model.InputException;
import org.afluente.internal.model.Text;
import org.afluente.internal.runstore.kafka.ClusterClients;
import org.afluente.internal.schemas.kafka.ClusterSettings;
import org.afluente.internal.schemas.kafka.KafkaErrors;
import org.afluente.internal.service.ClusterSession;
import org.apache.kafka.common.errors.InterruptException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Chooses the cluster: the one that is named, else the {@code serve} that holds the data folder, else an embedded one. */
public final class ClusterOptions {
    private static final String BOOTSTRAP_PROPERTY = "bootstrap.servers";
    private static final String REGISTRY_PROPERTY = "schema.registry.url";
    private static final Pattern BROKER = Pattern.compile("(\\w+://)?[^\\s/@]+:[0-9]{1,5}");

    @Option(
            names = "--bootstrap-server",
            paramLabel = "HOST:PORT",
            description =
                    "Brokers of a cluster, comma-separated. Without it, the embedded cluster of --data-dir is used.")
    private @Nullable String bootstrapServers;

    @Option(
            names = "--schema-registry",
            paramLabel = "URL",
            description = "That cluster's schema registry; several URLs are comma-separated.")
    private @Nullable String registryUrls;

    @Mixin
    private StreamOptions streams = new StreamOptions();

    /** Opens the cluster for the length of a command. */
    public <T> T with(BiFunction<ClusterSession, ClusterClients, T> command) {
        try (ClusterSession session = open()) {
            return KafkaErrors.explaining(session.settings(), () -> {
                try (ClusterClients clients = new ClusterClients(session.settings())) {
                    return command.apply(session, clients);
                }
            });
        } catch (InterruptException e) {
            throw new FailureException("Interrupted.", e);
        }
    }

    /** As {@link #with}, for a command that has no use for a new, empty cluster. */
    public <T> T reading(Function<ClusterClients, T> command) {
        if (nothingIsStored()) {
            throw new FailureException(
                    "No run is stored in the data folder. Publish one with 'afluente run CASE', or point --data-dir or --bootstrap-server to where it is.");
        }
        return with((session, clients) -> command.apply(clients));
    }

    ClusterSession open() {
        return open(() -> EmbeddedCluster.start(streams.dataDir));
    }

    /** For a command that runs until it is stopped: an embedded cluster is one that others may attach to. */
    ClusterSession openShared() {
        return open(() -> EmbeddedCluster.serve(streams.dataDir, 0, 0));
    }

    /** For {@code serve}, which starts its own servers unless a flag names others. */
    ClusterSession openServed(int kafkaPort, int registryPort) {
        Supplier<EmbeddedCluster> own = () -> EmbeddedCluster.serve(streams.dataDir, kafkaPort, registryPort);
        return isNamedByFlag() ? open(own) : streams.embed(own);
    }

    boolean isNamedByFlag() {
        return bootstrapServers != null || registryUrls != null;
    }

    private ClusterSession open(Supplier<EmbeddedCluster> embedded) {
        if (namesCluster()) {
            return streams.attach(brokers(), required(registryUrls, "--schema-registry", REGISTRY_PROPERTY), false);
        }
        return EmbeddedCluster.attach(streams.dataDir)
                .map(served -> streams.attach(
                        served.bootstrapServers(),
                        served.registryUrl(),
                        served.topologyPrefix().equals(streams.prefix)))
                .orElseGet(() -> streams.embed(embedded));
    }

    /** Whether {@link #open} would create a new, empty embedded cluster, which a reading command need not start. */
    public boolean nothingIsStored() {
        return !namesCluster() && !DataFolder.isFormatted(streams.dataDir);
    }

    /** An embedded cluster of this process has done so by the time that it is closed. */
    public void awaitDiskBack() {
        if (!namesCluster()) {
            EmbeddedCluster.awaitDiskBack(streams.dataDir);
        }
    }

    /** The flags with which another command reaches the same topics: shell-quoted, each after a space, no passwords. */
    public String flags() {
        boolean usualFolder = namesCluster() || streams.dataDir.equals(Path.of(StreamOptions.DEFAULT_DATA_DIR));
        return flag("--bootstrap-server", bootstrapServers)
                + flag("--schema-registry", registryUrls == null ? null : ClusterSettings.withoutUser(registryUrls))
                + flag("--command-config", streams.commandConfig)
                + flag("--data-dir", usualFolder ? null : streams.dataDir)
                + flag("--prefix", streams.prefix.equals(ClusterSettings.DEFAULT_PREFIX) ? null : streams.prefix);
    }

    /** As {@link #flags}, for the cluster of {@link #openServed}. A file that names another would lead away from it. */
    String servedFlags() {
        if (isNamedByFlag() || !namesCluster()) {
            return flags();
        }
        return flag("--data-dir", streams.dataDir) + flag("--prefix", streams.prefix);
    }

    private static String flag(String name, @Nullable Object value) {
        return value == null ? "" : " " + name + " " + Text.shellWord(value.toString());
    }

    private boolean namesCluster() {
        return isNamedByFlag()
                || streams.properties().containsKey(BOOTSTRAP_PROPERTY)
                || streams.properties().containsKey(REGISTRY_PROPERTY);
    }

    private String brokers() {
        String brokers = required(bootstrapServers, "--bootstrap-server", BOOTSTRAP_PROPERTY);
        if (!Arrays.stream(brokers.split(","))
                .allMatch(broker -> BROKER.matcher(broker.strip()).matches())) {
            throw new InputException(
                    "--bootstrap-server", "an address is malformed", "Write each as host:port, as in localhost:9092.");
        }
        return brokers;
    }

    private String required(@Nullable String given, String flag, String property) {
        String value = given != null ? given : streams.properties().get(property);
        if (value == null) {
            throw new InputException(
                    flag,
                    "an outside cluster needs both its brokers and its schema registry",
                    "Add " + flag + ", or " + property + " to the --command-config file.");
        }
        return value;
    }
}
