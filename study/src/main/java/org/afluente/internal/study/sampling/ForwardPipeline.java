package org.afluente.internal.study.sampling;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.ExecutorService;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.afluente.internal.model.Parallel;
import org.afluente.internal.model.ReadAhead;
import org.afluente.internal.model.input.Settings;
import org.afluente.internal.model.run.ForwardVector;
import org.afluente.internal.model.run.Phase;

/** Hands forward vectors to the calling thread in key order, while other threads draw the batches that follow. */
final class ForwardPipeline implements AutoCloseable {
    /** The batches' noise may take one of these. */
    private static final int HEAP_SHARES = 32;

    private final Consumer<ForwardVector> consumer;
    private final ExecutorService pool;
    private final ReadAhead<ForwardSampler> ahead;
    private final Deque<ForwardSampler> idle = new ArrayDeque<>();
    private final int depth;
    private final int batchPasses;

    ForwardPipeline(Scenarios scenarios, int threads, Consumer<ForwardVector> consumer) {
        this.consumer = consumer;
        depth = threads > 1 ? threads + 2 : 1;
        // Large factors come from main memory, so the more passes share each reading of them, the better.
        long spareBytes = Runtime.getRuntime().maxMemory() / HEAP_SHARES / depth;
        Stream.generate(() -> scenarios.newForwardSampler(spareBytes))
                .limit(depth)
                .forEach(idle::add);
        batchPasses = idle.element().batchPasses();
        pool = Parallel.pool(Math.max(1, threads));
        ahead = new ReadAhead<>(pool, depth);
    }

    void run(Settings settings) {
        for (Phase phase : Phase.values()) {
            for (int index = 0; index < phase.iterations(settings); index++) {
                add(phase, phase.firstIteration() + index, phase.scenarios(settings));
            }
        }
        while (!ahead.isEmpty()) {
            emitOldest();
        }
    }

    private void add(Phase phase, int iteration, int scenarios) {
        if (depth == 1) {
            idle.element().sample(phase, iteration, 0, scenarios, consumer);
            return;
        }
        for (int scenario = 0; scenario < scenarios; scenario += batchPasses) {
            ForwardSampler sampler = ahead.isFull() ? emitOldest() : idle.remove();
            int first = scenario;
            ahead.submit(() -> sampler.fill(phase, iteration, first, Math.min(batchPasses, scenarios - first)));
        }
    }

    private ForwardSampler emitOldest() {
        ForwardSampler sampler = ahead.takeOldest();
        sampler.emit(consumer);
        return sampler;
    }

    @Override
    public void close() {
        pool.shutdownNow();
    }
}
