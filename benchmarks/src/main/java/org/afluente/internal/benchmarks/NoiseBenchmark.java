package org.afluente.internal.benchmarks;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.afluente.internal.fit.Fit;
import org.afluente.internal.model.input.FactorForm;
import org.afluente.internal.model.input.RunOptions;
import org.afluente.internal.model.input.Scheme;
import org.afluente.internal.model.run.Phase;
import org.afluente.internal.study.OfflineRun;
import org.afluente.internal.study.Study;
import org.afluente.internal.study.sampling.ImpliedNoise;

/** Drawing correlated noise, beside Cobre and NumPy, at each vector width that the processor has. */
public final class NoiseBenchmark {
    private static final int SLOTS = 160;
    private static final String UNIT = "vectors/s";

    /** How the JVM, and the OpenBLAS inside NumPy, are held to one vector width. */
    private record Width(String name, List<String> jvmOptions, String blasCore, double largeTarget, double coldTarget) {
        static final Width AVX2 = new Width("AVX2", List.of("-XX:UseAVX=2"), "Haswell", 7, 4);
        static final Width AVX512 = new Width("AVX-512", List.of("-XX:UseAVX=3"), "SkylakeX", 9, 4.5);
        static final Width OTHER = new Width("other width", List.of(), "", 7, 4);
    }

    private NoiseBenchmark() {}

    static void run() throws Exception {
        for (Width width : widths()) {
            measure(width, "Noise, " + width.name());
        }
    }

    private static void measure(Width width, String noise) throws Exception {
        double firstValue = firstValue();
        try (Child warm = Child.jvm(width.jvmOptions(), NoiseBenchmark.class, "large");
                Child thin = Child.jvm(width.jvmOptions(), NoiseBenchmark.class, "thin")) {
            Trial trial = new Trial(2, Duration.ofMinutes(3));
            Supplier<Rounds> large = trial.add(() -> warm.ask("1"));
            Supplier<Rounds> cobre = trial.add(() -> cobre(firstValue));
            Supplier<Rounds> thinInNumpy =
                    trial.add(() -> numpy(width, Studies.YEARS_ON_RECORD, ManyPlantsBenchmark.PLANTS));
            trial.ratio(noise + ", large / cobre-stochastic", large, cobre, UNIT, Target.atLeast(width.largeTarget()))
                    .ratio(
                            noise + ", cold / cobre-stochastic",
                            trial.add(() -> cold(width)),
                            cobre,
                            UNIT,
                            Target.atLeast(width.coldTarget()))
                    .ratio(
                            noise + ", large / NumPy",
                            large,
                            trial.add(() -> numpy(width, SLOTS, SLOTS)),
                            UNIT,
                            Target.atLeast(1))
                    .ratio(
                            noise + ", large, two threads / one",
                            trial.add(() -> warm.ask("2")),
                            large,
                            UNIT,
                            Target.atLeast(1.7))
                    .ratio(
                            noise + ", thin, 1,600 plants / NumPy",
                            trial.add(() -> thin.ask("1")),
                            thinInNumpy,
                            UNIT,
                            Target.atLeast(1.2))
                    .print();
        }
    }

    /** Draws the run that is named on as many threads as each line of input says, and prints the rate. */
    public static void main(String[] args) throws Exception {
        Study study =
                switch (args[0]) {
                    case "large" -> study(192, 50);
                    case "thin" ->
                        Fit.study(
                                Studies.recorded(ManyPlantsBenchmark.PLANTS, 1920, FactorForm.THIN),
                                RunOptions.NONE,
                                Studies.THREADS);
                    default -> study(200, 10);
                };
        BufferedReader input = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
        for (String threads = input.readLine(); threads != null; threads = input.readLine()) {
            System.out.println(rate(study, Integer.parseInt(threads)));
        }
    }

    static double rate(Study study, int threads) throws Exception {
        double[] sum = {0};
        double seconds =
                Measure.seconds(() -> new OfflineRun(study, threads).forward(vector -> sum[0] += vector.noise[0]));
        Measure.require(sum[0] != 0, "nothing was drawn");
        return (double) study.description().forwardCount() / seconds;
    }

    private static Study study(int passes, int iterations) {
        return Studies.given(SLOTS, 120, passes, iterations, Scheme.OUT_OF_SAMPLE);
    }

    /** A run of the Brazilian one's size, as the first thing that a new JVM draws. */
    private static double cold(Width width) throws IOException {
        try (Child jvm = Child.jvm(width.jvmOptions(), NoiseBenchmark.class, "cold")) {
            return jvm.ask("1");
        }
    }

    private static double firstValue() {
        Study study = study(1, 1);
        List<Double> values = new ArrayList<>();
        study.scenarios(new ImpliedNoise(study.description()))
                .newForwardSampler()
                .sample(Phase.TRAINING, 1, 0, 1, vector -> values.add(vector.noise[0]));
        return values.get(0);
    }

    private static double cobre(double firstValue) throws Exception {
        List<String> printed = Measure.command(Map.of(), "benchmarks/target/cargo/release/cobre-driver");
        Measure.require(Math.abs(Double.parseDouble(printed.get(1)) - firstValue) < 1e-9, "Cobre drew other noise");
        return Double.parseDouble(printed.get(0));
    }

    private static double numpy(Width width, int normals, int slots) throws Exception {
        String core = width.blasCore();
        List<String> printed = Measure.command(
                core.isEmpty() ? Map.of() : Map.of("OPENBLAS_CORETYPE", core, "OPENBLAS_VERBOSE", "2"),
                System.getProperty("afluente.python"),
                "benchmarks/baselines/numpy_noise.py",
                Integer.toString(normals),
                Integer.toString(slots));
        Measure.require(core.isEmpty() || printed.contains(core), "NumPy did not use " + width.name() + ": " + printed);
        return Double.parseDouble(printed.get(printed.size() - 1));
    }

    /** The JVM's own choice comes first. On some processors that have AVX-512, it chooses AVX2. */
    private static List<Width> widths() throws IOException {
        if (!List.of("amd64", "x86_64").contains(System.getProperty("os.arch"))) {
            return List.of(Width.OTHER);
        }
        Path processor = Path.of("/proc/cpuinfo");
        boolean hasAvx512 =
                Files.exists(processor) && Files.readString(processor).contains("avx512vl");
        return switch (ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class)
                .getVMOption("UseAVX")
                .getValue()) {
            case "3" -> List.of(Width.AVX512, Width.AVX2);
            case "2" -> hasAvx512 ? List.of(Width.AVX2, Width.AVX512) : List.of(Width.AVX2);
            default -> List.of(Width.OTHER);
        };
    }
}
