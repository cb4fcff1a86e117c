package org.afluente.internal.importer;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.afluente.internal.importer.agency.AgencyFormats;
import org.afluente.internal.importer.meaning.Lists;
import org.afluente.internal.importer.meaning.Notes;
import org.afluente.internal.importer.meaning.RecordHints;
import org.afluente.internal.importer.record.GeneralReader;
import org.afluente.internal.importer.record.GeneralReader.PlantSeries;
import org.afluente.internal.importer.record.RecordFile;
import org.afluente.internal.importer.shape.FirstLines;
import org.afluente.internal.importer.shape.HeaderSearch;
import org.afluente.internal.importer.shape.RecordTable;
import org.afluente.internal.importer.shape.TableChoice;
import org.afluente.internal.model.InputException;
import org.afluente.internal.tables.table.Tables;
import org.afluente.internal.tables.table.TextRows;
import org.afluente.internal.tables.text.Encoding;
import org.afluente.internal.tables.text.TypedText;

/** Reads a record from one table or several. */
final class TableRecord {
    private TableRecord() {}

    static List<PlantFlows> read(InitRequest request, Notes notes) {
        RecordHints hints = request.hints();
        List<RecordSource> sources = RecordSource.of(request, notes);
        boolean alone = sources.size() == 1;
        boolean weekly = request.form().cycle() == StudyCycle.WEEKLY;
        double bytes = sources.stream().mapToDouble(RecordSource::bytes).sum();
        JoinedPlants plants = new JoinedPlants();
        List<String> ofRows = Lists.map(hints.where(), it -> it.replaceFirst(RecordHints.AFTER_COLUMN, ""));
        List<String> unseen = new ArrayList<>(Lists.concat(hints.columns(), ofRows));
        for (RecordSource source : sources) {
            RecordFile file = new RecordFile(hints, bytes / source.bytes(), weekly, source.station());
            for (PlantSeries series : read(source, file)) {
                plants.add(source.name(), !alone && series.unnamed() ? file.station : series.label(), series);
            }
            unseen.removeAll(file.foundColumns);
            String prefix = alone ? "" : source.name() + ": ";
            file.notes.found.forEach(sentence -> notes.found.add(prefix + sentence));
            file.notes.assumed.forEach(sentence -> notes.assumed.add(prefix + sentence));
            file.notes.warnings.forEach(it -> notes.warn(it.code(), source.name() + ": " + it.message()));
        }
        if (!unseen.isEmpty()) {
            String problem = "no file has a column " + TypedText.quote(unseen.get(0));
            String flag = ofRows.contains(unseen.get(0)) ? "--where" : "--columns";
            throw new InputException(flag, problem, "Give a header's title.");
        }
        return plants.resampled(request.form().cycle(), notes);
    }

    private static List<PlantSeries> read(RecordSource source, RecordFile file) {
        Function<Encoding, TextRows> textRows = source.rows();
        Encoding encoding = Encoding.ofFlag(file.hints.encoding());
        RecordTable table = textRows == null
                ? RecordTable.of(Tables.open(source.path(), source.name(), HeaderSearch::isHeader))
                : TableChoice.of(AgencyFormats.plain(FirstLines.of(textRows.apply(encoding)), file), file.notes);
        AgencyFormats.imply(table, file);
        List<PlantSeries> plants = GeneralReader.read(table, file);
        file.notes.assumed.addAll(table.table().doubts());
        if (encoding.wasGuessed()) {
            file.notes.assumed.add("The text is not UTF-8, and is read as Windows-1252 (--encoding).");
        }
        return plants;
    }
}
