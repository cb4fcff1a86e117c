package org.afluente.internal.benchmarks;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.afluente.internal.casefile.CaseReader;
import org.afluente.internal.fit.Fit;
import org.afluente.internal.model.input.CaseData;
import org.afluente.internal.model.input.RunOptions;
import org.afluente.internal.study.Study;
import org.afluente.internal.study.sampling.ImpliedNoise;

/** Reading, fitting and branching Brazil's record. Cobre cannot do that without also building linear programmes. */
final class FitBenchmark {
    private FitBenchmark() {}

    static void run() throws Exception {
        Optional<Path> brazil = Measure.brazil();
        if (brazil.isEmpty()) {
            return;
        }
        Trial trial = new Trial();
        Supplier<Rounds> ours = trial.add(() -> Measure.seconds(() -> fit(brazil.get())));
        trial.ratio(
                        "Fit, correlations and tree / cobre-python",
                        ours,
                        trial.add(FitBenchmark::cobre),
                        "s",
                        Target.atMost(1))
                .print();
        System.out.println("    Cobre's time includes building its linear programmes.");
    }

    private static void fit(Path brazil) {
        CaseData data = CaseReader.read(brazil, Map.of("simulation.enabled", "false"));
        Study study = Fit.study(data, RunOptions.NONE, Studies.THREADS);
        study.scenarios(new ImpliedNoise(study.description())).drawTree(Studies.THREADS);
    }

    private static double cobre() throws Exception {
        List<String> printed = Measure.command(
                Map.of(),
                System.getProperty("afluente.python"),
                "benchmarks/baselines/cobre_fit.py",
                System.getProperty("afluente.shared"));
        return Double.parseDouble(printed.get(0));
    }
}
