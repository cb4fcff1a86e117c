package org.afluente.internal.producer;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.function.IntSupplier;
import java.util.function.Supplier;
import org.afluente.internal.runstore.kafka.ClusterClients;
import org.afluente.internal.schemas.kafka.KafkaErrors;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.AuthenticationException;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.errors.RecordTooLargeException;

/** Gets a lane's work done in spite of lost leaders and of other processes that want the same lane. */
final class Lanes implements AutoCloseable {
    private static final Duration PATIENCE = Duration.ofSeconds(60);
    private static final long FIRST_YIELD_MS = 1_000;
    private static final long LONGEST_YIELD_MS = 30_000;

    private static final List<Class<? extends Throwable>> FINAL = List.of(
            InterruptException.class,
            AuthenticationException.class,
            AuthorizationException.class,
            RecordTooLargeException.class,
            org.apache.kafka.common.InvalidRecordException.class,
            org.apache.kafka.common.errors.UnsupportedVersionException.class);

    private final ClusterClients clients;
    private final Runnable refresh;
    private final Runnable poll;
    private final IntFunction<LaneWriter> writers;
    private final Map<Integer, LaneWriter> takenEarly = new HashMap<>();

    /** {@code refresh} brings what the caller knows of the run up to date, and {@code poll} adds what arrives within a moment. */
    Lanes(ClusterClients clients, Runnable refresh, Runnable poll, IntFunction<LaneWriter> writers) {
        this.clients = clients;
        this.refresh = refresh;
        this.poll = poll;
        this.writers = writers;
    }

    /** Starts taking a lane that is about to be needed, so that its round trips overlap the end of the one before. */
    void takeEarly(int lane) {
        takenEarly.computeIfAbsent(lane, writers::apply).takeInBackground();
    }

    @Override
    public void close() {
        takenEarly.values().forEach(LaneWriter::close);
    }

    /**
     * Runs {@code work} until nothing is {@code left}. Asking for the writer takes the lane and refreshes the state, which
     * then shows all that the lane's earlier holders committed. Nobody else can be writing the parts that it lacks.
     */
    void complete(int lane, IntSupplier left, Consumer<Supplier<LaneWriter>> work) {
        long lastAdvance = System.nanoTime();
        long yieldMs = FIRST_YIELD_MS;
        for (int before = left.getAsInt(); before > 0; before = left.getAsInt()) {
            try (LaneWriter writer = takenEarly.containsKey(lane) ? takenEarly.remove(lane) : writers.apply(lane)) {
                work.accept(() -> {
                    writer.take();
                    refresh.run();
                    return writer;
                });
                return;
            } catch (KafkaException e) {
                if (isCausedBy(e, FINAL)) {
                    throw KafkaErrors.explain(clients.settings(), e);
                }
                refresh.run();
                if (KafkaErrors.isFenced(e)) {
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
            poll.run();
            int now = left.getAsInt();
            since = now < before ? System.nanoTime() : since;
            before = now;
        }
    }

    private static boolean isCausedBy(KafkaException error, List<Class<? extends Throwable>> kinds) {
        return kinds.stream().anyMatch(kind -> KafkaErrors.cause(error, kind).isPresent());
    }
}
