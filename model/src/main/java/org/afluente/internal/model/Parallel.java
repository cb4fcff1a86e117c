package org.afluente.internal.model;

import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Runs independent tasks so that neither the results nor the first error depend on the thread count. */
public final class Parallel {
    private Parallel() {}

    public static <T> List<T> map(int count, int threads, IntFunction<T> task) {
        if (threads <= 1 || count <= 1) {
            return IntStream.range(0, count).mapToObj(task).toList();
        }
        ExecutorService pool = pool(Math.min(threads, count));
        try {
            List<Future<T>> futures = IntStream.range(0, count)
                    .mapToObj(index -> pool.submit(() -> task.apply(index)))
                    .toList();
            return futures.stream().map(Parallel::await).toList();
        } finally {
            pool.shutdownNow();
        }
    }

    public static ExecutorService pool(int threads) {
        return Executors.newFixedThreadPool(threads, task -> {
            Thread thread = new Thread(task, "afluente-worker");
            thread.setDaemon(true);
            return thread;
        });
    }

    /** The task's result, or what it threw. */
    public static <T> T await(Future<T> future) {
        try {
            return future.get();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new FailureException("Interrupted.", e);
        } catch (ExecutionException e) {
            if (e.getCause() instanceof RuntimeException unchecked) {
                throw unchecked;
            }
            if (e.getCause() instanceof Error error) {
                throw error;
            }
            throw new IllegalStateException(e);
        }
    }
}
