package org.afluente.internal.importer.agency;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.afluente.internal.importer.record.RecordFile;
import org.afluente.internal.importer.shape.FirstLines;
import org.afluente.internal.tables.table.Line;
import org.afluente.internal.tables.table.TextRows;
import org.afluente.internal.tables.text.TypedText;

/** A station's file from the Global Runoff Data Centre: its details in comments, then one or two versions of the flow. */
final class Grdc {
    private static final Pattern DETAIL = Pattern.compile("#\\s*(GRDC-No\\.?|Station):\\s*(.+)");
    private static final Pattern GAP = Pattern.compile("|-999([.,]0*)?");
    private static final Pattern LOW_PERCENTAGE = Pattern.compile("[1-7]?\\d([.,]\\d*)?");

    private Grdc() {}

    static Optional<TextRows> recognise(FirstLines first, RecordFile file) {
        Line header = first.find(line -> !line.isComment() && line.keys().containsAll(List.of("yyyymmdd", "hhmm")))
                .orElse(null);
        if (header == null) {
            return Optional.empty();
        }
        describe(first.above(header), file);
        file.implied.addAll(List.of("Unit: m3/s", "Missing: -999"));
        List<String> keys = header.keys();
        int date = keys.indexOf("yyyymmdd");
        int original = keys.indexOf("original");
        int calculated = keys.indexOf("calculated");
        boolean merged =
                original >= 0 && calculated >= 0 && file.hints.columns().isEmpty();
        // In a monthly file, the flag is the percentage of days behind the calculated mean.
        boolean monthly = first.below(header).stream()
                .allMatch(line -> !line.cell(date).matches("\\d{4}-\\d\\d-(0[2-9]|[1-3]\\d)"));
        int flag = keys.indexOf("flag");
        if (merged) {
            file.notes.assumed.add("The flow is Original, or Calculated where that is missing"
                    + (monthly ? " and rests on 80% of the days" : " or has flag 1. Flag 99 marks a gap")
                    + " (--columns).");
        } else if (!monthly) {
            file.implied.add("Flag 99: do not use");
        }
        return Optional.of(first.source().rewritten(() -> line -> {
            if (line.isComment() || line.cells().size() < header.cells().size() - 1) {
                return List.of(line.cells());
            }
            List<String> cells = new ArrayList<>(line.cells());
            // Older monthly files write the day as 00.
            cells.set(Math.min(date, cells.size() - 1), line.cell(date).replaceFirst("(?<=^\\d{4}-\\d\\d-)00$", "01"));
            if (!merged) {
                return List.of(cells);
            }
            if (line.cells().equals(header.cells())) {
                return List.of(List.of("date", "flow"));
            }
            boolean missing = GAP.matcher(line.cell(original)).matches();
            boolean filled = monthly
                    ? missing && !LOW_PERCENTAGE.matcher(line.cell(flag)).matches()
                    : missing
                            || (line.cell(flag).equals("1")
                                    && !GAP.matcher(line.cell(calculated)).matches());
            String flow = !monthly && line.cell(flag).equals("99") ? "" : line.cell(filled ? calculated : original);
            return List.of(List.of(cells.get(Math.min(date, cells.size() - 1)), flow));
        }));
    }

    private static void describe(List<Line> comments, RecordFile file) {
        String number = "";
        String name = "";
        for (Line comment : comments) {
            Matcher detail = DETAIL.matcher(TypedText.clean(comment.text()));
            if (detail.matches()) {
                number = detail.group(1).startsWith("GRDC") ? detail.group(2) : number;
                name = detail.group(1).startsWith("GRDC") ? name : detail.group(2);
            }
        }
        String station = number.isEmpty() || name.isEmpty() ? name + number : name + " (" + number + ")";
        file.station = station.isEmpty() ? file.station : station;
        file.notes.found.add("GRDC's format" + (station.isEmpty() ? "." : ", for station " + station + "."));
    }
}
