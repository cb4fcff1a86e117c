package org.afluente.internal.benchmarks;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;

/** Takes the measurements that a {@link Trial} compares. */
final class Measure {
    private Measure() {}

    interface Work {
        void run() throws Exception;
    }

    static double seconds(Work work) throws Exception {
        long start = System.nanoTime();
        work.run();
        return since(start);
    }

    static double since(long startNanos) {
        return (double) (System.nanoTime() - startNanos) / 1e9;
    }

    static double liveHeapMb() {
        ManagementFactory.getMemoryMXBean().gc();
        return (double) ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed() / (1 << 20);
    }

    /** The most that survives a full collection during {@code work}, which those collections slow down. */
    static double peakLiveHeapMb(Work work) throws Exception {
        AtomicLong peak = new AtomicLong();
        ScheduledExecutorService sampler = Executors.newSingleThreadScheduledExecutor();
        Future<?> sampling = sampler.scheduleWithFixedDelay(
                () -> peak.accumulateAndGet((long) liveHeapMb(), Math::max), 0, 100, TimeUnit.MILLISECONDS);
        try {
            work.run();
        } finally {
            sampling.cancel(false);
            sampler.shutdown();
        }
        return (double) peak.get();
    }

    /** Runs a command to its end and returns the words that it printed. */
    static List<String> command(Map<String, String> environment, String... command)
            throws IOException, InterruptedException {
        ProcessBuilder builder = new ProcessBuilder(command).redirectErrorStream(true);
        builder.environment().putAll(environment);
        Process process = builder.start();
        String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        require(process.waitFor() == 0, String.join(" ", command) + " failed:\n" + output);
        return List.of(output.strip().split("\\s+"));
    }

    static void require(boolean condition, String otherwise) {
        if (!condition) {
            throw new IllegalStateException(otherwise);
        }
    }

    static Optional<Path> brazil() {
        Path path = Path.of(System.getProperty("afluente.shared"), "data", "brazil-155");
        if (!Files.isDirectory(path)) {
            System.out.println("brazil-155: not run; set AFLUENTE_SHARED to the reference data");
            return Optional.empty();
        }
        return Optional.of(path);
    }
}
