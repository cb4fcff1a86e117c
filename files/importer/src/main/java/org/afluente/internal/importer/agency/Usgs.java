package org.afluente.internal.importer.agency;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.afluente.internal.importer.meaning.Lists;
import org.afluente.internal.importer.meaning.RecordHints;
import org.afluente.internal.importer.record.RecordFile;
import org.afluente.internal.importer.shape.Cells;
import org.afluente.internal.importer.shape.FirstLines;
import org.afluente.internal.model.InputException;
import org.afluente.internal.model.Text;
import org.afluente.internal.tables.table.Line;
import org.afluente.internal.tables.table.TextRows;
import org.afluente.internal.tables.text.TypedText;

/**
 * The RDB format of the US Geological Survey. Each site has its own header and row of formats, and a column for each
 * series, titled by its number, its parameter and its statistic.
 */
final class Usgs implements TextRows.Rewriter {
    private static final String SERIES = "(?i)mean_va|[^_ ]*[_ ](\\d{5})(?:[_ ]\\d{5})?";

    /** Daily means of discharge, or else its readings, which have no statistic; or else monthly means. */
    private static final List<String> DISCHARGES =
            List.of(".*[_ ]00060.00003", ".*[_ ]00060", ".*[_ ]30208.00003", "(?i)mean_va");

    private static final Map<String, String> UNITS = Map.of("00060", "ft3/s", "72137", "ft3/s", "30208", "m3/s");

    private final String name;
    private final RecordFile file;
    private List<String> header = List.of();
    private int flow = -1;
    private String ofSeries = "";

    private Usgs(FirstLines first, RecordFile file) {
        name = first.source().name();
        this.file = file;
    }

    static Optional<TextRows> recognise(FirstLines first, RecordFile file) {
        if (!Lists.any(first.lines(), line -> isHeader(line) && Lists.any(line.cells(), it -> it.matches(SERIES)))) {
            return Optional.empty();
        }
        file.notes.found.add("The USGS's format.");
        file.gapCodes.addAll(List.of("Ice Eqp Ssn Dis Bkw Rat Mnt Fld Pr Tst *** -999999".split(" ")));
        file.columnsChosen = true;
        return Optional.of(first.source().rewritten(() -> new Usgs(first, file)));
    }

    @Override
    public List<List<String>> rewrite(Line line) {
        if (isHeader(line)) {
            boolean again = !header.isEmpty();
            header = line.keys();
            flow = flowColumn(line);
            ofSeries = line.cell(flow).matches(SERIES) ? line.cell(flow).replaceFirst(SERIES, "$1") : "";
            return again ? List.of() : List.of(List.of("plant", "date", "flow", "unit", "code"));
        }
        String site = cell(line, "siteno");
        if (line.isComment() || !Cells.isNumber(site)) {
            return List.of();
        }
        String parameter = header.contains("parametercd") ? cell(line, "parametercd") : ofSeries;
        // A spreadsheet drops the leading zeros.
        parameter = "0".repeat(Math.max(0, 5 - parameter.length())) + parameter;
        if (flow < 0 || (header.contains("parametercd") && !UNITS.containsKey(parameter))) {
            file.notes.assumed.add("Left out, as no discharge: rows of site " + TypedText.quote(site) + ".");
            return List.of();
        }
        String day = cell(line, header.contains("datetime") ? "datetime" : "date");
        String date = header.contains("yearnu") ? cell(line, "yearnu") + "-" + cell(line, "monthnu") : day;
        // The site's number is its name too, since its leading zero counts.
        String plant = site.length() <= 9 ? site + " (" + site + ")" : site;
        String unit = UNITS.getOrDefault(parameter, "parameter " + parameter);
        return List.of(List.of(plant, date, line.cell(flow), unit, cell(line, header.get(flow) + "cd")));
    }

    private String cell(Line line, String key) {
        return line.cell(header.indexOf(key));
    }

    private static boolean isHeader(Line line) {
        return !line.cell(0).equals("USGS") && line.keys().contains("siteno") && line.width() > 2;
    }

    private int flowColumn(Line line) {
        List<String> found = Lists.only(file.hints.columns(), line.cells()::contains);
        file.foundColumns.addAll(found);
        for (String discharge : DISCHARGES) {
            found = found.isEmpty() ? Lists.only(line.cells(), title -> title.matches(discharge)) : found;
        }
        if (found.size() > 1) {
            String problem = "several columns could be the flow of one station: " + Text.list(found);
            String fix = "Say which to read, as in " + RecordHints.flag("--columns", found.get(0)) + ".";
            throw new InputException(name + ", row " + line.row(), problem, fix);
        }
        found.forEach(title -> file.notes.found.add("The discharge is in column " + TypedText.quote(title) + "."));
        return found.isEmpty() ? -1 : line.cells().indexOf(found.get(0));
    }
}
