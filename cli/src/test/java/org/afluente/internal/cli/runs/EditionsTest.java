package org.afluente.internal.cli.runs;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Editions of the example, from files and from Kafka. */
class EditionsTest {
    private static final String HEADER = "hydro_id,date,value_m3s\n";
    private static final String JANUARY = "1,2026-01-01,250\n2,2026-01-01,600\n3,2026-01-01,150\n4,2026-01-01,520\n";
    /** A run that is small, and needs no topology. */
    private static final List<Object> BASIN =
            List.of(Shell.BASIN, "--set", "simulation.enabled=false", "--set", "training.forward_passes=1");

    @TempDir
    private Path folder;

    private Shell shell;

    @BeforeEach
    void open() {
        shell = new Shell(folder.resolve("data"));
    }

    private Path file(String text) throws IOException {
        return Files.writeString(Files.createTempFile(folder, "flows", ".csv"), text);
    }

    private static JsonNode check(Object... flags) {
        return Shell.alone("check", BASIN, List.of(flags), "--json").json();
    }

    private JsonNode roll(Object... flags) {
        return shell.onCluster("roll", BASIN, List.of(flags), "--json").json();
    }

    private void send(String rows, Object... flags) throws IOException {
        shell.onCluster("send", "basin", file(HEADER + rows), List.of(flags)).succeeded();
    }

    private List<String> runs() {
        return shell.onCluster("runs", "--json").json().findValuesAsText("run");
    }

    @Test
    void commandSaysWhatClosedWhatWasEstimatedAndWhatWasNotUsed() throws IOException {
        Path flows = file(HEADER + JANUARY + "1,2026-02-01,260\n2,2026-03-01,610\n");

        Shell.Outcome text = Shell.alone("check", BASIN, "--measured", flows, "--through", "2026-02-28")
                .succeeded();
        JsonNode edition = check("--measured", flows, "--through", "2026-02-28").get("edition");

        assertThat(text.out())
                .contains("2 stages, from 2026-01-01 through 2026-02-28", "hydro 3 (Três Quedas) from 2026-02-01: ")
                .contains(
                        "1 row in stages that are not closed: " + flows + ", row 7",
                        "for hydros 1, 3, 4",
                        "24, from 2026-03-01 to 2028-03-01");
        assertThat(edition.get("estimated")).hasToString("[2,3,4]");
        assertThat(edition.get("closed")).hasToString("[\"2026-01-01\",\"2026-02-01\"]");
        assertThat(check().has("edition")).isFalse();
    }

