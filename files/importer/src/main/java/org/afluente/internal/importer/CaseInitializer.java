package org.afluente.internal.importer;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.List;
import org.afluente.internal.casefile.CaseReader;
import org.afluente.internal.fit.Fit;
import org.afluente.internal.importer.meaning.Lists;
import org.afluente.internal.importer.meaning.Notes;
import org.afluente.internal.importer.meaning.RecordHints;
import org.afluente.internal.model.InputException;
import org.afluente.internal.model.input.CaseData;
import org.afluente.internal.model.input.CaseFile;
import org.afluente.internal.model.input.Overrides;
import org.afluente.internal.model.input.RunOptions;
import org.afluente.internal.model.run.RunDescription;
import org.afluente.internal.tables.output.Staging;
import org.afluente.internal.tables.text.FileProblems;

/** Makes a case from an inflow record. The case appears only once it has been read back and fitted. */
public final class CaseInitializer {
    /** config.json comes last, since it is what makes a folder a case. */
    private static final List<String> ENTRIES = List.of(
            CaseFile.PARTLY_MEASURED, "scenarios", "system", "initial_conditions.json", "stages.json", "config.json");

    private CaseInitializer() {}

    public static InitResult create(InitRequest request, int threads) {
        Path directory = request.directory();
        requireRoom(directory);
        Notes notes = new Notes();
        List<PlantFlows> plants = PlantSelection.select(read(request, notes), request, notes);
        CaseDraft draft = new CaseDraft(plants, request);
        draft.describe(directory, notes);
        try (Staging staging = new Staging(directory)) {
            Path folder = staging.folder();
            draft.write(folder);
            CaseData data = CaseReader.read(folder, Overrides.NONE, List.of(staging.lockFile()));
            RunDescription study = Fit.study(data, RunOptions.NONE, threads).description();
            return staging.commit(() -> {
                requireRoom(directory);
                for (String entry : Lists.only(ENTRIES, it -> Files.exists(folder.resolve(it)))) {
                    Files.move(folder.resolve(entry), directory.resolve(entry));
                }
                notes.warnings.addAll(study.findings());
                return new InitResult(study, Lists.map(plants, PlantFlows::summary), notes);
            });
        } catch (IOException failure) {
            throw FileProblems.unwritable(directory, failure);
        }
    }

    private static List<PlantFlows> read(InitRequest request, Notes notes) {
        List<Path> binary = Lists.only(request.histories(), NewaveRecord::isNewave);
        if (!binary.isEmpty()) {
            String file = binary.get(0).toString();
            if (request.histories().size() > 1) {
                throw new InputException(file, "is NEWAVE's binary record, which is read alone", "Give one --history.");
            } else if (!request.hints().equals(RecordHints.NONE)) {
                String problem = "is NEWAVE's binary record, and the flags for sheets, columns, rows, encodings, units,"
                        + " gaps and years describe a table";
                throw new InputException(file, problem, "Leave those flags out. Choose stations with --plants.");
            }
            return FileProblems.reading(file, () -> NewaveRecord.read(request, notes));
        }
        if (request.form().cascade() != null) {
            String problem = "it describes NEWAVE's binary vazoes.dat, and " + request.history() + " is not one";
            throw new InputException("--cascade", problem, "Give the deck's vazoes.dat, or leave the flag out.");
        }
        List<PlantFlows> plants = TableRecord.read(request, notes);
        if (request.newave().names() != null || request.newave().stations() > 0) {
            String problem = "is a table, and --names and --stations describe NEWAVE's vazoes.dat";
            throw new InputException(request.history().toString(), problem, "Leave those flags out.");
        }
        return plants;
    }

    private static void requireRoom(Path directory) {
        if (Files.exists(directory) && !Files.isDirectory(directory)) {
            throw new InputException(directory.toString(), "is a file, and a case is a folder", "Choose another name.");
        }
        for (Path entry : Lists.map(ENTRIES, directory::resolve)) {
            if (Files.exists(entry, LinkOption.NOFOLLOW_LINKS)) {
                throw new InputException("" + entry, "exists, and init replaces nothing", "Choose a new folder.");
            }
        }
    }
}
