package org.afluente.internal.benchmarks;

import java.util.Locale;

/** Runs one group of benchmarks, from the repository's root. Each group has a JVM and a heap of its own. */
public final class Benchmarks {
    private Benchmarks() {}

    public static void main(String[] args) throws Exception {
        Locale.setDefault(Locale.ROOT);
        switch (args[0]) {
            case "noise" -> NoiseBenchmark.run();
            case "fit" -> FitBenchmark.run();
            case "transport" -> TransportBenchmark.run();
            case "reading" -> ReadingBenchmark.run();
            case "scaling" -> ScalingBenchmarks.tenfold();
            case "large" -> ManyPlantsBenchmark.run();
            case "inversion" -> InversionBenchmark.run();
            case "heap" -> HeapBenchmark.run();
            case "latency" -> LatencyBenchmark.run();
            case "forecast" -> ForecastBenchmark.run();
            case "editions" -> EditionBenchmark.run();
            case "page" -> PageBenchmark.run();
            case "drift" -> DriftBenchmark.run();
            case "commands" -> CommandBenchmarks.run();
            case "init" -> InitBenchmark.run();
            case "hindcast" -> HindcastBenchmark.run();
            default -> {
                System.err.println(
                        "There is no benchmark group " + args[0] + "; the head of benchmarks/run lists them.");
                System.exit(2);
            }
        }
    }
}