    @Test
    void namesDatesAndDaysAreWaysToWriteOneMonth() throws IOException {
        String days = IntStream.rangeClosed(1, 31)
                .mapToObj(day -> JANUARY.replace("01-01", "01-%02d".formatted(day)))
                .collect(Collectors.joining());
        String typed = """
                Hydro id;Start date;End date;Value (m³/s)\r
                alto da serra;01/01/2026;01/02/2026;250,0\r
                Pedra Branca;01/01/2026;01/02/2026;600,0\r
                TRES QUEDAS;01/01/2026;01/02/2026;150,0\r
                4;01/01/2026;31/01/2026;1,0\r
                """;

        JsonNode run = check("--measured", file(HEADER + JANUARY)).get("run");

        assertThat(run).isNotEqualTo(check().get("run"));
        assertThat(check("--measured", file(HEADER + days), "--period", "day").get("run"))
                .isEqualTo(run);
        assertThat(check("--measured", file(typed), "--measured", file(HEADER + "4,2026-01-01,520\n"))
                        .get("run"))
                .isEqualTo(run);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            9,2026-02-01,250           | the study has no hydro "9"
            Pedra Blanca,2026-02-01,25 | Did you mean "Pedra Branca"?
            1,2026-02-02,250           | --period
            1,2026-02-01,NaN           | the value is missing
            1,2026-02-01,-9999         | marks a gap
            1,2026-02-01,-250          | --confirm
            1,2026-02-01,250000        | past the bound of 40
            1,2027-03-01,250           | over a year past the first open stage, which starts on 2026-02-01
            """)
    void badRowIsAnErrorWithItsRow(String row, String cause) throws IOException {
        Path flows = file(HEADER + JANUARY + row + "\n");

        Shell.Outcome outcome = Shell.alone("check", BASIN, "--measured", flows);

        assertThat(outcome.exitCode()).isEqualTo(2);
        assertThat(outcome.err()).startsWith("error: " + flows + ", row 6").contains(cause);
    }

    @Test
    void lastDayGivenForTheEndIsWarnedOfAndSoIsAStageThatNobodyHas() throws IOException {
        Path flows = file("hydro_id,start_date,end_date,value_m3s\n1,2026-01-01,2026-01-31,250\n");

        assertThat(Shell.alone("check", BASIN, "--measured", flows, "--through", "2026-02-28")
                        .succeeded()
                        .err())
                .contains(
                        "row 2: the value of hydro 1 from 2026-01-01 leaves out 2026-01-31",
                        "no hydro has 2 closed stages, the last from 2026-02-01");
    }

    @Test
    void editionCarriesTheWarningOnASlipUntilTheNextStageCloses() throws IOException {
        roll();
        send(JANUARY.replace("250", "0.25"));
        JsonNode slipped = roll();
        String listed = shell.onCluster("editions").succeeded().err();
        send(JANUARY.replace("2026-01", "2026-02"));

        assertThat(slipped.get("warnings").findValuesAsText("code")).contains("low-measurement");
        assertThat(listed).contains("basin: hydro 1 (Alto da Serra): 0.2500 m3/s from 2026-01-01 is under a tenth");
        assertThat(roll().get("warnings").findValuesAsText("code")).doesNotContain("low-measurement");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            b,9,2026-01-01,2026-02-01,250 | the study has no hydro "9"
            b,2,2026-01-01,2026-02-01,600 | member 'b' has hydro 2 in the stage from 2026-01-01, and member 'a' does not
            b,1,2026-02-01,2026-02-15,250 | covers only part of the stage from 2026-02-01
            b,1,2026-01-01,2026-02-01,251 | has another value in
             ,1,2026-02-01,2026-03-01,250 | the member is missing
            b,1,2026-02-01,2026-03-01,    | from every member
            """)
    void badRowOfAForecastIsAnErrorWithItsRow(String row, String cause) throws IOException {
        Path forecast = file("member,hydro_id,start_date,end_date,value_m3s\na,1,2026-01-01,2026-02-01,200\n"
                + "b,1,2026-01-01,2026-02-01,250\n" + row + "\n");

        Shell.Outcome outcome = Shell.alone("check", BASIN, "--forecast", forecast);

        assertThat(outcome.exitCode()).isEqualTo(2);
        assertThat(outcome.err()).startsWith("error: " + forecast + ", row 4").contains(cause);
    }

    @Test
    void ensembleIsNotTakenForMeasurements() throws IOException {
        Path ensemble = file("member," + HEADER + "dry,1,2026-01-01,200\nwet,1,2026-01-01,300\n");

        Shell.Outcome outcome = shell.onCluster("send", "basin", ensemble, "--period", "month");

        assertThat(outcome.exitCode()).isEqualTo(2);
        assertThat(outcome.err()).contains("it is an ensemble", "Give it with --forecast");
    }

    @Test
    void rollerGivesTheRunOfAForecastsFileWhichVerifiesAndIsExportedWithItsShifts() throws IOException {
        Path forecast = file(HEADER + "Pedra Branca,2026-01-01,400\n2,2026-02-01,450\n");
        List<Object> flags = List.of("--forecast", forecast, "--forecast-spread", 0.5);
        JsonNode own = roll("--forecast-spread", 0.5);
        Shell.Outcome partial =
                shell.onCluster("send", "basin", file(HEADER + "2,2026-01-01,400\n"), "--forecast", "--period", "week");
        shell.onCluster("send", "basin", forecast, "--forecast").succeeded();
        Shell.Outcome stale = shell.onCluster("send", "basin", file(HEADER + "2,2025-01-01,400\n"), "--forecast");
        JsonNode rolled = roll("--forecast-spread", 0.5);
        JsonNode checked = check(flags.toArray());

        assertThat(partial.err())
                .contains("row 2: the value of hydro 2 from 2026-01-01 through 2026-01-07 covers only part");
        assertThat(stale.err()).contains("row 2: neither this nor any other value lies in the study's stages");
        assertThat(rolled.get("run")).isEqualTo(checked.get("run")).isNotEqualTo(own.get("run"));
        assertThat(rolled.get("forecast"))
                .isEqualTo(checked.at("/edition/forecast"))
                .hasToString("{\"members\":1,\"hydros\":[2],\"through\":\"2026-02-28\"}");
        shell.onCluster("verify", BASIN, flags).succeeded();
        shell.onCluster("export", "--out", folder.resolve("kafka")).succeeded();
        Shell.alone("generate", BASIN, flags, "--out", folder.resolve("files")).succeeded();
        assertThat(folder.resolve("kafka/manifest.json"))
                .hasSameBinaryContentAs(folder.resolve("files/manifest.json"))
                .content()
                .contains("noise_shifts");
        shell.onCluster("send", "basin", "--withdraw-forecast").succeeded();
        assertThat(roll("--forecast-spread", 0.5).get("run")).isEqualTo(own.get("run"));
    }

