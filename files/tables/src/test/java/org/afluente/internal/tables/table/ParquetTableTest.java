package org.afluente.internal.tables.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.afluente.internal.model.InputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The fixtures come from the tools that they are named after; src/test/python holds their script. */
class ParquetTableTest {
    private static final Path FIXTURES = Path.of("src/test/resources/parquet");

    static List<Path> fixtures() throws IOException {
        try (Stream<Path> files = Files.list(FIXTURES)) {
            return files.map(Path::getFileName).sorted().toList();
        }
    }

    @ParameterizedTest
    @MethodSource("fixtures")
    void everyWriterGivesTheSameRows(Path name) {
        List<String> expected = new ArrayList<>();
        for (int hydro = 1; hydro <= 2; hydro++) {
            for (int month = 0; month < 14; month++) {
                expected.add(hydro + " " + LocalDate.of(1931, 12, 1).plusMonths(month) + " "
                        + (100 * hydro - 12.25 * month));
            }
        }
        assertThat(rows(FIXTURES.resolve(name))).containsExactlyInAnyOrderElementsOf(expected);
    }

    @Test
    void aNullIsNeverZero() {
        assertThatThrownBy(() -> rows(Path.of("src/test/resources/null-in-row-4.parquet")))
                .hasMessageContaining("row 4, column value_m3s: the value is missing");
    }

    @Test
    void aColumnStaysInStepOverRowsThatDoNotReadIt() {
        try (Table table = Tables.open(Path.of("src/test/resources/null-in-row-4.parquet"), "t", "hydro_id")) {
            for (int row = 0; row < 6; row++) {
                table.next();
            }
            assertThat(table.number(table.require("value_m3s"))).isEqualTo(75.5);
        }
    }

    @Test
    void aPlainNumberIsNotTakenForACountOfDays() {
        try (Table table = Tables.open(FIXTURES.resolve("polars-zstd.parquet"), "t", "hydro_id")) {
            table.next();
            assertThatThrownBy(() -> table.day(table.require("value_m3s")))
                    .hasMessageContaining("200 is a plain number");
        }
    }

    @Test
    void aFileCutShortIsNamed(@TempDir Path scratch) throws IOException {
        byte[] whole = Files.readAllBytes(FIXTURES.resolve("polars-zstd.parquet"));
        Path cut = Files.write(scratch.resolve("cut.parquet"), Arrays.copyOf(whole, whole.length / 2));

        assertThatThrownBy(() -> rows(cut)).isInstanceOf(InputException.class).hasMessageContaining("cut short");
    }

    @Test
    void damagedFilesAreReadOrRefusedButNeverCrash(@TempDir Path scratch) throws IOException {
        SplittableRandom random = new SplittableRandom(6);
        int refused = 0;
        try (Stream<Path> files = Files.walk(FIXTURES)) {
            for (Path fixture : files.filter(Files::isRegularFile)
                    .filter(file -> file.toString().endsWith(".parquet"))
                    .sorted()
                    .toList()) {
                for (int trial = 0; trial < 80; trial++) {
                    byte[] bytes = Files.readAllBytes(fixture);
                    for (int flips = random.nextInt(1, 4); flips > 0; flips--) {
                        bytes[random.nextInt(Math.min(bytes.length, trial % 2 == 0 ? 600 : bytes.length))] =
                                (byte) random.nextInt();
                    }
                    try {
                        rows(Files.write(scratch.resolve("fuzz.parquet"), bytes));
                    } catch (InputException clear) {
                        refused++;
                    }
                }
            }
        }
        assertThat(refused).isGreaterThan(300);
    }

    private static List<String> rows(Path path) {
        List<String> rows = new ArrayList<>();
        try (Table table = Tables.open(path, "t", "hydro_id")) {
            int hydro = table.require("hydro_id");
            int date = table.require("date");
            int value = table.require("value_m3s");
            while (table.next()) {
                rows.add(
                        table.integer(hydro) + " " + LocalDate.ofEpochDay(table.day(date)) + " " + table.number(value));
            }
        }
        return rows;
    }
}
