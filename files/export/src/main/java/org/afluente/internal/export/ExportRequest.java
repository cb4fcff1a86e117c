package org.afluente.internal.export;

import java.nio.file.Path;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.afluente.internal.model.InputException;
import org.afluente.internal.model.run.RunDescription;
import org.afluente.internal.tables.output.TableFormat;

/**
 * What to export, and where.
 *
 * @param only empty for every table that the run has
 * @param inputs files that the run was made from, which must survive the export
 */
public record ExportRequest(Path out, TableFormat format, Set<ExportTable> only, List<Path> inputs, int threads) {
    /** Throws InputException for a table that was asked for and that the run does not have. */
    Set<ExportTable> tables(RunDescription run) {
        Set<ExportTable> tables = EnumSet.noneOf(ExportTable.class);
        for (ExportTable table : ExportTable.values()) {
            Optional<String> lack = table.lack(run);
            if (only.contains(table) && lack.isPresent()) {
                throw new InputException(
                        "--only " + table.label(),
                        "the table needs a run with " + lack.get(),
                        "Make the run with it, or leave the table out.");
            }
            if (lack.isEmpty() && (only.isEmpty() || only.contains(table))) {
                tables.add(table);
            }
        }
        return tables;
    }

    ExportFolder folder(RunDescription run) {
        ExportFolder folder = new ExportFolder(
                out,
                run.id(),
                tables(run).stream().map(table -> table.fileName(format)).toList());
        inputs.forEach(folder::refuseReplacing);
        return folder;
    }
}
