package org.afluente.internal.cli.files;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import org.afluente.internal.cli.ProgressLine;
import org.afluente.internal.cli.Terminal;
import org.afluente.internal.export.ExportRequest;
import org.afluente.internal.export.ExportResult;
import org.afluente.internal.export.ExportTable;
import org.afluente.internal.export.RunExporter;
import org.afluente.internal.model.InputException;
import org.afluente.internal.model.Labelled;
import org.afluente.internal.model.run.RunContent;
import org.afluente.internal.model.run.RunDescription;
import org.afluente.internal.tables.output.TableFormat;
import org.afluente.internal.tables.text.TypedText;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** Where and how a command writes a run's tables. */
public final class ExportOptions {
    @Spec(Spec.Target.MIXEE)
    private CommandSpec spec;

    @Option(names = "--out", paramLabel = "DIR", description = "The folder to write the tables to.")
    private @Nullable Path out;

    @Option(
            names = "--format",
            paramLabel = "parquet|csv|arrow",
            description = "The format of the tables (default: parquet).")
    private String format = TableFormat.PARQUET.label();

    @Option(
            names = "--only",
            paramLabel = "TABLE",
            split = ",",
            completionCandidates = TableNames.class,
            description = "Write just these tables: ${COMPLETION-CANDIDATES}.")
    private List<String> only = new ArrayList<>();

    public boolean requested() {
        return out != null;
    }

    /** Refuses a command that has none. */
    public Path out() {
        if (out == null) {
            throw new ParameterException(spec.commandLine(), "Missing required option: '--out=DIR'");
        }
        return out;
    }

    public boolean writesInverted() {
        return requested() && (only.isEmpty() || request().only().contains(ExportTable.INVERTED_NOISE));
    }

    /** Refuses what the export would refuse, before any work is spent. Does nothing without --out. */
    public void check(RunDescription run) {
        if (requested()) {
            RunExporter.check(run, request());
        }
    }

    /** Shows its progress and its own warnings, but not those of the report. */
    public ExportResult write(RunContent content) {
        ExportRequest request = request();
        ExportResult result;
        try (ProgressLine progress = ProgressLine.start(
                "Exporting",
                RunExporter.recordCount(content.description(), request)
                        + content.live().size())) {
            result = RunExporter.export(content, request, progress::add);
        }
        result.notes()
                .forEach(note -> spec.commandLine().getErr().println("warning: " + Terminal.printable(note.message())));
        return result;
    }

    private ExportRequest request() {
        Optional<CaseOptions> ofCase = spec.mixins().values().stream()
                .map(CommandSpec::userObject)
                .filter(CaseOptions.class::isInstance)
                .map(CaseOptions.class::cast)
                .findFirst();
        return new ExportRequest(
                out(),
                choose("--format", TableFormat.class, format),
                only.stream()
                        .map(name -> choose(
                                "--only", ExportTable.class, name.replaceFirst("\\.(json|csv|parquet|arrow)$", "")))
                        .collect(Collectors.toSet()),
                ofCase.map(CaseOptions::inputs).orElse(List.of()),
                ofCase.map(CaseOptions::threads).orElse(Runtime.getRuntime().availableProcessors()));
    }

    private static <E extends Enum<E> & Labelled> E choose(String flag, Class<E> type, String typed) {
        List<String> labels = Arrays.stream(type.getEnumConstants())
                .map(constant -> constant.label())
                .toList();
        return Labelled.parse(type, typed.strip().toLowerCase(Locale.ROOT))
                .orElseThrow(() -> new InputException(
                        flag,
                        TypedText.quote(typed) + " is not known",
                        TypedText.likely(typed, labels)
                                .map(label -> "Did you mean " + label + "?")
                                .orElse("Choose from " + String.join(", ", labels) + ".")));
    }

    static final class TableNames implements Iterable<String> {
        @Override
        public Iterator<String> iterator() {
            return Arrays.stream(ExportTable.values()).map(ExportTable::label).iterator();
        }
    }
}
