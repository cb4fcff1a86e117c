package org.afluente.internal.producer;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import org.afluente.internal.model.Parallel;
import org.afluente.internal.model.run.RunDescription;
import org.afluente.internal.runstore.Part;
import org.afluente.internal.schemas.kafka.Topic;

/** Makes the records of a list of parts on other threads, a bounded way ahead of the thread that uses them. */
final class Lookahead<T> implements AutoCloseable {
    private static final int CHUNK_BYTES = 1 << 20;

    // Enough to keep drawing through a commit, and through the start of a lane's producer.
    private static final int CHUNKS_AHEAD = 24;

    private final ExecutorService pool;
    private final BiFunction<Part, List<T>, List<T>> maker;
    private List<T> used = List.of();
    private final int window;
    private final Deque<Part> waiting = new ArrayDeque<>();
    private final Deque<Future<List<T>>> started = new ArrayDeque<>();
    private final Iterator<Part> parts;
    private final Map<Topic<?, ?>, Integer> chunkRecords = new HashMap<>();

    /** {@code maker} gives one item for each record of a stretch, and gets items that were handed over before, to reuse. */
    Lookahead(RunDescription run, List<Part> parts, int threads, BiFunction<Part, List<T>, List<T>> maker) {
        this.maker = maker;
        this.parts = parts.iterator();
        parts.forEach(
                part -> chunkRecords.computeIfAbsent(part.topic(), topic -> Plan.recordsIn(CHUNK_BYTES, run, topic)));
        window = Math.max(CHUNKS_AHEAD, 2 * threads);
        pool = Parallel.pool(threads);
        fill();
    }

    /** Hands over the items of the next part, which must be {@code part}. */
    void drain(Part part, Consumer<T> action) {
        for (int left = part.size(); left > 0; ) {
            List<T> chunk = Parallel.await(started.removeFirst());
            chunk.forEach(action);
            used = chunk;
            fill();
            left -= chunk.size();
        }
    }

    @Override
    public void close() {
        pool.shutdownNow();
    }

    private void fill() {
        while (started.size() < window && (!waiting.isEmpty() || parts.hasNext())) {
            if (waiting.isEmpty()) {
                Part part = parts.next();
                int step = Objects.requireNonNull(chunkRecords.get(part.topic()));
                for (long first = part.first(); first < part.end(); first += step) {
                    waiting.add(new Part(part.topic(), part.index(), first, Math.min(part.end(), first + step)));
                }
            }
            Part chunk = waiting.removeFirst();
            List<T> spare = used;
            used = List.of();
            started.add(pool.submit(() -> maker.apply(chunk, spare)));
        }
    }
}
