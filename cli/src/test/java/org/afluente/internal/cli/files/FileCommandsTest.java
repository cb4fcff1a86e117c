package org.afluente.internal.cli.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.Writer;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.afluente.internal.cli.Main;
import org.afluente.internal.model.input.FactorForm;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class FileCommandsTest {
    private static final Path BASIN = Path.of(System.getProperty("afluente.root"), "examples/basin");
    private static final String HISTORY = "scenarios/inflow_history.csv";

    @TempDir
    Path scratch;

    private final StringWriter out = new StringWriter();
    private final StringWriter err = new StringWriter();

    @Test
    void theExampleValidatesWithoutWarnings() throws IOException {
        assertThat(execute("check", BASIN, "--json")).isZero();

        JsonNode result = new ObjectMapper().readTree(out.toString());
        JsonNode validation = result.get("validation");
        assertThat(result.path("run").asText())
                .hasSize(16)
                .isEqualTo(result.path("run_id").asText());
        assertThat(validation.get("status").asText()).isEqualTo("ok");
        assertThat(validation.at("/noise/0/count").asInt()).isEqualTo(64 * 24 * 4);
        assertThat(err.toString()).isEmpty();
    }

    @Test
    void over512PlantsGetAThinFactorFromInitOrTheAdviceToTakeOne() throws IOException {
        Random random = new Random(1);
        List<String> rows = new ArrayList<>(List.of("hydro_id,date,value_m3s"));
        for (int row = 0; row < 513 * 60; row++) {
            rows.add(row / 60 + "," + LocalDate.of(2000, 1, 1).plusMonths(row % 60) + "," + random.nextInt(100, 900));
        }
        Path record = Files.write(scratch.resolve("record.csv"), rows);
        Path study = scratch.resolve("many");

        assertThat(execute("init", study, "--history", record, "--stages=1")).isZero();
        assertThat(execute("check", study)).isZero();
        assertThat(out.toString()).contains(", thin factor").doesNotContain("estimation.factor=thin");

        assertThat(execute("check", study, "--set=estimation.factor=full")).isZero();
        assertThat(out.toString()).contains("--set estimation.factor=thin");
        assertThat(FactorForm.thinSuits(512)).isFalse();
    }

    @Test
    void aCaseOfNovomodeloIsSaidToBeOneWithoutAWarning() throws IOException {
        Path study = copyOfBasin();
        Files.delete(study.resolve("initial_conditions.json"));
        Files.writeString(study.resolve("boundary_conditions.json"), "{}");

        assertThat(execute("check", study, "--json")).isZero();
        JsonNode result = new ObjectMapper().readTree(out.toString());
        assertThat(result.at("/case_format/sign").asText()).isEqualTo("boundary_conditions.json");
        assertThat(result.at("/validation/status").asText()).isEqualTo("ok");

        assertThat(execute("generate", study, "--out", scratch.resolve("out"))).isZero();
        assertThat(out.toString()).contains("Format      Novomodelo 0.23, shown by boundary_conditions.json");
    }

    @ParameterizedTest
    @ValueSource(strings = {"parquet", "csv"})
    void threadsDoNotChangeAByte(String format) throws IOException {
        for (String threads : List.of("1", "2")) {
            assertThat(execute(
                            "generate",
                            BASIN,
                            "--out",
                            scratch.resolve(threads),
                            "--format",
                            format,
                            "--values",
                            "--threads",
                            threads))
                    .isZero();
        }
        assertThat(names(scratch.resolve("1")))
                .contains("inflows." + format, "manifest.json", "validation.json")
                .allSatisfy(name -> assertThat(scratch.resolve("2").resolve(name))
                        .hasSameBinaryContentAs(scratch.resolve("1").resolve(name)));
    }

    @Test
    void oneHistoricalYearIsReplayed() throws IOException {
        assertThat(execute(
                        "generate",
                        BASIN,
                        "--out",
                        scratch,
                        "--format=csv",
                        "--only=inflows",
                        "--values",
                        "--set=training.enabled=false",
                        "--set=simulation.num_scenarios=1",
                        "--set=simulation.scenario_source.historical_years=[1983]"))
                .isZero();

        String recorded = Files.readAllLines(BASIN.resolve(HISTORY)).stream()
                .filter(line -> line.startsWith("1,1983-01-01,"))
                .findFirst()
                .orElseThrow();
        String replayed = Files.readAllLines(scratch.resolve("inflows.csv")).get(1);
        assertThat(Double.parseDouble(replayed.split(",")[5]))
                .isCloseTo(Double.parseDouble(recorded.split(",")[2]), within(1e-9));
        assertThat(names(scratch)).containsExactly("inflows.csv", "manifest.json", "validation.json");
    }

    @ParameterizedTest(name = "{3}")
    @CsvSource(delimiter = '|', textBlock = """
            scenarios/inflow_history.csv |                       |               | scenarios/inflow_history (.csv or .parquet): the file is missing
            scenarios/inflow_history.csv | 1,1961-02-01          | 9,1961-02-01  | row 3, column hydro_id: hydro 9 is not in system/hydros.json
            scenarios/inflow_history.csv | (?m)^2,1983-04-01,.*$ | ''            | 1983-04
            scenarios/inflow_history.csv | (?m)^4,.*$            | ''            | error: scenarios/inflow_history.csv
            stages.json                  | (?s)"id": 23.*        | ''            | stages.json, line
            """)
    void badInputGivesOneMessageAndWritesNothing(String file, String regex, String replacement, String message)
            throws IOException {
        Path study = copyOfBasin();
        if (regex == null) {
            Files.delete(study.resolve(file));
        } else {
            Files.writeString(
                    study.resolve(file), Files.readString(study.resolve(file)).replaceAll(regex, replacement));
        }

        assertThat(execute("generate", study, "--out", scratch.resolve("out"))).isEqualTo(2);
        assertThat(err.toString()).startsWith("error: ").contains(message).hasLineCount(2);
        assertThat(out.toString()).isEmpty();
        assertThat(scratch.resolve("out")).doesNotExist();
    }

    @ParameterizedTest
    @CsvSource({
        "--only=forward_nosie, Did you mean forward_noise",
        "--only=inflows, needs a run with --values",
        "--format=xlsx, Choose from parquet",
        "--threads=0, --threads: 0 is out of range"
    })
    void badFlagsAreNamed(String flag, String message) {
        assertThat(execute("generate", BASIN, "--out", scratch, flag)).isEqualTo(2);
        assertThat(err.toString()).contains(message);
    }

    @Test
    void anExportThatTheCaseReadsIsNotReplaced() throws IOException {
        Path study = copyOfBasin();
        Path tables = scratch.resolve("out");
        execute("generate", study, "--out", tables);
        Files.createSymbolicLink(
                study.resolve("scenarios/noise_openings.parquet"), tables.resolve("noise_openings.parquet"));

        assertThat(execute("generate", study, "--out", tables)).isEqualTo(2);
        assertThat(err.toString()).contains("the case reads this file");
    }

    @Test
    void initMakesACaseThatChecks() {
        Path study = scratch.resolve("my study");

        assertThat(execute("init", study, "--history", BASIN.resolve(HISTORY), "--noise=lognormal_3p"))
                .isEqualTo(2);
        assertThat(err.toString()).contains("is not one of normal, multiplicative, calibrated\n");
        assertThat(execute(
                        "init",
                        study,
                        "--history",
                        BASIN.resolve(HISTORY),
                        "--plants=1,3",
                        "--years=1971-2020",
                        "--stages=12",
                        "--openings=7"))
                .isZero();
        assertThat(err.toString()).doesNotContain("is not read");
        assertThat(execute("check", study)).isZero();

        assertThat(out.toString())
                .contains(
                        "2 plants, from 1971-01 to 2020-12",
                        "1971-01     2020-12      50.0      0",
                        "afluente run '" + study + "'",
                        "12, from 2021-01-01 to 2022-01-01",
                        "84, generated",
                        "50 historical");
    }

    @Test
    void initTakesWhatARecordLeavesOpenFromItsFlags() throws IOException {
        Charset japanese = Charset.forName("Shift_JIS");
        StringBuilder rows = new StringBuilder("Year,Oct,Nov,Dec,Jan,Feb,Mar,Apr,May,Jun,Jul,Aug,Sep\n");
        for (int year = 2001; year <= 2005; year++) {
            rows.append(year + "," + (year == 2003 ? -5 : year) + ("," + year * year % 97).repeat(11) + "\n");
        }
        Path first = Files.writeString(scratch.resolve("upper.csv"), "# 青葉ダム\n" + rows, japanese);
        Path second = Files.writeString(scratch.resolve("lower.csv"), rows);
        Path study = scratch.resolve("study");

        assertThat(execute("init", study, "--history", second)).isEqualTo(2);
        assertThat(err.toString()).contains("\n  Year | Oct | Nov", "--year-named-by end");
        assertThat(execute(
                        "init",
                        study,
                        "--history",
                        first,
                        "--history",
                        second,
                        "--encoding=shift-jis",
                        "--unit=l/s",
                        "--missing",
                        "-5",
                        "--year-starts=October",
                        "--year-named-by=end"))
                .isZero();

        assertThat(out.toString()).contains("from 2000-10 to 2005-09: lower (1), upper (2)");
        assertThat(Files.readAllLines(study.resolve("scenarios/inflow_history.csv")))
                .contains("2,2000-10-01,2.001", "1,2002-10-01,NA");
    }

    @Test
    void initWarnsOfAnAssumedUnitAndKeepsAnUnfinishedMonthForMeasured() throws IOException {
        LocalDate first = LocalDate.of(2001, 1, 1);
        Path days = Files.writeString(
                scratch.resolve("days.csv"),
                IntStream.range(0, 3652 + 10)
                        .mapToObj(day -> first.plusDays(day) + "," + (50 + day * day % 97) + "\n")
                        .collect(Collectors.joining("", "date,Alto\n", "")));
        Path study = scratch.resolve("study");

        assertThat(execute("init", study, "--history", days, "--stages=3", "--json"))
                .isZero();
        assertThat(err.toString()).contains("--unit").doesNotContain("validation.json");
        assertThat(out.toString())
                .contains("\"unit-assumed\"", "\"last\":\"2010-12\",\"years\":10.0,\"gaps\":0,\"mean_m3s\":");
        assertThat(execute("check", study, "--measured", study.resolve("partly-measured.csv")))
                .isZero();
        assertThat(out.toString()).contains("10 rows in stages that are not closed");
    }

    @Test
    void aRecordBeyondASmallHeapIsRefusedWithAHeapThatHoldsIt() throws Exception {
        Path record = scratch.resolve("days.csv");
        try (Writer table = Files.newBufferedWriter(record)) {
            table.write("date"
                    + IntStream.range(0, 100).mapToObj(plant -> ",P" + plant).collect(Collectors.joining()));
            for (int day = 0; day < 20_000; day++) {
                table.write("\n" + LocalDate.ofEpochDay(day) + ("," + (1 + day * day % 97)).repeat(100));
            }
        }

        assertThat(start("init", scratch.resolve("study"), "--history", record).waitFor())
                .isEqualTo(2);
        // Two million values of 64 bytes, and not the part of them that filled the heap.
        assertThat(scratch.resolve("log")).content().contains("the record needs 122 MB", "-Xmx500m");
    }

    @Test
    void aTableBeyondASmallHeapIsRefused() throws Exception {
        Path study = copyOfBasin();
        try (Writer table = Files.newBufferedWriter(study.resolve("scenarios/external_inflow_scenarios.csv"))) {
            table.write("stage_id,scenario_id,hydro_id,value_m3s\n");
            for (int row = 0; row < 400_000; row++) {
                table.write("0," + row / 4 + "," + (row % 4 + 1) + ",1\n");
            }
        }

        Process process = start("check", study, "--set=training.scenario_source.inflow.scheme=external");

        assertThat(process.waitFor()).isEqualTo(2);
        assertThat(scratch.resolve("log"))
                .content()
                .contains("external_inflow_scenarios.csv: the table needs", "JAVA_OPTS")
                .hasLineCount(2);
    }

    @Test
    void anExportStoppedByASignalLeavesNothing() throws Exception {
        Path tables = scratch.resolve("out");
        Process process = start("generate", BASIN, "--out", tables, "--set=training.forward_passes=1000000");
        try {
            await().atMost(Duration.ofMinutes(2))
                    .until(() -> tables.resolve(".afluente-partial/forward_noise.parquet")
                                            .toFile()
                                            .length()
                                    > 100
                            || !process.isAlive());
            assertThat(process.isAlive())
                    .as(Files.readString(scratch.resolve("log")))
                    .isTrue();
            process.destroy();
            process.waitFor();
        } finally {
            process.destroyForcibly();
        }

        assertThat(tables).isEmptyDirectory();
    }

    private int execute(Object... arguments) {
        return Main.commandLine()
                .setOut(new PrintWriter(out))
                .setErr(new PrintWriter(err))
                .execute(Arrays.stream(arguments).map(Object::toString).toArray(String[]::new));
    }

    private Process start(Object... arguments) throws IOException {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin/java").toString(),
                "-Xmx96m",
                "-XX:TieredStopAtLevel=1",
                "-cp",
                System.getProperty("java.class.path"),
                Main.class.getName()));
        Arrays.stream(arguments).map(Object::toString).forEach(command::add);
        return new ProcessBuilder(command)
                .redirectErrorStream(true)
                .redirectOutput(scratch.resolve("log").toFile())
                .start();
    }

    private Path copyOfBasin() throws IOException {
        Path target = scratch.resolve("case");
        try (Stream<Path> entries = Files.walk(BASIN)) {
            for (Path entry : entries.toList()) {
                Files.copy(entry, target.resolve(BASIN.relativize(entry)));
            }
        }
        return target;
    }

    private static List<String> names(Path folder) throws IOException {
        try (Stream<Path> files = Files.list(folder)) {
            return files.map(file -> file.getFileName().toString()).sorted().toList();
        }
    }
}
