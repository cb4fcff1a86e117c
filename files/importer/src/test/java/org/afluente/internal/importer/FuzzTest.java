package org.afluente.internal.importer;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.afluente.internal.casefile.TestCase;
import org.afluente.internal.importer.meaning.RecordHints;
import org.afluente.internal.model.InputException;
import org.afluente.internal.model.law.NoiseLaw;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Damaged input may be accepted or refused, but with no exception other than InputException. */
class FuzzTest {
    private static final int TRIALS = Integer.getInteger("afluente.fuzzTrials", 800);
    private static final List<String> TOKENS = List.of(
            "",
            "\"",
            ",",
            ";",
            "\n",
            "\0",
            "{",
            "]",
            "{}",
            "[]",
            "[null]",
            "null",
            "true",
            "\"x\"",
            "-1",
            "0",
            "1",
            "5",
            "13",
            "1.234",
            "1,234",
            "1e308",
            "1e-320",
            "NaN",
            "2147483647",
            "-2147483648",
            "99999999999999999999",
            "9999-12-31",
            "0001-01-01",
            "31/02/2020",
            "é",
            "\uFEFF");
    private static final Pattern WORD = Pattern.compile("\"[^\"]*\"|[-\\w.]+");

    @TempDir
    Path scratch;

    private int cases;

    @Test
    void cases() throws IOException {
        TestCase study = TestCase.everyFile(scratch);
        List<Path> files;
        try (Stream<Path> entries = Files.walk(study.directory())) {
            files = entries.filter(Files::isRegularFile).sorted().toList();
        }
        fuzz(files, TRIALS, study::study);
    }

    @Test
    void records() throws IOException {
        Path wide = Files.writeString(
                scratch.resolve("wide.csv"),
                lines(
                        "date;A (1);B (2)",
                        40,
                        row -> "01/" + (row % 12 + 1) + "/" + (2000 + row / 12) + ";" + row * 7 % 11 + ",5;"
                                + row * 5 % 13));
        Path years = Files.writeString(
                scratch.resolve("years.csv"),
                lines(
                        "plant,year,1,2,3,4,5,6,7,8,9,10,11,12",
                        5,
                        row -> "A," + (2000 + row) + ("," + row * row).repeat(12)));
        Path binary = Files.write(scratch.resolve("vazoes.dat"), new byte[320 * 4 * 36]);
        for (Path record : List.of(wide, years, binary)) {
            fuzz(List.of(record), TRIALS / 10, () -> init(record, RecordHints.NONE));
        }
    }

    @Test
    void agenciesRecords() throws IOException {
        RecordHints hints = new RecordHints(List.of(), List.of(), null, null, List.of(), 0, RecordHints.YearName.START);
        try (Stream<Path> samples = Files.list(Path.of("src/test/resources/records"))) {
            for (Path sample : samples.filter(path -> path.toString().matches(".*(csv|txt|dat)"))
                    .sorted()
                    .toList()) {
                // A short file has most of its damage in the heading, where its shape is told.
                List<String> lines = Files.readAllLines(sample, StandardCharsets.ISO_8859_1);
                Path record = Files.write(
                        scratch.resolve(sample.getFileName()),
                        lines.subList(0, Math.min(8, lines.size())),
                        StandardCharsets.ISO_8859_1);
                boolean waterYears = lines.get(0).matches("CENTRAL.*|Year,Oct.*");
                fuzz(List.of(record), TRIALS / 10, () -> init(record, waterYears ? hints : RecordHints.NONE));
            }
        }
    }

    private void init(Path record, RecordHints hints) {
        CaseInitializer.create(
                new InitRequest(
                        scratch.resolve("case" + ++cases),
                        List.of(record),
                        hints,
                        new InitRequest.StudySize(2, 2, 1, 1),
                        new InitRequest.Selection(List.of(), 1, 9000),
                        new InitRequest.NewaveHints(null, 0),
                        new InitRequest.StudyForm(StudyCycle.MONTHLY, null, NoiseLaw.NORMAL)),
                1);
    }

    private static String lines(String header, int count, IntFunction<String> row) {
        return IntStream.range(0, count).mapToObj(row).collect(Collectors.joining("\n", header + "\n", "\n"));
    }

    private static void fuzz(List<Path> files, int trials, Runnable reader) throws IOException {
        SplittableRandom random = new SplittableRandom(20);
        int refused = 0;
        for (int trial = 0; trial < trials; trial++) {
            Path file = files.get(random.nextInt(files.size()));
            byte[] original = Files.readAllBytes(file);
            byte[] damaged = damage(original, random);
            Files.write(file, damaged);
            try {
                reader.run();
            } catch (InputException clear) {
                refused++;
            } catch (RuntimeException crash) {
                throw new AssertionError(
                        file.getFileName() + ":\n" + new String(damaged, StandardCharsets.UTF_8), crash);
            }
            Files.write(file, original);
        }
        assertThat(refused).isPositive();
    }

    private static byte[] damage(byte[] original, SplittableRandom random) {
        String text = new String(original, StandardCharsets.UTF_8);
        String token = TOKENS.get(random.nextInt(TOKENS.size()));
        int at = random.nextInt(text.length());
        Matcher word = WORD.matcher(text);
        byte[] flipped = original.clone();
        flipped[random.nextInt(flipped.length)] = (byte) random.nextInt();
        return switch (random.nextInt(6)) {
            case 0 -> flipped;
            case 1 -> Arrays.copyOf(original, at);
            case 2 -> (text.substring(0, at) + token + text.substring(at)).getBytes(StandardCharsets.UTF_8);
            default ->
                word.find(at)
                        ? (text.substring(0, word.start()) + token + text.substring(word.end()))
                                .getBytes(StandardCharsets.UTF_8)
                        : flipped;
        };
    }
}
