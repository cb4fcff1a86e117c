package org.afluente.internal.casefile;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.afluente.internal.fit.Fit;
import org.afluente.internal.model.Finding;
import org.afluente.internal.model.input.CaseData;
import org.afluente.internal.model.input.RunOptions;
import org.afluente.internal.study.Study;

/** A scratch copy of a case, for a test to edit. */
public record TestCase(Path directory) {
    public static final Path RESOURCES = Path.of(System.getProperty("afluente.root"), "files/case/src/test/resources");
    public static final Path BASIN = Path.of(System.getProperty("afluente.root"), "examples/basin");

    public static TestCase everyFile(Path scratch) {
        return copy(RESOURCES.resolve("every-file"), scratch);
    }

    public static TestCase basin(Path scratch) {
        return copy(BASIN, scratch);
    }

    static TestCase copy(Path source, Path scratch) {
        try (Stream<Path> entries = Files.walk(source)) {
            Path target = Files.createTempDirectory(scratch, "copy").resolve("case");
            for (Path entry : entries.toList()) {
                Files.copy(entry, target.resolve(source.relativize(entry)));
            }
            return new TestCase(target);
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    public TestCase write(String file, String text) throws IOException {
        Files.createDirectories(directory.resolve(file).getParent());
        Files.writeString(directory.resolve(file), text);
        return this;
    }

    public TestCase edit(String file, String regex, String replacement) throws IOException {
        String before = Files.readString(directory.resolve(file));
        String after = before.replaceAll(regex, replacement);
        assertThat(after).as("%s after replacing %s", file, regex).isNotEqualTo(before);
        return write(file, after);
    }

    public TestCase delete(String file) throws IOException {
        Files.delete(directory.resolve(file));
        return this;
    }

    /** Overrides are given as key=value. */
    public CaseData read(String... overrides) {
        Map<String, String> byKey = new LinkedHashMap<>();
        Arrays.stream(overrides).map(pair -> pair.split("=", 2)).forEach(pair -> byKey.put(pair[0], pair[1]));
        return CaseReader.read(directory, byKey);
    }

    public Study study(String... overrides) {
        return Fit.study(read(overrides), RunOptions.NONE, 2);
    }

    public List<String> warnings(String... overrides) {
        return read(overrides).reading().findings().stream()
                .map(Finding::message)
                .toList();
    }
}
