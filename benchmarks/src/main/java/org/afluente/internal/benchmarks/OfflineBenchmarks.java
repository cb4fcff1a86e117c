package org.afluente.internal.benchmarks;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.afluente.internal.casefile.CaseReader;
import org.afluente.internal.model.input.CaseData;
import org.afluente.internal.model.input.RunOptions;
import org.afluente.internal.model.input.Scheme;
import org.afluente.internal.model.run.Phase;
import org.afluente.internal.model.sampling.ImpliedNoise;
import org.afluente.internal.model.study.OfflineRun;
import org.afluente.internal.model.study.Study;

/** The mathematics alone, beside Cobre and NumPy. */
final class OfflineBenchmarks {
    private static final String PYTHON = System.getProperty("afluente.python");

    private OfflineBenchmarks() {}

    static void noise() throws Exception {
        Study study = Studies.given(160, 120, 192, 50, Scheme.OUT_OF_SAMPLE);
        List<Double> first = new ArrayList<>();
        study.scenarios(new ImpliedNoise(study.description()))
                .newForwardSampler()
                .sample(Phase.TRAINING, 1, 0, 1, vector -> first.add(vector.noise[0]));
        Callable<Double> cobre = () -> {
            List<String> printed = Measure.command(Map.of(), "benchmarks/target/cargo/release/cobre-driver");
            Measure.require(
                    Math.abs(Double.parseDouble(printed.get(1)) - first.get(0)) < 1e-9, "Cobre drew other noise");
            return Double.parseDouble(printed.get(0));
        };
        Callable<Double> numpy =
                () -> Double.parseDouble(Measure.command(Map.of(), PYTHON, "benchmarks/baselines/numpy_noise.py")
                        .get(0));

        double[] rates = Measure.inTurns(5, List.of(() -> rate(study, 1), () -> rate(study, 2), cobre, numpy));

        Measure.ratio("Noise, one thread / cobre-stochastic", rates[0], rates[2], "vectors/s", ">= 4");
        Measure.ratio("Noise, one thread / NumPy", rates[0], rates[3], "vectors/s", ">= 1");
        Measure.ratio("Noise, two threads / one", rates[1], rates[0], "vectors/s", ">= 1.7");
    }

    private static double rate(Study study, int threads) throws Exception {
        double[] sum = {0};
        double seconds =
                Measure.seconds(() -> new OfflineRun(study, threads).forward(vector -> sum[0] += vector.noise[0]));
        Measure.require(sum[0] != 0, "nothing was drawn");
        return (double) study.description().forwardCount() / seconds;
    }

    static void fit() throws Exception {
        Optional<Path> brazil = Measure.brazil();
        if (brazil.isEmpty()) {
            return;
        }
        Measure.Work fit = () -> {
            CaseData data = CaseReader.read(brazil.get(), Map.of("simulation.enabled", "false"));
            Study study = Study.prepare(data, RunOptions.NONE, Studies.THREADS);
            study.scenarios(new ImpliedNoise(study.description())).drawTree(Studies.THREADS);
        };
        double ours = Measure.inTurns(9, List.of(() -> Measure.seconds(fit)))[0];
        String cobre = Measure.command(
                        Map.of(), PYTHON, "benchmarks/baselines/cobre_fit.py", System.getProperty("afluente.shared"))
                .get(0);
        Measure.ratio("Fit, correlations and tree / cobre-python", ours, Double.parseDouble(cobre), "s", "< 1");
    }
}
