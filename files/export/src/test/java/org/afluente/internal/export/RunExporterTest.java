package org.afluente.internal.export;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.afluente.internal.casefile.TestCase;
import org.afluente.internal.fit.Fit;
import org.afluente.internal.model.FailureException;
import org.afluente.internal.model.input.CaseData;
import org.afluente.internal.model.input.RunOptions;
import org.afluente.internal.model.law.NoiseLaw;
import org.afluente.internal.model.run.Provenance;
import org.afluente.internal.study.OfflineRun;
import org.afluente.internal.study.Study;
import org.afluente.internal.tables.output.Staging;
import org.afluente.internal.tables.output.TableFormat;
import org.afluente.internal.tables.table.Table;
import org.afluente.internal.tables.table.Tables;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class RunExporterTest {
    private static final RunOptions EVERYTHING = new RunOptions(true, false, true, 3);

    @TempDir
    Path scratch;

    private Path out;

    @BeforeEach
    void chooseFolder() {
        out = scratch.resolve("out");
    }

    @Test
    void tablesCarryDeclaredIdsInKeyOrder() throws IOException {
        export(Fit.study(TestCase.everyFile(scratch).read(), EVERYTHING, 1), out, TableFormat.CSV);

        assertThat(lines("noise_openings"))
                .startsWith("stage_id,opening_index,entity_index,value", "5,0,0,0.5", "5,0,1,0.625")
                .hasSize(17);
        assertThat(lines("opening_probabilities"))
                .containsExactly("stage_id,opening_index,probability", "5,0,0.5", "5,1,0.5", "6,0,0.5", "6,1,0.5");
        assertThat(lines("inflow_ar_coefficients"))
                .containsExactly(
                        "hydro_id,stage_id,lag,coefficient,residual_std_ratio",
                        "3,6,1,0.6,0.8",
                        "7,6,1,0.5,0.75",
                        "7,6,2,-0.125,0.75");
        assertThat(lines("forward_noise"))
                .startsWith("phase,iteration,scenario_id,stage_id,entity_index,value")
                .hasSize(1 + 8 * 2 * 4);
        assertThat(lines("inflows"))
                .startsWith("phase,iteration,scenario_id,stage_id,hydro_id,value_m3s")
                .endsWith("simulation,0,1,6,3,1375.75", "simulation,0,1,6,7,99.0");
        assertThat(lines("loads"))
                .startsWith("phase,iteration,scenario_id,stage_id,bus_id,block_id,value_mw")
                .endsWith("simulation,0,1,6,1,0,11750.3125", "simulation,0,1,6,1,1,9400.25");
        assertThat(lines("ncs"))
                .startsWith("phase,iteration,scenario_id,stage_id,ncs_id,block_id,value_mw")
                .contains("simulation,0,1,5,4,1," + 1200.5 * 0.45 * 0.5);
        assertThat(lines("inverted_noise"))
                .startsWith(
                        "class,source,scenario_id,stage_id,entity_id,value,noise",
                        "inflow,external,1,5,3,1450.5,-0.25",
                        "inflow,external,1,5,7,78.0,-0.16");
        assertThat(lines("tree_nodes"))
                .containsExactly(
                        "node_id,parent_id,stage_id,opening_index,probability",
                        "0,-1,5,0,0.5",
                        "1,-1,5,1,0.5",
                        "2,0,6,0,0.25",
                        "3,0,6,1,0.25",
                        "4,1,6,0,0.25",
                        "5,1,6,1,0.25");
        // Hydro 3 has the second slot: 1500.5 + 200 * 0.625. The load is 9000.5 + 300 * 0.75.
        assertThat(lines("tree_node_values"))
                .startsWith(
                        "node_id,stage_id,class,entity_id,block_id,value",
                        "0,5,inflow,3,-1,1625.5",
                        "0,5,inflow,7,-1,86.25",
                        "0,5,load,1,0,9225.5");
        assertThat(lines("backward_samples"))
                .startsWith("iteration,stage_id,sample_index,opening_index")
                .hasSize(1 + 3 * 2 * 3)
                .last()
                .asString()
                .matches("3,6,2,[01]");
    }

    @Test
    void equationsAndTheirStartAreInOriginalUnits() throws IOException {
        export(TestCase.everyFile(scratch).study(), out, TableFormat.CSV);

        assertThat(lines("inflow_hydros"))
                .containsExactly("hydro_id,entity_index,initial_sum_m3s,initial_weight", "3,1,0.0,0.0", "7,0,0.0,0.0");
        assertThat(lines("inflow_initial_lags"))
                .startsWith("hydro_id,lag,value_m3s", "3,1,1400.5", "3,2,1300.0")
                .contains("7,1,75.25", "7,2,70.0");
        assertThat(lines("normal_model")).startsWith("hydro_id,stage_id,sigma_m3s,base_m3s", "3,5,200.0,1500.5");
        // 0.5 * 15 / 12.5
        assertThat(lines("normal_coefficients")).contains("7,5,1,0.0", "7,6,1,0.6");
        assertThat(lines("inflow_rows"))
                .startsWith(
                        "stage_id,opening_index,hydro_id,constant_m3s,lag_factor",
                        "5,0,3,1625.5,1.0",
                        "5,0,7,86.25,1.0");
        assertThat(lines("lag_transitions"))
                .containsExactly(
                        "stage_id,weight,spillover,closes_period,quarter_weight,closes_quarter,switches_to_quarters",
                        "5,1.0,0.0,1,0.0,0,0",
                        "6,1.0,0.0,1,0.0,0,0");
    }

    @ParameterizedTest
    @EnumSource(names = {"NORMAL", "MULTIPLICATIVE", "CALIBRATED"})
    void solversRowGivesTheInflowOfEachOpening(NoiseLaw law) throws IOException {
        TestCase study = TestCase.basin(scratch).edit("stages.json", "(?s)(\"id\": 0, \"start_date[^}]*}).*", "$1]}");
        CaseData data = study.read("estimation.noise=" + law.label(), "simulation.enabled=false");
        export(Fit.study(data, new RunOptions(false, false, true, 0), 1), out, TableFormat.CSV);
        // Hydros 1 to 4, each with the same number of lags.
        double[] coefficients = column(law.label() + "_coefficients", 3);
        double[] lags = column("inflow_initial_lags", 2);
        double[] lagTerms = new double[4];
        for (int index = 0; index < lags.length; index++) {
            lagTerms[index / (lags.length / 4)] += coefficients[index] * lags[index];
        }
        double[] rebuilt = column("inflow_rows", 3);
        double[] factors = column("inflow_rows", 4);
        Arrays.setAll(rebuilt, row -> rebuilt[row] + factors[row] * lagTerms[row % 4]);

        assertThat(rebuilt).hasSize(20 * 4).containsExactly(column("tree_node_values", 5), within(1e-9));
    }

    @Test
    void lawWithoutARowSaysSoAndItsTablesGoWithItsRun() throws IOException {
        TestCase study = TestCase.basin(scratch);
        Study lognormal = study.study("estimation.noise=lognormal_3p", "simulation.enabled=false");
        export(lognormal, out, TableFormat.CSV);
        assertThat(contents())
                .containsKeys("lognormal_3p_openings.csv", "lognormal_3p_model.csv", "inflow_ar_coefficients.csv")
                .doesNotContainKeys("noise_openings.csv", "normal_model.csv", "inflow_rows.csv");
        assertThatThrownBy(() -> export(lognormal, out, TableFormat.CSV, ExportTable.INFLOW_ROWS))
                .hasMessageContaining("affine in the lags, which lognormal_3p is not");

        export(study.study(), out, TableFormat.CSV);

        assertThat(contents().keySet()).noneMatch(name -> name.startsWith("lognormal_3p"));
    }

    @Test
    void csvAndParquetHoldTheSameBitsOverManyBatches() {
        Study study = TestCase.basin(scratch).study("training.forward_passes=1400", "simulation.num_scenarios=3");
        export(study, out, TableFormat.CSV, ExportTable.FORWARD_NOISE);
        export(study, out, TableFormat.PARQUET, ExportTable.FORWARD_NOISE);

        for (String name : List.of("forward_noise.csv", "forward_noise.parquet")) {
            try (Table table = Tables.open(out.resolve(name), name, "phase")) {
                new OfflineRun(study, 1).forward(vector -> {
                    for (double noise : vector.noise) {
                        if (!table.next()
                                || !table.text(0).equals(vector.phase.label())
                                || table.integer(2) != vector.scenario
                                || Double.compare(table.number(5), noise) != 0) {
                            throw new AssertionError(name + " differs at " + table.row());
                        }
                    }
                });
                assertThat(table.row()).isEqualTo("row " + ((5 * 1400 + 3) * 24 * 4 + (name.endsWith("csv") ? 1 : 0)));
                assertThat(table.next()).isFalse();
            }
        }
    }

    @Test
    void doublesHaveTheirShortestDigitsOnEveryJvm() throws IOException {
        // Before release 19, the JDK prints this value as 1.9999999999999998E23.
        TestCase study = TestCase.everyFile(scratch).edit("scenarios/noise_openings.csv", "5,0,0,0.5", "5,0,0,2e23");
        export(study.study(), out, TableFormat.CSV, ExportTable.NOISE_OPENINGS);

        assertThat(lines("noise_openings")).contains("5,0,0,2.0E23");
    }

    @ParameterizedTest
    @EnumSource(names = {"CSV", "PARQUET"}) // A case's tables are not read from Arrow.
    void anExportedModelAndTreeGiveTheSameScenariosBack(TableFormat format) throws IOException {
        TestCase study = TestCase.basin(scratch);
        export(study.study(), out, format);
        for (ExportTable table : List.of(
                ExportTable.NOISE_OPENINGS,
                ExportTable.INFLOW_SEASONAL_STATS,
                ExportTable.INFLOW_AR_COEFFICIENTS,
                ExportTable.INFLOW_ANNUAL_COMPONENT,
                ExportTable.CORRELATION)) {
            Files.copy(
                    out.resolve(table.fileName(format)),
                    study.directory().resolve("scenarios").resolve(table.fileName(format)));
        }
        Study given = study.study("estimation.max_order=0");
        Path again = scratch.resolve("again");
        RunExporter.export(
                new OfflineRun(given, 1), new ExportRequest(again, format, Set.of(), List.of(), 1), done -> {});

        assertThat(given.description().provenance().coefficients()).isEqualTo(Provenance.Origin.GIVEN);
        for (ExportTable table :
                List.of(ExportTable.FORWARD_NOISE, ExportTable.INVERTED_NOISE, ExportTable.CORRELATION)) {
            assertThat(again.resolve(table.fileName(format)))
                    .hasSameBinaryContentAs(out.resolve(table.fileName(format)));
        }
    }

    @Test
    void aFailureLeavesTheEarlierExportAsItWas() throws IOException {
        TestCase study = TestCase.basin(scratch);
        export(study.study(), out, TableFormat.CSV);
        Map<String, String> before = contents();
        ExportRequest request = new ExportRequest(out, TableFormat.CSV, Set.of(), List.of(), 2);
        AtomicInteger records = new AtomicInteger();

        assertThatThrownBy(() ->
                        RunExporter.export(new OfflineRun(study.study("training.tree_seed=1"), 2), request, done -> {
                            if (records.incrementAndGet() == 5000) {
                                throw new UncheckedIOException(new IOException("No space left on device"));
                            }
                        }))
                .isInstanceOf(FailureException.class)
                .hasMessageContaining("No space left on device");

        assertThat(contents()).isEqualTo(before);
    }

    @Test
    void tablesOfOneRunAccumulateAndThoseOfAnotherGo() throws IOException {
        TestCase study = TestCase.basin(scratch);
        export(study.study(), out, TableFormat.CSV, ExportTable.NOISE_OPENINGS);
        export(study.study(), out, TableFormat.CSV, ExportTable.INVERTED_NOISE);
        Files.writeString(out.resolve("notes.csv"), "mine");
        assertThat(contents()).containsKeys("noise_openings.csv", "inverted_noise.csv");

        ExportResult result =
                export(study.study("training.tree_seed=1"), out, TableFormat.CSV, ExportTable.INVERTED_NOISE);

        assertThat(contents()).containsOnlyKeys("inverted_noise.csv", "manifest.json", "validation.json", "notes.csv");
        assertThat(result.notes()).singleElement().asString().contains("noise_openings.csv");
    }

    @Test
    void nothingThatAUserOwnsIsReplaced() throws IOException {
        TestCase study = TestCase.basin(scratch);
        Path link = Files.createSymbolicLink(
                scratch.resolve("link"), study.directory().resolve("scenarios"));
        Files.writeString(Files.createDirectory(out).resolve("forward_noise.csv"), "mine");

        assertThatThrownBy(() -> export(study.study(), link, TableFormat.CSV))
                .hasMessageContaining("scenarios folder of a case");
        assertThatThrownBy(() -> export(study.study(), out, TableFormat.CSV))
                .hasMessageContaining("no earlier export wrote it");
        assertThat(contents()).isEqualTo(Map.of("forward_noise.csv", "mine"));
    }

    @Test
    void twoExportsDoNotShareAFolder() throws IOException {
        try (Staging other = new Staging(out)) {
            Path partial = Files.writeString(other.folder().resolve("forward_noise.csv"), "half");

            assertThatThrownBy(() -> export(TestCase.basin(scratch).study(), out, TableFormat.CSV))
                    .hasMessageContaining("Another command is writing");
            assertThat(partial).hasContent("half");
        }
    }

    @Test
    void unequalProbabilitiesWarnThatCobreIgnoresThem() throws IOException {
        TestCase study = TestCase.basin(scratch);
        assertThat(export(study.study(), out, TableFormat.CSV).notes()).isEmpty();

        study.edit("stages.json", "\"num_scenarios\"", "\"sampling_method\": \"selective\", $0");

        assertThat(export(study.study(), out, TableFormat.CSV).notes())
                .singleElement()
                .asString()
                .contains("Cobre ignores");
    }

    private static ExportResult export(Study study, Path folder, TableFormat format, ExportTable... only) {
        return RunExporter.export(
                new OfflineRun(study, 2), new ExportRequest(folder, format, Set.of(only), List.of(), 2), done -> {});
    }

    private List<String> lines(String table) throws IOException {
        return Files.readAllLines(out.resolve(table + ".csv"));
    }

    private double[] column(String table, int index) throws IOException {
        return lines(table).stream()
                .skip(1)
                .mapToDouble(line -> Double.parseDouble(line.split(",")[index]))
                .toArray();
    }

    private Map<String, String> contents() throws IOException {
        Map<String, String> contents = new TreeMap<>();
        try (Stream<Path> files = Files.list(out)) {
            for (Path file : files.toList()) {
                contents.put(file.getFileName().toString(), Files.readString(file));
            }
        }
        return contents;
    }
}
