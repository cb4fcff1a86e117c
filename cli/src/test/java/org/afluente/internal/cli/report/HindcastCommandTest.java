package org.afluente.internal.cli.report;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.stream.Stream;
import org.afluente.internal.cli.Main;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HindcastCommandTest {
    private static final Path BASIN = Path.of(System.getProperty("afluente.root"), "examples", "basin");
    private static final String OTHER = "estimation.max_order=0";

    @TempDir
    Path folder;

    private record Result(int code, String out, String err) {
        JsonNode json() throws IOException {
            return new ObjectMapper().readTree(out);
        }
    }

    private static Result hindcast(Object... options) {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        int code = Main.commandLine()
                .setOut(new PrintWriter(out))
                .setErr(new PrintWriter(err))
                .execute(Stream.concat(Stream.of("hindcast", BASIN), Stream.of(options))
                        .map(Object::toString)
                        .toArray(String[]::new));
        return new Result(code, out.toString(), err.toString());
    }

    @Test
    void onlyTheYearsThatTheCaseFitsAreJudged() {
        assertThat(hindcast("--from", 2006, "--set", "estimation.history_years={\"from\":1970,\"to\":2009}")
                        .out())
                .startsWith("Judged 2006 to 2009, with 1 fit");
    }

    @Test
    void theScreenAndTheJsonSetTwoModelsSideBySide() throws IOException {
        Path file = folder.resolve("figures.json");
        Result text = hindcast("--from", 2021, "--against", OTHER, "--out", file);
        JsonNode both = new ObjectMapper().readTree(file.toFile());
        Path page = folder.resolve("hindcast.html");
        JsonNode other = hindcast("--from", 2021, "--set", OTHER, "--json", "--out", page)
                .json();

        assertThat(both.at("/against/leads")).isEqualTo(other.get("leads")).isNotEqualTo(both.get("leads"));
        StringBuilder row = new StringBuilder("3 months");
        for (String key : new String[] {"skill", "coverage_50", "coverage_90", "bias"}) {
            for (JsonNode model : new JsonNode[] {both, other}) {
                row.append(String.format(
                        Locale.ROOT,
                        " %.1f%%",
                        100 * model.at("/leads/1").get(key).doubleValue()));
            }
        }
        assertThat(text.code()).isZero();
        assertThat(text.out().replaceAll(" +", " "))
                .startsWith("Judged 2021 to 2025, with 1 fit")
                .contains(row, OTHER, "Their sum", both.at("/verdict/headline").asText(), "Wrote " + file);
        assertThat(text.err()).contains("past-inflows-unused");
        assertThat(Files.readString(page)).startsWith("<!DOCTYPE html>").contains("Três Quedas");
    }

    @Test
    void badFlagsAreRefusedWithTheirFix() {
        assertThat(hindcast("--from", 2026))
                .returns(2, Result::code)
                .extracting(Result::err)
                .asString()
                .contains("--from: the record ends in 2025", "Give a year from 1971 to 2025.");
        assertThat(hindcast("--against", "estimation.nois=normal").err()).contains("--against", "Did you mean");
    }
}
