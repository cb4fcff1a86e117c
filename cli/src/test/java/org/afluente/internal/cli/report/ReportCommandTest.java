package org.afluente.internal.cli.report;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.afluente.internal.cli.Main;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ReportCommandTest {
    @TempDir
    Path folder;

    private Path basin;
    private final StringWriter out = new StringWriter();
    private final StringWriter err = new StringWriter();

    @BeforeEach
    void copyTheExample() throws IOException {
        Path example = Path.of(System.getProperty("afluente.root"), "examples", "basin");
        basin = folder.resolve("basin");
        try (Stream<Path> files = Files.walk(example)) {
            for (Path file : files.toList()) {
                Files.copy(file, basin.resolve(example.relativize(file)));
            }
        }
    }

    private int report(Object... options) {
        String[] arguments = Stream.concat(Stream.of("report", basin), Stream.of(options))
                .map(Object::toString)
                .toArray(String[]::new);
        return Main.commandLine()
                .setOut(new PrintWriter(out))
                .setErr(new PrintWriter(err))
                .execute(arguments);
    }

    @Test
    void writesThePageWholeAndPrintsTheVerdict() throws IOException {
        Path page = folder.resolve("new/report.html");

        assertThat(report("--out", page)).isZero();

        assertThat(out.toString())
                .startsWith("The scenarios agree with the record.")
                .contains("Wrote " + page, "more skewed than the model at 1 of 4 plants: Foz do Vento.");
        assertThat(Files.readString(page))
                .startsWith("<!DOCTYPE html>")
                .contains("Três Quedas", "Apache ECharts")
                .endsWith("</html>\n");
        assertThat(page.getParent().toFile().list()).containsExactly("report.html");
    }

    @Test
    void jsonFollowsOverridesAndReplacesAnEarlierReport() throws IOException {
        Path file = basin.resolve("report.json");
        assertThat(report("--out", file)).isZero();
        out.getBuffer().setLength(0);

        assertThat(report("--out", file, "--json", "--set", "estimation.max_order=0"))
                .isZero();

        JsonNode figures = new ObjectMapper().readTree(out.toString());
        assertThat(new ObjectMapper().readTree(file.toFile())).isEqualTo(figures);
        assertThat(figures.at("/verdict/status").asText()).isEqualTo("look");
        assertThat(figures.at("/verdict/plants/0/concerns/0/check").asText()).isEqualTo("persistence");
    }

    @Test
    void theOtherModelIsTheOneThatSetWouldGive() throws IOException {
        String law = "estimation.noise=multiplicative";
        assertThat(report("--json", "--set", "estimation.max_order=1", "--set", law))
                .isZero();
        JsonNode alone = new ObjectMapper().readTree(out.toString());
        out.getBuffer().setLength(0);
        Path file = folder.resolve("both.json");

        assertThat(report("--out", file, "--set", "estimation.max_order=1", "--against", law))
                .isZero();

        JsonNode both = new ObjectMapper().readTree(file.toFile());
        assertThat(both.at("/against/scores")).isEqualTo(alone.get("scores")).isNotEqualTo(both.get("scores"));
        assertThat(both.at("/against/plants/2")).isEqualTo(alone.at("/plants/2/series/statistics"));
        assertThat(out.toString())
                .contains(
                        "--set estimation.noise=calibrated",
                        "This model:  PAR(p), normal noise (estimation.max_order=1)",
                        "Against:     PAR(p), multiplicative noise (estimation.max_order=1, " + law + ")")
                .containsPattern(
                        "Error of skewness +" + both.at("/scores/3/text").asText() + " +"
                                + alone.at("/scores/3/text").asText() + " +0.00  Against");
        assertThat(both.at("/study/settings").toString()).isEqualTo("[\"estimation.max_order=1\"]");
        assertThat(both.at("/against/label")).isEqualTo(alone.at("/study/label"));
        assertThat(both.at("/against/better/3").asText()).isEqualTo("against");
    }

    @Test
    void aBadValueToCompareWithNamesItsOwnFlag() {
        assertThat(report("--json", "--set", "estimation.max_order=1", "--against", "estimation.max_order=many"))
                .isEqualTo(2);
        assertThat(err.toString()).startsWith("error: --against estimation.max_order: ");
    }

    @Test
    void aMistypedKeyIsNotComparedWithItself() {
        assertThat(report("--json", "--against", "estimation.nois=multiplicative"))
                .isEqualTo(2);
        assertThat(err.toString()).contains("--against: ", "Did you mean \"estimation.noise\"?");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "config.json",
                "system/../stages.json",
                "none/../stages.json",
                "scenarios/inflow_history.csv",
                "penalties.json"
            })
    void aFileOfTheCaseIsNeverOverwritten(String name) throws IOException {
        Files.writeString(basin.resolve("penalties.json"), "{}");
        byte[] before = Files.readAllBytes(basin.resolve(name).normalize());

        assertThat(report("--out", basin.resolve(name))).isEqualTo(2);

        assertThat(err.toString()).contains("belongs to the case");
        assertThat(basin.resolve(name).normalize()).hasBinaryContent(before);
    }

    @Test
    void linksDoNotHideAnInput() throws IOException {
        Path toInput = Files.createSymbolicLink(folder.resolve("report.html"), basin.resolve("config.json"));
        Path outside = Files.move(basin.resolve("stages.json"), folder.resolve("shared-stages.json"));
        Files.createSymbolicLink(basin.resolve("stages.json"), outside);

        assertThat(report("--out", toInput)).isEqualTo(2);
        assertThat(report("--out", outside)).isEqualTo(2);
    }

    @Test
    void aReportNeverBecomesAnInput() {
        assertThat(report("--out", basin.resolve("scenarios/correlation.json"))).isEqualTo(2);
        assertThat(basin.resolve("scenarios/correlation.json")).doesNotExist();
    }

    @Test
    void aBadCaseLeavesTheEarlierPage() throws IOException {
        Path page = Files.writeString(folder.resolve("report.html"), "earlier");
        Files.writeString(basin.resolve("stages.json"), "{");

        assertThat(report("--out", page)).isEqualTo(2);
        assertThat(page).hasContent("earlier");
    }

    @Test
    void aPageIsNotWrittenUnderTheNameOfAPdf() {
        assertThat(report("--out", folder.resolve("x.PDF"))).isEqualTo(2);
        assertThat(err.toString()).contains("a .PDF file cannot be written", "print it");
        assertThat(folder.resolve("x.PDF")).doesNotExist();
    }

    @Test
    void aMissingOrUnusableOutputIsExplained() {
        assertThat(report()).isEqualTo(2);
        assertThat(report("--out", folder)).isEqualTo(2);
        assertThat(report("--out", basin.resolve("README.md/report.html"))).isEqualTo(2);
        assertThat(err.toString())
                .contains("Give --out report.html", "is a folder", "is a file, not a folder")
                .doesNotContain("Exception");
    }
}
