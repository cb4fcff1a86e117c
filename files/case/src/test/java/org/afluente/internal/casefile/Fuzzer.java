package org.afluente.internal.casefile;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.afluente.internal.model.InputException;

/**
 * Changes one of some sound files at a time, and reads them again. Files are held as one character to a byte.
 *
 * @param reader gives what was read, in a form that can be compared
 */
public record Fuzzer(List<Path> files, Supplier<?> reader) {
    public static final int TRIALS = Integer.getInteger("afluente.fuzzTrials", 800);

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
    private static final Map<String, UnaryOperator<String>> HARMLESS = Map.of(
            "Windows line ends", text -> text.replaceAll("\r?\n", "\r\n"),
            "old Mac line ends", text -> text.replaceAll("\r?\n", "\r"),
            "no last line end", text -> text.replaceFirst("[\r\n]+\\z", ""),
            "blank lines at both ends", text -> "\n" + text + "\n \n\n",
            "spaces before line ends", text -> text.replaceAll("\r?\n", " $0"));

    /** What an editor or another system does to a text file must change nothing. */
    public void assertHarmlessChangesReadTheSame() throws IOException {
        Object clean = reader.get();
        for (Path file : files) {
            String original = Files.readString(file, ISO_8859_1);
            for (Map.Entry<String, UnaryOperator<String>> change : HARMLESS.entrySet()) {
                Files.writeString(file, change.getValue().apply(original), ISO_8859_1);
                assertThat(reader.get())
                        .as("%s with %s", file.getFileName(), change.getKey())
                        .isEqualTo(clean);
            }
            Files.writeString(file, original, ISO_8859_1);
        }
    }

    /**
     * The sound files must be read. Damage may be accepted or refused, but only with an InputException, and each must
     * happen in a tenth of the trials: a reader that refuses all, or checks nothing, fails.
     */
    public void assertDamageIsReadOrRefused(int trials) throws IOException {
        Object clean = reader.get();
        SplittableRandom random = new SplittableRandom(20);
        int refused = 0;
        for (int trial = 0; trial < trials; trial++) {
            Path file = files.get(random.nextInt(files.size()));
            String original = Files.readString(file, ISO_8859_1);
            String damaged = damage(original, random);
            Files.writeString(file, damaged, ISO_8859_1);
            try {
                assertThat(reader.get()).isNotNull();
            } catch (InputException clear) {
                refused++;
            } catch (RuntimeException crash) {
                throw new AssertionError(file.getFileName() + ":\n" + damaged, crash);
            }
            Files.writeString(file, original, ISO_8859_1);
        }
        assertThat(refused).as("refusals in %d trials", trials).isBetween(trials / 10, trials - trials / 10);
        assertThat(reader.get()).as("the restored files").isEqualTo(clean);
    }

    private static String damage(String text, SplittableRandom random) {
        String token = new String(TOKENS.get(random.nextInt(TOKENS.size())).getBytes(UTF_8), ISO_8859_1);
        // Half of the damage falls near the top, where a table's shape is told.
        int at = random.nextInt(random.nextBoolean() ? text.length() : Math.min(text.length(), 300));
        String flipped = text.substring(0, at) + (char) random.nextInt(256) + text.substring(at + 1);
        Matcher word = WORD.matcher(text);
        return switch (random.nextInt(6)) {
            case 0 -> flipped;
            case 1 -> text.substring(0, at);
            case 2 -> text.substring(0, at) + token + text.substring(at);
            default -> word.find(at) ? text.substring(0, word.start()) + token + text.substring(word.end()) : flipped;
        };
    }
}
