package org.afluente.internal.cli.files;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.afluente.internal.casefile.CaseReader;
import org.afluente.internal.cli.Terminal;
import org.afluente.internal.fit.Prepared;
import org.afluente.internal.model.input.CaseData;
import org.afluente.internal.model.input.RunOptions;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** The case that a command works on. */
public sealed class CaseSource permits CaseOptions {

    @Parameters(index = "0", paramLabel = "CASE", description = "The case folder, which holds config.json.")
    private Path directory;

    @Mixin
    private SetFlag set = new SetFlag();

    @Mixin
    private ThreadsFlag threads = new ThreadsFlag();

    @Mixin
    private EditionFlags edition = new EditionFlags();

    private List<Path> inputs = List.of();

    public Path directory() {
        return directory;
    }

    public int threads() {
        return threads.count();
    }

    public CaseData read() {
        CaseData data = CaseReader.read(directory, set.overrides(), edition.files());
        inputs = Stream.concat(
                        data.reading().fileNames().values().stream().map(directory::resolve), edition.files().stream())
                .toList();
        return data;
    }

    /** The same case with further overrides, which win over those of {@code --set}. */
    public CaseData readWith(String flag, Map<String, String> further) {
        return CaseReader.read(directory, set.overrides().and(flag, further), edition.files());
    }

    /** The study of a case that was read, or the edition of it that the flags ask for. */
    public Prepared prepare(CaseData data, RunOptions options) {
        return edition.prepare(data, options, threads());
    }

    /** Of the last study that was prepared, if it is an edition. */
    public void describeEdition(Terminal terminal) {
        edition.summary().ifPresent(summary -> summary.print(terminal));
    }

    /** The files that the last read opened. */
    List<Path> inputs() {
        return inputs;
    }
}
