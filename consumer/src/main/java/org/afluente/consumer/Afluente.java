package org.afluente.consumer;

import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.stream.Collectors;
import org.afluente.internal.model.InputException;
import org.afluente.internal.runstore.RunCatalog;
import org.afluente.internal.runstore.RunReader;
import org.afluente.internal.runstore.kafka.ClusterClients;
import org.afluente.internal.schemas.kafka.ClusterSettings;

/**
 * A connection to the runs under one topic prefix. It may be shared between threads; each {@link Run} may not.
 *
 * <pre>{@code
 * try (Afluente afluente = Afluente.connect("localhost:9092", "http://localhost:8081");
 *         Run run = afluente.openNewest()) {
 *     double[] noise = run.forward(Phase.TRAINING, 1, 0, 0).noise();
 * }
 * }</pre>
 *
 * <p>Failures are {@link AfluenteException}s. An interrupted thread gets Kafka's {@code InterruptException}.
 */
public final class Afluente implements AutoCloseable {
    /** The property that holds the topic prefix, {@code afluente} by default. */
    public static final String PREFIX = "afluente.prefix";

    private final ClusterClients clients;

    private Afluente(ClusterSettings settings) {
        clients = Failures.translating(settings, () -> new ClusterClients(settings));
    }

    /** Connects without security, to the default prefix. Both arguments may be comma-separated lists. */
    public static Afluente connect(String bootstrapServers, String schemaRegistryUrl) {
        return connect(Map.of("bootstrap.servers", bootstrapServers, "schema.registry.url", schemaRegistryUrl));
    }

    /**
     * Connects with {@code bootstrap.servers}, {@code schema.registry.url}, {@link #PREFIX} and any other property of
     * Kafka's consumer or Confluent's registry client. A {@link Properties} will do.
     */
    public static Afluente connect(Map<?, ?> properties) {
        Map<String, String> given = new HashMap<>();
        properties.forEach((name, value) -> given.put(name.toString(), text(value)));
        String prefix = Objects.requireNonNullElse(given.remove(PREFIX), ClusterSettings.DEFAULT_PREFIX);
        try {
            return new Afluente(ClusterSettings.of(
                    required(given, "bootstrap.servers"), required(given, "schema.registry.url"), given, prefix));
        } catch (InputException e) {
            throw Failures.misconfigured(e);
        }
    }

    /** The ids of the published runs, complete or not, newest first. */
    public List<String> runs() {
        return Failures.translating(clients.settings(), () -> {
            try (RunCatalog catalog = new RunCatalog(clients, run -> true)) {
                catalog.refresh();
                return catalog.runs();
            }
        });
    }

    /** Opens a run by its id, or its first digits. Asking it for what is not yet published fails at once. */
    public Run open(String runId) {
        return open(runId, Duration.ZERO);
    }

    /** Opens a run that may still be on its way, waiting up to {@code patience} for it and then for each part. */
    public Run open(String runId, Duration patience) {
        if (runId.isEmpty()) {
            throw new IllegalArgumentException("the run id is empty");
        }
        return find(runId, patience);
    }

    /** As {@link #open(String)}, for the run whose publishing began last. */
    public Run openNewest() {
        return openNewest(Duration.ZERO);
    }

    /** As {@link #open(String, Duration)}, for the run whose publishing began last. */
    public Run openNewest(Duration patience) {
        return find("", patience);
    }

    /** Close the runs first. */
    @Override
    public void close() {
        clients.close();
    }

    private Run find(String idStart, Duration patience) {
        return Failures.translating(
                clients.settings(), () -> new Run(clients, RunReader.open(clients, idStart, patience)));
    }

    private static String text(Object value) {
        if (value instanceof Collection<?> list) {
            return list.stream().map(Afluente::text).collect(Collectors.joining(","));
        }
        return value instanceof Class<?> type ? type.getName() : value.toString();
    }

    private static String required(Map<String, String> given, String name) {
        String value = given.getOrDefault(name, "");
        if (value.isBlank()) {
            throw new InputException(name, "the property is missing", "Add it.");
        }
        return value;
    }
}
