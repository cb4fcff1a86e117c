package org.afluente.internal.producer;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.function.IntSupplier;
import java.util.function.Supplier;
import org.afluente.internal.runstore.ClusterClients;
import org.afluente.internal.runstore.RunCatalog;
import org.afluente.internal.schemas.kafka.KafkaErrors;
import org.afluente.internal.schemas.kafka.TopicAdmin;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListTransactionsOptions;
import org.apache.kafka.clients.admin.TransactionListing;
import org.apache.kafka.clients.admin.TransactionState;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.AuthenticationException;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.errors.InvalidProducerEpochException;
import org.apache.kafka.common.errors.InvalidTxnStateException;
import org.apache.kafka.common.errors.ProducerFencedException;
import org.apache.kafka.common.errors.RecordTooLargeException;

/** Gets a lane's work done in spite of lost leaders and of other publishers that want the same lane. */
record Lanes(ClusterClients clients, RunState state, IntFunction<LaneWriter> writers) {
    private static final Duration PATIENCE = Duration.ofSeconds(60);
    private static final long FIRST_YIELD_MS = 1_000;
    private static final long LONGEST_YIELD_MS = 30_000;
    private static final List<Class<? extends Throwable>> FENCED =
            List.of(ProducerFencedException.class, InvalidProducerEpochException.class, InvalidTxnStateException.class);
    private static final List<Class<? extends Throwable>> FINAL = List.of(
            InterruptException.class,
            AuthenticationException.class,
            AuthorizationException.class,
            RecordTooLargeException.class,
            org.apache.kafka.common.InvalidRecordException.class,
            org.apache.kafka.common.errors.UnsupportedVersionException.class);

    /** Brings the state up to date, aborting a killed publisher's transaction if that blocks the read. */
    void refresh() {
        state.update(catalog -> catalog.refresh(this::abortOpenTransactions));
    }

    /**
     * Runs {@code work} until nothing is {@code left}. Asking for the writer takes the lane and refreshes the state, which
     * then shows all that the lane's earlier holders committed. Nobody else can be writing the parts that it lacks.
     */
    void complete(int lane, IntSupplier left, Consumer<Supplier<LaneWriter>> work) {
        long lastAdvance = System.nanoTime();
        long yieldMs = FIRST_YIELD_MS;
        for (int before = left.getAsInt(); before > 0; before = left.getAsInt()) {
            try (LaneWriter writer = writers.apply(lane)) {
                work.accept(() -> {
                    writer.take();
                    refresh();
                    return writer;
                });
                return;
            } catch (KafkaException e) {
                if (isCausedBy(e, FINAL)) {
                    throw KafkaErrors.explain(clients.settings(), e);
                }
                refresh();
                if (isCausedBy(e, FENCED)) {
                    yieldWhileItAdvances(left, yieldMs);
                    yieldMs = Math.min(LONGEST_YIELD_MS, 2 * yieldMs);
                }
                if (left.getAsInt() < before) {
                    lastAdvance = System.nanoTime();
                } else if (System.nanoTime() - lastAdvance > PATIENCE.toNanos()) {
                    throw KafkaErrors.explain(clients.settings(), e);
                }
                KafkaErrors.pause(Duration.ofMillis(100));
            }
        }
    }

    /** Taking the lane straight back would make two publishers abort each other for ever. */
    private void yieldWhileItAdvances(IntSupplier left, long quietMs) {
        long quiet = TimeUnit.MILLISECONDS.toNanos(
                quietMs + ThreadLocalRandom.current().nextLong(quietMs));
        long since = System.nanoTime();
        int before = left.getAsInt();
        while (before > 0 && System.nanoTime() - since < quiet) {
            state.update(RunCatalog::poll);
            int now = left.getAsInt();
            since = now < before ? System.nanoTime() : since;
            before = now;
        }
    }

    /** Aborts this run's transactions that are over 3 s old. A live publisher only has to send its open parts again. */
    void abortOpenTransactions() {
        String first = Plan.transactionalId(clients.settings(), state.id, 0);
        String stem = first.substring(0, first.length() - 1);
        TopicAdmin topicAdmin = clients.topicAdmin();
        Admin admin = topicAdmin.admin();
        ListTransactionsOptions open = new ListTransactionsOptions()
                .filterStates(List.of(TransactionState.ONGOING))
                .filterOnDuration(3_000);
        var listed = topicAdmin.awaitUnless(
                KafkaException.class, admin.listTransactions(open).all());
        List<String> ids = listed.orElse(List.of()).stream()
                .map(TransactionListing::transactionalId)
                .filter(id -> id.startsWith(stem))
                .toList();
        if (!ids.isEmpty()) {
            topicAdmin.awaitUnless(
                    KafkaException.class, admin.fenceProducers(ids).all());
        }
    }

    private static boolean isCausedBy(KafkaException error, List<Class<? extends Throwable>> kinds) {
        return kinds.stream().anyMatch(kind -> KafkaErrors.cause(error, kind).isPresent());
    }
}