    @Test
    void reportHasTheForecastInsideItsFanAndDoesNotBlameTheTree() throws IOException {
        String dry = IntStream.range(0, 24)
                .mapToObj(month -> "2," + LocalDate.of(2026, 1, 1).plusMonths(month) + ",150\n")
                .collect(Collectors.joining());

        JsonNode figures = Shell.alone("report", BASIN, "--forecast", file(HEADER + dry), "--json")
                .json();

        assertThat(figures.at("/plants/1/series/forecast/mean/5").asDouble()).isEqualTo(150);
        assertThat(figures.at("/plants/1/series/fan/p95/5").asDouble()).isEqualTo(150);
        assertThat(figures.at("/plants/0/series/forecast").isNull()).isTrue();
        assertThat(figures.get("verdict").findValuesAsText("check")).doesNotContain("tree");
    }

    @Test
    void confirmedFloodGetsInWithAWarning() throws IOException {
        Shell.Outcome outcome =
                Shell.alone("check", BASIN, "--measured", file(HEADER + JANUARY.replace("250", "9000")), "--confirm");

        assertThat(outcome.succeeded().err())
                .contains("hydro 1 (Alto da Serra): 9000 m3/s from 2026-01-01 has a noise of");
    }

    @Test
    void generateAndReportWorkOnTheEdition() throws IOException {
        Path flows = file(HEADER + JANUARY);
        Path out = folder.resolve("out");

        JsonNode generated = Shell.alone(
                        "generate",
                        BASIN,
                        "--measured",
                        flows,
                        "--horizon",
                        "fixed",
                        "--out",
                        out,
                        "--format",
                        "csv",
                        "--json")
                .json();
        JsonNode figures =
                Shell.alone("report", BASIN, "--measured", flows, "--json").json();

        assertThat(generated.get("run"))
                .isEqualTo(check("--measured", flows, "--horizon", "fixed").get("run"));
        assertThat(Files.readAllLines(out.resolve("inflow_seasonal_stats.csv")))
                .hasSize(1 + 4 * 23)
                .element(1)
                .asString()
                .startsWith("1,1,");
        assertThat(figures.toString()).contains("2028-01-01").doesNotContain("2026-01-01");
    }

    @Test
    void rollerGivesTheRunsOfTheFilesAndKeepsTheNewest() throws IOException {
        JsonNode first = roll();
        // Hydro by hydro and newest first, so most rows come while they are over a year ahead.
        StringBuilder months = new StringBuilder();
        for (String hydro : List.of("Foz do Vento,%s,52%d", "3,%s,15%d", "2,%s,60%d", "1,%s,25%d")) {
            IntStream.range(0, 26)
                    .forEach(back -> months.append(
                                    hydro.formatted(LocalDate.of(2028, 2, 1).minusMonths(back), back % 10))
                            .append('\n'));
        }
        Path flows = file(HEADER + months);
        send(months.toString());
        send(months.toString());
        JsonNode moved = roll("--keep", "2");
        send("2,2028-02-01,650\n3,2028-02-01,140\n");
        JsonNode corrected = roll("--keep", "2");
        send(months.toString());
        JsonNode takenBack = roll("--keep", "1");

        assertThat(first.get("run")).isEqualTo(check().get("run"));
        assertThat(first.get("parent").isNull()).isTrue();
        assertThat(moved.get("run"))
                .isEqualTo(check("--measured", flows).get("run"))
                .isEqualTo(takenBack.get("run"));
        assertThat(corrected.get("corrected")).hasToString("[2,3]");
        assertThat(takenBack.get("parent")).isEqualTo(corrected.get("run"));
        assertThat(roll("--keep", "1")).isEqualTo(takenBack);
        assertThat(shell.onCluster("editions", "basin", "--json").json())
                .extracting(row -> row.get("start_date").asText() + " " + row.get("revision") + " "
                        + row.get("status").asText())
                .containsExactly(
                        "2028-03-01 2 complete",
                        "2028-03-01 1 deleted",
                        "2028-03-01 0 complete",
                        "2026-01-01 0 deleted");
        assertThat(runs()).containsExactly(moved.get("run").asText());
        shell.onCluster("verify", BASIN, "--measured", flows).succeeded();
    }

