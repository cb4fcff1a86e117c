package org.afluente.internal.cli.runs;

import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.afluente.avro.InvertedKey;
import org.afluente.internal.cli.Terminal;
import org.afluente.internal.cli.files.ExportOptions;
import org.afluente.internal.model.InputException;
import org.afluente.internal.model.Text;
import org.afluente.internal.model.run.InvertedVector;
import org.afluente.internal.runstore.KafkaRun;
import org.afluente.internal.runstore.RunReader;
import org.afluente.internal.runstore.StageOrder;
import org.afluente.internal.runstore.kafka.ClusterClients;
import org.afluente.internal.runstore.log.Undecoded;
import org.afluente.internal.runstore.section.Section;
import org.afluente.internal.schemas.kafka.Topic;
import org.apache.kafka.common.errors.AuthorizationException;
import picocli.CommandLine.Option;

/** The option to export the trajectories that other programs sent, and what an export says of them. */
final class LiveTrajectories {
    @Option(names = "--live", description = "Add the live trajectories to inverted_noise.")
    private boolean wanted;

    /** Refuses the option where it would do nothing. */
    void check(ExportOptions export) {
        if (wanted && !export.writesInverted()) {
            throw new InputException(
                    "--live",
                    "it adds rows to inverted_noise, which is not among the tables",
                    "Give --out, and name that table if you use --only.");
        }
    }

    /** Their vectors in key order if they are wanted. Otherwise there are none, and a warning counts the trajectories. */
    List<InvertedVector> read(ClusterClients clients, RunReader reader, ExportOptions export, Terminal terminal) {
        Section<InvertedKey> own = reader.sections().on(Topic.INVERTED);
        Predicate<InvertedKey> isLive = key -> key.getRun().equals(reader.id()) && own.numberOf(key) == Section.FOREIGN;
        if (!wanted) {
            if (export.writesInverted()) {
                leftOut(clients, isLive).ifPresent(terminal::warn);
            }
            return List.of();
        }
        Map<InvertedKey, InvertedVector> vectors = new TreeMap<>();
        List<String> broken = new StageOrder(vector ->
                        vectors.putIfAbsent(vector.key(), KafkaRun.invertedVector(vector.key(), vector.value())))
                .readAll(clients, isLive);
        if (!broken.isEmpty()) {
            terminal.warn(lostStages(clients, broken));
        }
        return List.copyOf(vectors.values());
    }

    /** An export that does not want them neither waits for an open transaction nor fails for lack of a right. */
    private static Optional<String> leftOut(ClusterClients clients, Predicate<InvertedKey> isLive) {
        Set<InvertedKey> found = new HashSet<>();
        try {
            clients.scanSettled(Topic.INVERTED, clients.whole(clients.name(Topic.INVERTED)), record -> {
                InvertedKey key = Undecoded.keyOrNull(clients.keys(Topic.INVERTED), record);
                if (key != null && isLive.test(key)) {
                    found.add(StageOrder.trajectoryOf(key));
                }
                return true;
            });
        } catch (AuthorizationException e) {
            return Optional.of("any live trajectories are left out, and " + clients.name(Topic.INVERTED)
                    + " may not be read to count them");
        }
        String count = found.size() == 1
                ? "1 live trajectory is"
                : String.format(Locale.ROOT, "%,d live trajectories are", found.size());
        return found.isEmpty()
                ? Optional.empty()
                : Optional.of(count + " left out of inverted_noise; --live adds them");
    }

    static String lostStages(ClusterClients clients, List<String> broken) {
        return "early stages are gone from " + clients.name(Topic.INVERTED) + " for " + Text.list(broken);
    }
}
