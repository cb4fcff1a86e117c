package org.afluente.internal.benchmarks;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.Supplier;

/** Workloads that take turns, so that a slow spell hits them all, until the rows on them can tell or the time is up. */
final class Trial {
    /** The fewest that give a median a 95% interval. */
    private static final int FEWEST_ROUNDS = 6;

    /** With fewer, an interval is often narrow by luck. */
    private static final int ROUNDS_BEFORE_JUDGING = 15;

    private final int warmUps;
    private final Duration limit;
    private final List<Workload> workloads = new ArrayList<>();
    private final List<Supplier<Row>> rows = new ArrayList<>();

    private record Workload(Callable<Double> work, List<Double> results) {}

    Trial() {
        this(2, Duration.ofMinutes(2));
    }

    /** Each workload is first run {@code warmUps} times, which do not count. No round starts after {@code limit} more. */
    Trial(int warmUps, Duration limit) {
        this.warmUps = warmUps;
        this.limit = limit;
    }

    /** Returns its results so far. */
    Supplier<Rounds> add(Callable<Double> work) {
        Workload workload = new Workload(work, new ArrayList<>());
        workloads.add(workload);
        return () -> Rounds.of(workload.results());
    }

    Trial ratio(String work, Supplier<Rounds> ours, Supplier<Rounds> beside, String unit, Target target) {
        rows.add(() -> Row.ratio(work, ours.get(), beside.get(), unit, target));
        return this;
    }

    Trial figure(String work, Supplier<Rounds> results, String unit, Target target) {
        rows.add(() -> Row.figure(work, results.get().median(), unit, target));
        return this;
    }

    void print() throws Exception {
        run().forEach(Row::print);
    }

    List<Row> run() throws Exception {
        for (int round = 0; round < warmUps; round++) {
            play(round);
        }
        workloads.forEach(workload -> workload.results().clear());
        long start = System.nanoTime();
        for (int round = 0;
                round < FEWEST_ROUNDS || (System.nanoTime() - start < limit.toNanos() && !canTell(round));
                round++) {
            play(round);
        }
        return rows.stream().map(Supplier::get).toList();
    }

    private boolean canTell(int rounds) {
        return rounds >= ROUNDS_BEFORE_JUDGING
                && rows.stream().allMatch(row -> row.get().estimate().isNarrow());
    }

    /** Each round starts with the next workload. Every other cycle runs backwards, so that none always follows the same one. */
    private void play(int round) throws Exception {
        List<Workload> order = new ArrayList<>(workloads);
        Collections.rotate(order, -round);
        if (round / order.size() % 2 == 1) {
            Collections.reverse(order);
        }
        for (Workload workload : order) {
            workload.results().add(workload.work().call());
        }
    }
}
