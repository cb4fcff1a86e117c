package org.afluente.internal.cli.runs;

import java.util.function.BiFunction;
import java.util.function.Function;
import org.afluente.internal.cli.server.ClusterOptions;
import org.afluente.internal.cli.server.ClusterSession;
import org.afluente.internal.model.FailureException;
import org.afluente.internal.runstore.ClusterClients;
import org.afluente.internal.schemas.kafka.KafkaErrors;
import org.apache.kafka.common.errors.InterruptException;

/** Opens the cluster for the length of a command. */
final class Sessions {
    private Sessions() {}

    static <T> T with(ClusterOptions cluster, BiFunction<ClusterSession, ClusterClients, T> command) {
        try (ClusterSession session = cluster.open()) {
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
    static <T> T reading(ClusterOptions cluster, Function<ClusterClients, T> command) {
        if (cluster.nothingIsStored()) {
            throw new FailureException(
                    "No run is stored in the data folder. Publish one with 'afluente run CASE', or point --data-dir or --bootstrap-server to where it is.");
        }
        return with(cluster, (session, clients) -> command.apply(clients));
    }
}
