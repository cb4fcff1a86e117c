package org.afluente.internal.model.sampling;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.function.Consumer;
import org.afluente.internal.model.Parallel;
import org.afluente.internal.model.run.ForwardVector;
import org.afluente.internal.model.run.Phase;
import org.jspecify.annotations.Nullable;

/** Keeps a few batches in the making while the caller consumes the oldest. */
final class ForwardPipeline implements AutoCloseable {
    private final Consumer<ForwardVector> consumer;
    private final @Nullable ExecutorService pool;
    private final Deque<ForwardSampler> idle = new ArrayDeque<>();
    private final Deque<Future<ForwardSampler>> pending = new ArrayDeque<>();
    private final int batchPasses;

    ForwardPipeline(Scenarios scenarios, int threads, Consumer<ForwardVector> consumer) {
        this.consumer = consumer;
        pool = threads > 1 ? Parallel.pool(threads) : null;
        for (int sampler = 0; sampler < (threads > 1 ? threads + 2 : 1); sampler++) {
            idle.add(scenarios.newForwardSampler());
        }
        batchPasses = idle.element().batchPasses();
    }

    void add(Phase phase, int iteration, int scenarios) {
        if (pool == null) {
            idle.element().sample(phase, iteration, 0, scenarios, consumer);
            return;
        }
        for (int scenario = 0; scenario < scenarios; scenario += batchPasses) {
            ForwardSampler sampler = idle.isEmpty() ? emitOldest() : idle.remove();
            int first = scenario;
            pending.add(pool.submit(
                    () -> sampler.fill(phase, iteration, first, Math.min(batchPasses, scenarios - first)), sampler));
        }
    }

    void drain() {
        while (!pending.isEmpty()) {
            idle.add(emitOldest());
        }
    }

    private ForwardSampler emitOldest() {
        ForwardSampler sampler = Parallel.await(pending.remove());
        sampler.emit(consumer);
        return sampler;
    }

    @Override
    public void close() {
        if (pool != null) {
            pool.shutdownNow();
        }
    }
}
