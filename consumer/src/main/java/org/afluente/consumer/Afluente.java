package org.afluente.consumer;

import java.time.Duration;
import java.time.LocalDate;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.stream.Collectors;
import org.afluente.internal.model.InputException;
import org.afluente.internal.model.Text;
import org.afluente.internal.model.input.Measurement;
import org.afluente.internal.runstore.RunCatalog;
import org.afluente.internal.runstore.RunReader;
import org.afluente.internal.runstore.UnreadableRunException;
import org.afluente.internal.runstore.kafka.ClusterClients;
import org.afluente.internal.runstore.study.ListedEdition;
import org.afluente.internal.runstore.study.MeasurementSender;
import org.afluente.internal.runstore.study.StudyRuns;
import org.afluente.internal.schemas.kafka.ClusterSettings;
import org.jspecify.annotations.Nullable;

/**
 * A connection to the runs and studies under one topic prefix. It may be shared between threads; each {@link Run} may not.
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

    // Made on first use, since a reader may have no right to write.
    private @Nullable MeasurementSender sender;
    private boolean closed;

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

    /**
     * As {@link #open(String)}, for the study's newest edition whose run is still complete. Without one, it opens the
     * study's newest run, complete or not.
     */
    public Run openStudy(String study) {
        requireNamed(study);
        return Failures.translating(clients.settings(), () -> {
            try (StudyRuns runs = new StudyRuns(clients)) {
                String gone = null;
                while (true) {
                    String run = runs.current(study).orElseThrow(() -> noSuchStudy(study, runs.studies()));
                    try {
                        return new Run(clients, RunReader.open(clients, run, Duration.ZERO));
                    } catch (UnreadableRunException e) {
                        // A roller may have deleted it meanwhile, for a newer one.
                        if (run.equals(gone)) {
                            throw e;
                        }
                        gone = run;
                    }
                }
            }
        });
    }

    /** The study's editions so far, newest first, with those whose runs were deleted. */
    public List<Edition> editions(String study) {
        requireNamed(study);
        return Failures.translating(clients.settings(), () -> {
            try (var editions = StudyRuns.editions(clients, study)) {
                editions.refresh();
                return ListedEdition.newestFirst(editions.values()).stream()
                        .map(Edition::new)
                        .toList();
            }
        });
    }

    /** Follows a study from its newest edition, or from its first if it has none yet. */
    public Follower follow(String study) {
        requireNamed(study);
        return Failures.translating(clients.settings(), () -> new Follower(clients, study));
    }

    /**
     * Sends a hydro's mean inflow, which replaces any for the same dates. It returns once Kafka holds the measurement. The
     * study's roller judges it later, and may reject it.
     *
     * @param end the day after the last
     */
    public void send(String study, int hydroId, LocalDate start, LocalDate end, double valueM3s) {
        write(study, new Measurement(hydroId, start, end, valueM3s, false));
    }

    /** As {@link #send}, for a value that is to be taken even past the bound on noise, such as a record flood. */
    public void sendConfirmed(String study, int hydroId, LocalDate start, LocalDate end, double valueM3s) {
        write(study, new Measurement(hydroId, start, end, valueM3s, true));
    }

    /** Takes back the measurement that was sent with exactly these dates. */
    public void withdraw(String study, int hydroId, LocalDate start, LocalDate end) {
        Measurement dates = checked(study, new Measurement(hydroId, start, end, 0, false));
        Failures.running(clients.settings(), () -> sender().withdraw(study, dates));
    }

    /** Close the runs and followers first. */
    @Override
    public synchronized void close() {
        closed = true;
        try (clients) {
            if (sender != null) {
                sender.close();
            }
        }
    }

    private void write(String study, Measurement measurement) {
        List<Measurement> one = List.of(checked(study, measurement));
        Failures.running(clients.settings(), () -> sender().send(study, one));
    }

    private synchronized MeasurementSender sender() {
        if (closed) {
            throw new IllegalStateException("the connection is closed");
        }
        if (sender == null) {
            sender = new MeasurementSender(clients);
        }
        return sender;
    }

    private static Measurement checked(String study, Measurement measurement) {
        requireNamed(study);
        if (measurement.days() <= 0) {
            throw new IllegalArgumentException("the end, " + measurement.end() + ", is not after the start, "
                    + measurement.start() + ": give the day after the last");
        }
        if (!Double.isFinite(measurement.valueM3s())) {
            throw new IllegalArgumentException("the inflow must be finite, not " + measurement.valueM3s());
        }
        return measurement;
    }

    private static void requireNamed(String study) {
        if (study.isEmpty()) {
            throw new IllegalArgumentException("the study's name is empty");
        }
        if (study.contains("/")) {
            throw new IllegalArgumentException("a study's name is its case's folder without the path, not " + study);
        }
    }

    private AfluenteException noSuchStudy(String study, Collection<String> studies) {
        String fix = studies.isEmpty()
                ? "No study has one: publish a case, or check the prefix."
                : "The studies there are " + Text.masked(Text.list(studies)) + ".";
        return new AfluenteException(
                AfluenteException.Reason.NO_SUCH_RUN,
                "The study " + study + " has no run under " + clients.settings() + ". " + fix,
                null);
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
