package org.afluente.internal.benchmarks;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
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
        Rounds[] seconds =
                Measure.inTurns(5, List.of(() -> Measure.seconds(() -> fit(brazil.get())), FitBenchmark::cobre));
        Lines.ratio("Fit, correlations and tree / cobre-python", seconds[0], seconds[1], "s", "< 1");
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
