package org.afluente.internal.export;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.linesOf;
import static org.junit.jupiter.api.Assumptions.abort;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.afluente.internal.fit.Fit;
import org.afluente.internal.fit.TestCase;
import org.afluente.internal.model.input.CaseData;
import org.afluente.internal.model.input.CorrelationBasis;
import org.afluente.internal.model.input.ExternalValues;
import org.afluente.internal.model.input.FlowSeries;
import org.afluente.internal.model.input.PolicyGraph;
import org.afluente.internal.model.input.RunOptions;
import org.afluente.internal.model.input.SamplingMethod;
import org.afluente.internal.model.input.Scheme;
import org.afluente.internal.model.input.Seasons;
import org.afluente.internal.model.input.Selection;
import org.afluente.internal.model.input.Stage;
import org.afluente.internal.model.law.NoiseLaw;
import org.afluente.internal.study.OfflineRun;
import org.afluente.internal.study.Study;
import org.afluente.internal.tables.output.TableFormat;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The CSV tables are enough for a program that shares no code with Afluente. */
class JuliaExampleTest {
    private static final Path EXAMPLE = Path.of(System.getProperty("afluente.root"), "examples/julia/rebuild.jl");

    @TempDir
    Path scratch;

    private record Outcome(int status, List<String> lines) {}

    @Test
    void rebuildsEveryInflowOfEveryLaw() throws Exception {
        List<Path> folders = new ArrayList<>();
        for (NoiseLaw law : NoiseLaw.values()) {
            folders.add(export(law.label(), weeks(law)));
        }
        folders.add(export("quarters", quarters()));
        folders.add(export("external", external()));
        folders.add(export("graph", graph()));

        Outcome outcome = julia(folders);

        assertThat(outcome.lines)
                .zipSatisfy(
                        folders,
                        (line, folder) ->
                                assertThat(line).startsWith(folder + ": " + inflowsIn(folder) + " inflows agree"));
        assertThat(outcome.status).isZero();
    }

    /** Each error also shows that the cases above depend on its cell. */
    @Test
    void failsOnAPlantedError() throws Exception {
        List<Path> folders = List.of(
                planted(weeks(NoiseLaw.NORMAL), "inflow_initial_lags", "(?m)^(1,1),.*", "$1,7"),
                planted(weeks(NoiseLaw.NORMAL), "inflow_hydros", "(?m)^(0,0),[^,]*", "$1,7"),
                planted(weeks(NoiseLaw.NORMAL), "inflow_phases", "training,normal,1", "training,normal,0"),
                planted(weeks(NoiseLaw.LOGNORMAL_3P), "inflow_phases", "3p,0", "3p,1"),
                planted(weeks(NoiseLaw.CALIBRATED), "lag_transitions", "(?m)^(2,[^,]*),[^,]*", "$1,0"),
                planted(quarters(), "lag_transitions", "(?m),1$", ",0"),
                planted(external(), "inflow_phases", "simulation,normal,0", "simulation,normal,1"),
                planted(external(), "tree_node_noise", "(?m)^(5,0),.*", "$1,3"));

        Outcome outcome = julia(folders);

        assertThat(outcome.lines).hasSameSizeAs(folders).allMatch(line -> line.contains("DO NOT AGREE"));
        assertThat(outcome.status).isOne();
    }

    /** Weeks that start inside January and spill into February, then months. The second hydro is often negative. */
    private static TestCase weeks(NoiseLaw law) {
        TestCase study = basin("01-12", "01-19", "01-26", "02-02", "03-01", "04-01", "05-01");
        study.under(law, CorrelationBasis.RESIDUALS);
        int newYear = (int) LocalDate.of(2030, 1, 1).toEpochDay();
        for (int hydro = 0; hydro < 2; hydro++) {
            study.recent.add(new FlowSeries(hydro, new int[] {newYear}, new int[] {newYear + 11}, new double[] {60}));
        }
        return study;
    }

    private static TestCase quarters() {
        TestCase study = basin("01-01", "02-01", "03-01", "04-01", "07-01", "10-01");
        Stream<Seasons.Season> quarters = IntStream.range(0, 4)
                .mapToObj(quarter -> new Seasons.Season(12 + quarter, "", 3 * quarter + 1, 1, 3 * quarter + 3, 31));
        study.seasons = new Seasons(
                Seasons.Cycle.CUSTOM,
                Stream.concat(Seasons.monthly().seasons().stream(), quarters).toList());
        study.stages.replaceAll(stage -> stage.id() < 3
                ? stage
                : new Stage(stage.id(), stage.start(), stage.end(), 10 + stage.id(), 2, stage.method(), 1));
        return study;
    }

