package org.afluente.internal.casefile.init;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.afluente.internal.casefile.init.agency.AgencyFormats;
import org.afluente.internal.casefile.init.agency.Ons;
import org.afluente.internal.casefile.init.meaning.RecordHints;
import org.afluente.internal.casefile.init.record.GeneralReader;
import org.afluente.internal.casefile.init.record.PlantSeries;
import org.afluente.internal.casefile.init.record.RecordFile;
import org.afluente.internal.casefile.init.shape.FirstLines;
import org.afluente.internal.casefile.init.shape.HeaderSearch;
import org.afluente.internal.casefile.init.shape.RecordTable;
import org.afluente.internal.casefile.table.CsvRows;
import org.afluente.internal.casefile.table.Tables;
import org.afluente.internal.casefile.table.TextRows;
import org.afluente.internal.casefile.text.Encoding;
import org.afluente.internal.casefile.text.FileProblems;
import org.afluente.internal.casefile.text.TypedText;
import org.afluente.internal.model.InputException;

/** Reads a record from one table or several. */
final class TableRecord {
    private TableRecord() {}

    static List<PlantFlows> read(InitRequest request, Notes notes) {
        RecordHints hints = request.hints();
        StudyCycle cycle = request.form().cycle();
        boolean alone = request.histories().size() == 1;
        JoinedPlants plants = new JoinedPlants(cycle, notes);
        List<String> unseen = new ArrayList<>(hints.columns());
        for (Path path : request.histories()) {
            RecordFile file = new RecordFile(hints, alone, cycle == StudyCycle.WEEKLY, stem(path, request.histories()));
            for (PlantSeries series : read(path, file)) {
                plants.add(path.toString(), !alone && series.unnamed() ? file.station() : series.label(), series);
            }
            unseen.removeIf(file::hasColumn);
            String prefix = alone ? "" : path + ": ";
            file.found().forEach(sentence -> notes.found.add(prefix + sentence));
            file.assumed().forEach(sentence -> notes.assumed.add(prefix + sentence));
        }
        if (!unseen.isEmpty()) {
            throw new InputException(
                    "--columns", "no file has a column " + TypedText.quote(unseen.get(0)), "Give a title from a header.");
        }
        return plants.resampled();
    }

    private static List<PlantSeries> read(Path path, RecordFile file) {
        String name = path.toString();
        Encoding encoding = Encoding.ofRecord(file.hints().encoding());
        RecordTable table;
        if (Tables.holdsRows(path, name)) {
            try (TextRows rows = rows(path, name, encoding)) {
                table = RecordTable.of(HeaderSearch.find(AgencyFormats.plain(FirstLines.of(rows), file)));
            }
        } else {
            table = RecordTable.of(Tables.open(path, name, HeaderSearch::isHeader));
        }
        List<PlantSeries> plants = GeneralReader.read(table, Ons.columns(table.header(), file), file);
        if (encoding.wasGuessed()) {
            file.assumed("The text is not UTF-8, and is read as Windows-1252 (--encoding).");
        }
        return plants;
    }

    private static TextRows rows(Path path, String name, Encoding encoding) {
        return CsvRows.open(path, name, encoding, FirstLines::score);
    }

    /** The file's name without its endings, and with its folder where another file has the same. */
    private static String stem(Path path, List<Path> all) {
        boolean shared = all.stream().anyMatch(other -> !other.equals(path) && stem(other).equalsIgnoreCase(stem(path)));
        return shared ? path.toString() : stem(path);
    }

    private static String stem(Path path) {
        return String.valueOf(path.getFileName()).replaceFirst("(?<=.)\\.\\p{Alpha}+(\\.gz)?$", "");
    }
}
