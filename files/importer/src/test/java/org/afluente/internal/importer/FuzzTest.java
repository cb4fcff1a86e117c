package org.afluente.internal.importer;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.afluente.internal.casefile.Fuzzer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Sound records are read, harmless changes change nothing, and damage is read or refused: see {@link Fuzzer}. */
class FuzzTest {
    private static final int TRIALS = Fuzzer.TRIALS / 10;
    private static final Map<String, String> FLAGS = Map.of(
            "shift-jis.csv", "--encoding Shift_JIS",
            "ons-ena.csv", "--columns ena_bruta_regiao_mwmed --unit keep",
            "year-oct-sep.csv", "--year-named-by end",
            "year-abr-mar.csv", "--year-named-by start",
            "year-48-weeks.csv", "--year-named-by start");

    @TempDir
    Path scratch;

    private int cases;

    @Test
    void aDamagedTableOfPlantsGivesACaseOrIsRefused() throws IOException {
        Fuzzer wide = makingCases(table(
                "date;A (1);B (2)",
                48,
                row -> "01/" + (row % 12 + 1) + "/" + (2000 + row / 12) + ";" + row * 7 % 11 + ",5;" + row * 5 % 13));
        wide.assertHarmlessChangesReadTheSame();
        wide.assertDamageIsReadOrRefused(TRIALS);
    }

    @Test
    void aDamagedTableOfYearsGivesACaseOrIsRefused() throws IOException {
        Fuzzer years = makingCases(table(
                "plant,year,1,2,3,4,5,6,7,8,9,10,11,12", 5, row -> "A," + (2000 + row) + ("," + row * row).repeat(12)));
        years.assertHarmlessChangesReadTheSame();
        years.assertDamageIsReadOrRefused(TRIALS);
    }

    @Test
    void aDamagedNewaveRecordGivesACaseOrIsRefused() throws IOException {
        ByteBuffer flows = ByteBuffer.allocate(320 * 4 * 36).order(ByteOrder.LITTLE_ENDIAN);
        for (int month = 0; month < 36; month++) {
            flows.putInt(320 * 4 * month, 1 + month * 7 % 11);
        }
        makingCases(Files.write(scratch.resolve("vazoes.dat"), flows.array())).assertDamageIsReadOrRefused(TRIALS);
    }

    @ParameterizedTest
    @MethodSource("samples")
    void aDamagedSampleIsReadOrRefused(Path sample) throws IOException {
        String name = sample.getFileName().toString();
        List<String> lines = Files.readAllLines(sample, ISO_8859_1);
        // Weeks are told only from a whole year of them.
        int kept = Math.min(lines.size(), name.contains("week") ? 60 : 16);
        Path record = Files.write(scratch.resolve(name), lines.subList(0, kept), ISO_8859_1);
        Fuzzer start = new Fuzzer(
                List.of(record),
                () -> TestRecord.read(FLAGS.getOrDefault(name, ""), record).plants().stream()
                        .map(plant -> List.of(
                                plant.id(), plant.name(), plant.firstPeriod(), Arrays.toString(plant.flowsM3s())))
                        .toList());

        start.assertHarmlessChangesReadTheSame();
        start.assertDamageIsReadOrRefused(TRIALS);
    }

    static List<Path> samples() throws IOException {
        try (Stream<Path> samples = Files.list(Path.of("src/test/resources/records"))) {
            return samples.sorted().toList();
        }
    }

    private Fuzzer makingCases(Path record) {
        return new Fuzzer(List.of(record), () -> {
            Path folder = scratch.resolve(++cases + "/case");
            return CaseInitializer.create(TestRecord.request(folder, "", record), 1)
                    .study()
                    .id();
        });
    }

    private Path table(String header, int rows, IntFunction<String> row) throws IOException {
        return Files.writeString(
                scratch.resolve("record.csv"),
                IntStream.range(0, rows).mapToObj(row).collect(Collectors.joining("\n", header + "\n", "\n")));
    }
}
