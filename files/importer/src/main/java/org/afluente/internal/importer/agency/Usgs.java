package org.afluente.internal.importer.agency;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.afluente.internal.importer.meaning.RecordHints;
import org.afluente.internal.importer.record.RecordFile;
import org.afluente.internal.importer.shape.Cells;
import org.afluente.internal.importer.shape.FirstLines;
import org.afluente.internal.importer.shape.RecordTable;
import org.afluente.internal.model.InputException;
import org.afluente.internal.model.Text;
import org.afluente.internal.tables.table.Line;
import org.afluente.internal.tables.table.TextRows;
import org.afluente.internal.tables.table.TextRows.Rewriter;
import org.afluente.internal.tables.text.TypedText;

/**
 * The RDB format of the US Geological Survey. Each site has its own header and row of formats, and a column for each
 * series, titled by its number, its parameter and its statistic.
 */
final class Usgs implements Rewriter {
    private static final Pattern SERIES = Pattern.compile("[^_ ]*[_ ](\\d{5})(?:[_ ]\\d{5})?");
    private static final String DAILY_MEAN = "00003";
    private static final String STATISTICS = "mean_va";
    private static final Map<String, String> UNITS = Map.of("00060", "ft3/s", "72137", "ft3/s", "30208", "m3/s");
    private static final List<String> GAP_WORDS =
            List.of("Ice", "Eqp", "Ssn", "Dis", "Bkw", "Rat", "Mnt", "Fld", "Pr", "Tst", "***", "-999999");

    private final FirstLines first;
    private final RecordFile file;

    private List<String> header = List.of();
    private int flow = -1;
    private String ofSeries = "";

    private Usgs(FirstLines first, RecordFile file) {
        this.first = first;
        this.file = file;
    }

    static Optional<TextRows> recognise(FirstLines first, RecordFile file) {
        if (first.find(line -> isHeader(line)
                        && line.cells().stream()
                                .anyMatch(title -> title.equalsIgnoreCase(STATISTICS)
                                        || SERIES.matcher(title).matches()))
                .isEmpty()) {
            return Optional.empty();
        }
        file.notes.found.add("The USGS's format.");
        file.gapCodes.addAll(GAP_WORDS);
        file.wantedColumns.clear();
        return Optional.of(first.source().rewritten(() -> new Usgs(first, file)));
    }

    @Override
    public List<List<String>> rewrite(Line line) {
        if (isHeader(line)) {
            boolean again = !header.isEmpty();
            header = line.keys();
            flow = flowColumn(line);
            Matcher series = SERIES.matcher(line.cell(flow));
            ofSeries = series.matches() ? series.group(1) : "";
            return again ? List.of() : List.of(List.of("plant", "date", "flow", "unit", "code"));
        }
        String site = line.cell(header.indexOf("siteno"));
        if (line.isComment() || !Cells.isNumber(site)) {
            return List.of();
        }
        String parameter = header.contains("parametercd") ? line.cell(header.indexOf("parametercd")) : ofSeries;
        // A spreadsheet drops the leading zeros.
        parameter = "0".repeat(Math.max(0, 5 - parameter.length())) + parameter;
        if (flow < 0 || (header.contains("parametercd") && !UNITS.containsKey(parameter))) {
            file.notes.assumed.add("Left out, as no discharge: rows of site " + TypedText.quote(site) + ".");
            return List.of();
        }
        String date = header.contains("yearnu")
                ? line.cell(header.indexOf("yearnu")) + "-" + line.cell(header.indexOf("monthnu"))
                : line.cell(Math.max(header.indexOf("datetime"), header.indexOf("date")));
        // The site's number is its name too, since its leading zero counts.
        String plant = site.length() <= 9 ? site + " (" + site + ")" : site;
        String code = line.cell(header.indexOf(header.get(flow) + "cd"));
        return List.of(
                List.of(plant, date, line.cell(flow), UNITS.getOrDefault(parameter, "parameter " + parameter), code));
    }

    private static boolean isHeader(Line line) {
        return line.cells().size() > 2
                && !line.cell(0).equals("USGS")
                && line.keys().contains("siteno");
    }

    private int flowColumn(Line line) {
        List<String> titles = line.cells();
        List<String> named =
                file.hints.columns().stream().filter(titles::contains).toList();
        file.foundColumns.addAll(named);
        List<String> found = Stream.of(
                        named,
                        discharges(titles, "00060", true),
                        discharges(titles, "00060", false),
                        discharges(titles, "30208", true),
                        titles.stream().filter(STATISTICS::equalsIgnoreCase).toList())
                .filter(candidates -> !candidates.isEmpty())
                .findFirst()
                .orElse(List.of());
        if (found.size() > 1) {
            List<List<String>> seen = Stream.concat(
                            Stream.of(line), first.below(line).stream().limit(4))
                    .map(Line::cells)
                    .toList();
            throw new InputException(
                    first.source().name() + ", row " + line.row(),
                    "several columns could be the flow of one station: "
                            + Text.list(found.stream().map(TypedText::quote).toList()),
                    RecordTable.show("The columns and first rows:", seen) + "Say which to read, as in "
                            + RecordHints.flag("--columns", found.get(0)) + ".");
        }
        found.forEach(title -> file.notes.found.add("The discharge is in column " + TypedText.quote(title) + "."));
        return found.isEmpty() ? -1 : titles.indexOf(found.get(0));
    }

    /** The daily means, or else the readings, which have no statistic. */
    private static List<String> discharges(List<String> titles, String parameter, boolean means) {
        return titles.stream()
                .filter(title -> title.replace(' ', '_').endsWith("_" + parameter + (means ? "_" + DAILY_MEAN : "")))
                .toList();
    }
}
