package org.afluente.internal.producer.records;

import java.util.Iterator;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.afluente.internal.model.Parallel;
import org.afluente.internal.model.ReadAhead;
import org.afluente.internal.model.run.RunDescription;
import org.afluente.internal.runstore.section.Part;

/** Makes the records of a list of parts on other threads, a bounded way ahead of the thread that uses them. */
public final class Lookahead<T> implements AutoCloseable {
    private static final int CHUNK_BYTES = 2 << 20;

    // Enough to keep drawing through a commit, and through the start of a lane's producer.
    private static final int CHUNKS_AHEAD = 6;

    private final ExecutorService pool;
    private final ReadAhead<List<T>> ahead;
    private final BiFunction<Part, List<T>, List<T>> maker;
    private final Iterator<Part> chunks;

    /** {@code maker} gives one item for each record of a stretch, and gets items that were handed over before, to reuse. */
    public Lookahead(RunDescription run, List<Part> parts, int threads, BiFunction<Part, List<T>, List<T>> maker) {
        this.maker = maker;
        chunks = parts.stream().flatMap(part -> chunksOf(part, run)).iterator();
        pool = Parallel.pool(threads);
        ahead = new ReadAhead<>(pool, Math.max(CHUNKS_AHEAD, 2 * threads));
        while (!ahead.isFull() && chunks.hasNext()) {
            startNext(List.of());
        }
    }

    /** Hands over the items of the next part, which must be {@code part}. */
    public void drain(Part part, Consumer<T> action) {
        for (int left = part.size(); left > 0; ) {
            List<T> chunk = ahead.takeOldest();
            chunk.forEach(action);
            left -= chunk.size();
            if (chunks.hasNext()) {
                startNext(chunk);
            }
        }
    }

    @Override
    public void close() {
        pool.shutdownNow();
    }

    private void startNext(List<T> spare) {
        Part chunk = chunks.next();
        ahead.submit(() -> maker.apply(chunk, spare));
    }

    private static Stream<Part> chunksOf(Part part, RunDescription run) {
        int step = part.section().recordsIn(CHUNK_BYTES, run);
        return LongStream.iterate(part.first(), first -> first < part.end(), first -> first + step)
                .mapToObj(first -> part.stretch(first, first + step));
    }
}
