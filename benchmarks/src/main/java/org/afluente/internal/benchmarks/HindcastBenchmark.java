package org.afluente.internal.benchmarks;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** A hindcast of Brazil's history beside a {@code generate} of the same model: whole commands, in a 1 GB heap. */
final class HindcastBenchmark {
    private HindcastBenchmark() {}

    static void run() throws Exception {
        Optional<Path> brazil = Measure.brazil();
        if (brazil.isPresent()) {
            compare(brazil.get(), "default");
            compare(
                    brazil.get(),
                    "multiplicative",
                    "noise=multiplicative",
                    "order_selection=pacf_annual",
                    "correlation=flows");
            compare(brazil.get(), "calibrated", "noise=calibrated", "correlation=flows");
        }
    }

    private static void compare(Path study, String model, String... estimation) throws Exception {
        Trial trial = new Trial(1, Duration.ofMinutes(1));
        trial.ratio(
                        "hindcast / generate, brazil-155, " + model,
                        trial.add(() -> seconds("hindcast", study, estimation)),
                        trial.add(() -> seconds("generate", study, estimation)),
                        "s",
                        Target.atMost(10))
                .print();
    }

    private static double seconds(String command, Path study, String[] estimation) throws Exception {
        List<String> words = new ArrayList<>(List.of(CommandBenchmarks.LAUNCHER, command, study.toString()));
        for (String setting : estimation) {
            words.add("--set=estimation." + setting);
        }
        return CommandBenchmarks.seconds("--out", words.toArray(String[]::new));
    }
}