    @Test
    void editionWhoseRunIsNotWholeSaysSo() {
        shell.onCluster("delete", roll().get("run").asText(), "--yes").succeeded();
        shell.onCluster("publish", BASIN, "--shard", "1/2").succeeded();

        assertThat(shell.onCluster("editions", "--json").json().findValuesAsText("status"))
                .containsExactly("incomplete");
    }

    @Test
    void keepSparesARunThatNoRollerPublished() throws IOException {
        String byHand =
                shell.onCluster("publish", BASIN, "--json").json().get("run").asText();
        roll("--keep", "1");
        send(JANUARY);
        String second = roll("--keep", "1").get("run").asText();

        assertThat(runs()).containsExactlyInAnyOrder(byHand, second);
    }

    @Test
    void rollerWithAnotherCaseIsRefusedUnlessItReplacesTheFirst() throws IOException {
        roll();
        send(JANUARY);
        roll();

        Shell.Outcome refused = shell.onCluster("roll", BASIN, "--set", "training.tree_seed=1");
        JsonNode replaced = roll("--set", "training.tree_seed=1", "--replace");

        assertThat(refused.exitCode()).isEqualTo(2);
        assertThat(refused.err()).contains("other files or flags", "--replace");
        assertThat(replaced.get("changes")).hasToString("[\"case\"]");
        assertThat(replaced.get("run"))
                .isEqualTo(check("--set", "training.tree_seed=1", "--measured", file(HEADER + JANUARY))
                        .get("run"));
    }

    @Test
    void fixedHorizonThatIsUsedUpEndsTheRollerWithSuccess() throws IOException {
        roll("--horizon", "fixed");
        send(
                IntStream.range(0, 24)
                        .mapToObj(month -> JANUARY.replace(
                                "2026-01-01",
                                LocalDate.of(2026, 1, 1).plusMonths(month).toString()))
                        .collect(Collectors.joining()),
                "--period",
                "month");

        assertThat(shell.onCluster("roll", BASIN, "--horizon", "fixed", "--follow")
                        .succeeded()
                        .out())
                .contains("No stage of basin remains", "2027-12-31");
        assertThat(shell.onCluster("editions", "--json").json().at("/0/awaited"))
                .isEmpty();
    }

    @Test
    void sendWithoutARollerTakesOnlyIdsAndWholeDates() throws IOException {
        Shell.Outcome named =
                shell.onCluster("send", "basin", file(HEADER + "Pedra Branca,2026-01-01,600\n"), "--period", "month");
        Shell.Outcome dated = shell.onCluster("send", "basin", file(HEADER + JANUARY));
        Shell.Outcome whole = shell.onCluster(
                "send", "basin", file("hydro_id,start_date,end_date,value_m3s\n1,2026-01-01,2026-01-08,250\n"));

        assertThat(named.err()).contains("row 2", "start the roller first");
        assertThat(dated.err()).contains("row 2", "--period");
        assertThat(whole.succeeded().err()).contains("no roller has published the study basin");
        assertThat(shell.onCluster("replay", "--topic", "measurements").lines())
                .singleElement()
                .satisfies(line -> assertThat(line.at("/key/end_date").asText()).isEqualTo("2026-01-08"));
    }

    @Test
    void flagsOfARollerNeedOne() {
        assertThat(Shell.alone("serve", "--keep", "3").err()).contains("--keep", "Add --roll CASE");
        assertThat(Shell.alone("roll", BASIN, "--keep", "0").err()).contains("would delete the newest");
    }
}
