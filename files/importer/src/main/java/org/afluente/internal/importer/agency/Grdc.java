package org.afluente.internal.importer.agency;

import java.util.List;
import java.util.Optional;
import org.afluente.internal.importer.meaning.Lists;
import org.afluente.internal.importer.record.RecordFile;
import org.afluente.internal.importer.shape.FirstLines;
import org.afluente.internal.tables.table.Line;
import org.afluente.internal.tables.table.TextRows;
import org.afluente.internal.tables.text.TypedText;

/** A station's file from the Global Runoff Data Centre: its details in comments, then one or two versions of the flow. */
final class Grdc {
    private static final List<String> SIGN = List.of("yyyymmdd", "hhmm");
    private static final String GAP = "|-999([.,]0*)?";

    private Grdc() {}

    static Optional<TextRows> recognise(FirstLines first, RecordFile file) {
        Line header = first.find(it -> it.keys().containsAll(SIGN) && !it.isComment());
        if (header == null) {
            return Optional.empty();
        }
        String number = detail(first.above(header), "GRDC-No\\.?");
        String name = detail(first.above(header), "Station");
        String station = number.isEmpty() || name.isEmpty() ? name + number : name + " (" + number + ")";
        file.station = station.isEmpty() ? file.station : station;
        file.notes.found.add("GRDC's format" + (station.isEmpty() ? "." : ", for station " + station + "."));
        int date = header.keys().indexOf("yyyymmdd");
        int original = header.keys().indexOf("original");
        int calculated = header.keys().indexOf("calculated");
        int flag = header.keys().indexOf("flag");
        boolean merged = file.hints.columns().isEmpty() && original >= 0 && calculated >= 0;
        // In a monthly file, the flag is the percentage of days behind the calculated mean.
        boolean monthly = !Lists.any(first.below(header), it -> it.cell(date).matches(".{7}-(0[2-9]|[1-3]\\d)"));
        file.implied.addAll(List.of("Unit: m3/s", "Missing: -999", monthly ? "" : "Flag 99: do not use"));
        if (merged) {
            String where = monthly ? " and rests on 80% of the days" : " or has flag 1. Flag 99 marks a gap";
            file.notes.assumed.add("The flow is Original, or Calculated if that is missing" + where + " (--columns).");
        }
        return Optional.of(first.source().rewritten(() -> line -> {
            Line row = line.with(Lists.map(line.cells(), Grdc::mended));
            if (!merged || line.isComment() || row.width() < header.cells().size() - 1) {
                return List.of(row.cells());
            }
            boolean missing = row.cell(original).matches(GAP);
            boolean corrected = !row.cell(calculated).matches(GAP) && "1".equals(row.cell(flag));
            boolean filled = monthly ? missing && !row.cell(flag).matches("[1-7]?\\d([.,].*)?") : missing || corrected;
            String flow = !monthly && row.cell(flag).equals("99") ? "" : row.cell(filled ? calculated : original);
            return List.of(line.row() == header.row() ? List.of("date", "flow") : List.of(row.cell(date), flow));
        }));
    }

    /** Older monthly files write the day as 00. And a fourth decimal shows that the point groups no thousands. */
    private static String mended(String cell) {
        return cell.replaceFirst("(?<=^\\d{4}-\\d\\d-)00$", "01").replaceFirst("(?<=\\d\\.\\d{3})$", "0");
    }

    private static String detail(List<Line> comments, String key) {
        String start = "#\\s*" + key + ":\\s*";
        List<String> lines = Lists.map(comments, line -> TypedText.clean(line.text()));
        return Lists.firstOr(lines, text -> text.matches(start + ".+"), "").replaceFirst(start, "");
    }
}