    /** A negative value is truncated in training and in the tree, and not in simulation. */
    private static TestCase external() {
        TestCase study = new TestCase(1, 3, 2).withStats().withTerms(0.8, 0.6);
        study.external =
                new ExternalValues(new int[] {0, 1}, new int[] {0}, new double[][][] {{{90, -5, 70}}, {{130, 120, 80}}
                });
        study.training = TestCase.inflowsFrom(Scheme.EXTERNAL);
        study.simulation = study.training;
        return study;
    }

    /** A trunk, and two nodes at the last stage. Ids do not follow stages, and a label holds a comma. */
    private static Study graph() {
        TestCase study = external();
        study.truncate = true;
        study.training = study.training.selecting(Selection.ENUMERATED);
        study.stages.replaceAll(stage -> stage.withOpenings(Stage.AS_EXTERNAL));
        List<PolicyGraph.Edge> half = List.of(new PolicyGraph.Edge(8, 0.5));
        PolicyGraph graph = new PolicyGraph(List.of(
                List.of(new PolicyGraph.Node(9, "", 0, List.of())),
                List.of(new PolicyGraph.Node(8, "dry, at first", 0, List.of(new PolicyGraph.Edge(9, 1)))),
                List.of(new PolicyGraph.Node(1, "", 0, half), new PolicyGraph.Node(2, "", 1, half))));
        CaseData chain = study.data();
        return Fit.study(
                chain.with(chain.settings(), new CaseData.Calendar(study.stages, List.of(), study.seasons, graph)),
                new RunOptions(true, false, false, 0),
                1);
    }

    private static TestCase basin(String... bounds) {
        TestCase study = new TestCase(2, 0, 2)
                .withHistory(0, "1990-01", TestCase.record(1, 480, 0.7))
                .withHistory(
                        1,
                        "1990-01",
                        Arrays.stream(TestCase.record(2, 480, 0.7))
                                .map(flow -> flow - 95)
                                .toArray());
        for (int id = 0; id + 1 < bounds.length; id++) {
            LocalDate start = LocalDate.parse("2030-" + bounds[id]);
            LocalDate end = LocalDate.parse("2030-" + bounds[id + 1]);
            study.stages.add(new Stage(id, start, end, start.getMonthValue() - 1, 2, SamplingMethod.SAA, 1));
        }
        return study;
    }

    private Path export(String name, TestCase study) throws IOException {
        study.truncate = true;
        study.passes = 3;
        study.simulations = 2;
        study.options = new RunOptions(true, false, true, 0);
        return export(name, Fit.study(study.data(), study.options, 1));
    }

    private Path export(String name, Study study) throws IOException {
        Path folder = Files.createTempDirectory(scratch, name);
        RunExporter.export(
                new OfflineRun(study, 1),
                new ExportRequest(folder, TableFormat.CSV, Set.of(), List.of(), 1),
                done -> {});
        return folder;
    }

    private Path planted(TestCase study, String table, String regex, String replacement) throws IOException {
        Path folder = export(table, study);
        Path file = folder.resolve(table + ".csv");
        Files.writeString(file, Files.readString(file).replaceAll(regex, replacement));
        return folder;
    }

    /** These cases have hydros alone, so each row is an inflow. */
    private static long inflowsIn(Path folder) {
        return Stream.of("inflows", "inverted_noise", "tree_node_values")
                .mapToLong(table -> linesOf(folder.resolve(table + ".csv")).size() - 1)
                .sum();
    }

    private Outcome julia(List<Path> folders) throws IOException, InterruptedException {
        // On so few rows, optimising would take longer than running.
        List<String> command = new ArrayList<>(List.of("julia", "--startup-file=no", "-O0", EXAMPLE.toString()));
        folders.forEach(folder -> command.add(folder.toString()));
        Path log = scratch.resolve("julia.log");
        Process process;
        try {
            process = new ProcessBuilder(command)
                    .redirectErrorStream(true)
                    .redirectOutput(log.toFile())
                    .start();
        } catch (IOException absent) {
            return abort("Julia is not on the PATH, so examples/julia is not tested");
        }
        try {
            assertThat(process.waitFor(3, TimeUnit.MINUTES)).isTrue();
            return new Outcome(process.exitValue(), Files.readAllLines(log));
        } finally {
            process.destroyForcibly();
        }
    }
}
