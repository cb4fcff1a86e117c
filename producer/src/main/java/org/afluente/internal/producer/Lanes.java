package org.afluente.internal.producer;

import java.time.Duration;
import java.util.Arrays;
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
import org.afluente.internal.schemas.registry.RegistryRetry;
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
final class Lanes {
    private static final Duration PATIENCE = Duration.ofSeconds(60);
    private static final long FIRST_YIELD_MS = 1_000;
    private static final long LONGEST_YIELD_MS = 30_000;

    private final ClusterClients link;
    private final String run;
    private final RunCatalog catalog;
    private final IntFunction<LaneWriter> writers;

    Lanes(ClusterClients link, String run, RunCatalog catalog, IntFunction<LaneWriter> writers) {
        this.link = link;
        this.run = run;
        this.catalog = catalog;
        this.writers = writers;
    }

    /** Brings the catalog up to date. A killed publisher of this run does not hold that up for long. */
    void refresh() {
        RegistryRetry.FOR_30_SECONDS.run(() -> catalog.refresh(this::abortOpenTransactions));
    }

    /**
     * Runs {@code work} until nothing is {@code left}. The writer that it asks for holds the lane, and the catalog then
     * shows all that the lane's earlier holders committed: what it lacks, nobody else can be writing.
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
                if (isFinal(e)) {
                    throw KafkaErrors.explain(link.connection(), e);
                }
                refresh();
                if (isFenced(e)) {
                    yieldWhileItAdvances(left, yieldMs);
                    yieldMs = Math.min(LONGEST_YIELD_MS, 2 * yieldMs);
                }
                if (left.getAsInt() < before) {
                    lastAdvance = System.nanoTime();
                } else if (System.nanoTime() - lastAdvance > PATIENCE.toNanos()) {
                    throw KafkaErrors.explain(link.connection(), e);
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
            RegistryRetry.FOR_30_SECONDS.run(catalog::poll);
            int now = left.getAsInt();
            since = now < before ? System.nanoTime() : since;
            before = now;
        }
    }

    /** Those of this run that are seconds old. A live publisher loses one part by it, and takes its lane again. */
    void abortOpenTransactions() {
        String first = Plan.transactionalId(link.connection(), run, 0);
        String stem = first.substring(0, first.length() - 1);
        Admin admin = link.topics().admin();
        ListTransactionsOptions open = new ListTransactionsOptions()
                .filterStates(List.of(TransactionState.ONGOING))
                .filterOnDuration(3_000);
        List<String> ids = link
                .topics()
                .awaitUnless(KafkaException.class, admin.listTransactions(open).all())
                .orElse(List.of())
                .stream()
                .map(TransactionListing::transactionalId)
                .filter(id -> id.startsWith(stem))
                .toList();
        if (!ids.isEmpty()) {
            link.topics()
                    .awaitUnless(KafkaException.class, admin.fenceProducers(ids).all());
        }
    }

    private static boolean isFenced(KafkaException error) {
        return has(
                error,
                ProducerFencedException.class,
                InvalidProducerEpochException.class,
                InvalidTxnStateException.class);
    }

    private static boolean isFinal(KafkaException error) {
        return has(
                error,
                InterruptException.class,
                AuthenticationException.class,
                AuthorizationException.class,
                RecordTooLargeException.class,
                org.apache.kafka.common.InvalidRecordException.class,
                org.apache.kafka.common.errors.UnsupportedVersionException.class);
    }

    private static boolean has(KafkaException error, Class<?>... kinds) {
        return Arrays.stream(kinds)
                .anyMatch(kind -> KafkaErrors.cause(error, kind.asSubclass(Throwable.class))
                        .isPresent());
    }
}
