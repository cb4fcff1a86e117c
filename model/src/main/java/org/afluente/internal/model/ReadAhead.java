package org.afluente.internal.model;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;

/** Runs up to {@code depth} tasks ahead of one thread, which takes their results in the order that it submitted them. */
public final class ReadAhead<T> {
    private final ExecutorService pool;
    private final int depth;
    private final Deque<Future<T>> pending = new ArrayDeque<>();

    public ReadAhead(ExecutorService pool, int depth) {
        this.pool = pool;
        this.depth = depth;
    }

    public boolean isEmpty() {
        return pending.isEmpty();
    }

    public boolean isFull() {
        return pending.size() >= depth;
    }

    public void submit(Callable<T> task) {
        pending.add(pool.submit(task));
    }

    /** Waits for the oldest task, and gives its result or throws what it threw. */
    public T takeOldest() {
        return Parallel.await(pending.remove());
    }
}
