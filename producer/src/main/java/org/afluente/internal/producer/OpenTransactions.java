package org.afluente.internal.producer;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.afluente.avro.RunValue;
import org.afluente.internal.runstore.kafka.ClusterClients;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListTransactionsOptions;
import org.apache.kafka.clients.admin.TransactionListing;
import org.apache.kafka.clients.admin.TransactionState;
import org.apache.kafka.common.KafkaException;

/** The transactions that a run's publishers have open. A killed publisher's holds up every committed reader. */
public record OpenTransactions(ClusterClients clients, String run) {
    private static final long STALE_MS = 3_000;

    /** Aborts those that are over 3 s old. A live publisher only has to send its open parts again. */
    public void abortStale() {
        fence(listed(new ListTransactionsOptions().filterOnDuration(STALE_MS)).orElseGet(this::staleByOwnClock));
    }

    /** Stops whoever holds a lane of the body. A publisher that takes one afterwards reads the catalog first. */
    void fenceBody(RunValue manifest) {
        fence(IntStream.rangeClosed(1, manifest.getLanes())
                .mapToObj(lane -> Plan.transactionalId(clients.settings(), run, lane))
                .toList());
    }

    private void fence(List<String> transactionalIds) {
        if (!transactionalIds.isEmpty()) {
            clients.topicAdmin()
                    .awaitUnless(
                            KafkaException.class,
                            admin().fenceProducers(transactionalIds).all());
        }
    }

    /** Brokers before Kafka 3.8 refuse to filter by age. */
    private List<String> staleByOwnClock() {
        List<String> open = listed(new ListTransactionsOptions()).orElse(List.of());
        long latestStart = System.currentTimeMillis() - STALE_MS;
        return clients
                .topicAdmin()
                .awaitUnless(
                        KafkaException.class, admin().describeTransactions(open).all())
                .orElse(Map.of())
                .entrySet()
                .stream()
                .filter(each -> each.getValue().transactionStartTimeMs().orElse(Long.MAX_VALUE) < latestStart)
                .map(Map.Entry::getKey)
                .toList();
    }

    /** Nothing if the brokers refuse, or if one is lost meanwhile, which the client reports as an illegal argument. */
    private Optional<List<String>> listed(ListTransactionsOptions options) {
        String first = Plan.transactionalId(clients.settings(), run, 0);
        String stem = first.substring(0, first.length() - 1);
        var answer = admin().listTransactions(options.filterStates(List.of(TransactionState.ONGOING)));
        return clients.topicAdmin()
                .awaitUnless(RuntimeException.class, answer.all())
                .map(listings -> listings.stream()
                        .map(TransactionListing::transactionalId)
                        .filter(id -> id.startsWith(stem))
                        .toList());
    }

    private Admin admin() {
        return clients.topicAdmin().admin();
    }
}
