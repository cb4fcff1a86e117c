package org.afluente.internal.importer;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.List;
import org.afluente.internal.casefile.CaseReader;
import org.afluente.internal.fit.Fit;
import org.afluente.internal.importer.meaning.Notes;
import org.afluente.internal.importer.meaning.RecordHints;
import org.afluente.internal.model.InputException;
import org.afluente.internal.model.input.CaseFile;
import org.afluente.internal.model.input.Overrides;
import org.afluente.internal.model.input.RunOptions;
import org.afluente.internal.study.Study;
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
            draft.write(staging.folder());
            Study study = Fit.study(
                    CaseReader.read(staging.folder(), Overrides.NONE, List.of(staging.lockFile())),
                    RunOptions.NONE,
                    threads);
            return staging.commit(() -> {
                requireRoom(directory);
                for (String entry : ENTRIES) {
                    if (Files.exists(staging.folder().resolve(entry))) {
                        Files.move(staging.folder().resolve(entry), directory.resolve(entry));
                    }
                }
                notes.warnings.addAll(study.description().findings());
                return new InitResult(
                        study.description(),
                        plants.stream().map(PlantFlows::summary).toList(),
                        List.copyOf(notes.found),
                        List.copyOf(notes.assumed),
                        List.copyOf(notes.warnings));
            });
        } catch (IOException failure) {
            throw FileProblems.unwritable(directory, failure);
        }
    }

    private static List<PlantFlows> read(InitRequest request, Notes notes) {
        for (Path history : request.histories()) {
            if (NewaveRecord.isNewave(history)) {
                requireNoTableFlags(history, request);
                notes.found.add("Flows are in m3/s, as the format states.");
                return FileProblems.reading(history.toString(), () -> NewaveRecord.read(request, notes));
            }
        }
        if (request.form().cascade() != null) {
            throw new InputException(
                    "--cascade",
                    "it describes NEWAVE's binary vazoes.dat, and " + request.history() + " is not one",
                    "Give the deck's vazoes.dat, or leave the flag out.");
        }
        List<PlantFlows> plants = TableRecord.read(request, notes);
        if (request.newave().names() != null || request.newave().stations() > 0) {
            throw new InputException(
                    request.history().toString(),
                    "is a table, and --names and --stations describe NEWAVE's vazoes.dat",
                    "Leave those flags out.");
        }
        return plants;
    }

    private static void requireNoTableFlags(Path newave, InitRequest request) {
        if (request.histories().size() > 1) {
            throw new InputException(
                    newave.toString(), "is NEWAVE's binary record, which is read alone", "Give only one --history.");
        }
        if (!request.hints().equals(RecordHints.NONE)) {
            throw new InputException(
                    newave.toString(),
                    "is NEWAVE's binary record, and the flags for sheets, columns, rows, encodings, units, gaps and years describe a table",
                    "Leave those flags out. Choose stations with --plants.");
        }
    }

    private static void requireRoom(Path directory) {
        if (Files.exists(directory) && !Files.isDirectory(directory)) {
            throw new InputException(directory.toString(), "is a file, and a case is a folder", "Choose another name.");
        }
        for (String entry : ENTRIES) {
            if (Files.exists(directory.resolve(entry), LinkOption.NOFOLLOW_LINKS)) {
                throw new InputException(
                        directory.resolve(entry).toString(),
                        "already exists, and init replaces nothing",
                        "Choose a new folder.");
            }
        }
    }
}
