package org.afluente.internal.importer.agency;

import java.util.List;
import java.util.Optional;
import org.afluente.internal.importer.meaning.Lists;
import org.afluente.internal.importer.record.RecordFile;
import org.afluente.internal.importer.shape.FirstLines;
import org.afluente.internal.importer.shape.HeaderSearch;
import org.afluente.internal.tables.table.Line;
import org.afluente.internal.tables.table.TextRows;

/** The hinflw.dat of PSR's SDDP: the first stage and the stations' codes, then a row per month or week, as 1/2001. */
final class Psr {
    private static final String STAGE = "\\d\\d?/\\d{4}";

    private Psr() {}

    static Optional<TextRows> recognise(FirstLines first, RecordFile file) {
        List<Line> rows = Lists.only(first.lines(), line -> line.cell(0).matches(STAGE));
        if (rows.size() < 2 || !isHeader(first, rows.get(0), rows.get(1))) {
            return Optional.empty();
        }
        String period = rows.stream().allMatch(line -> line.cell(0).matches("(0?\\d|1[012])/.*")) ? "month" : "week";
        file.implied.add("Unit: m3/s");
        file.notes.found.add("PSR's format, by " + period + ".");
        return Optional.of(first.source().rewritten(() -> line -> {
            String[] stage = (line.equals(rows.get(0)) ? period + "/year" : line.cell(0)).split("/", 2);
            List<String> flows = line.cells().subList(1, line.cells().size());
            boolean dated = line.cell(0).matches(STAGE);
            return List.of(dated ? Lists.concat(List.of(stage[1], stage[0]), flows) : line.cells());
        }));
    }

    private static boolean isHeader(FirstLines first, Line codes, Line next) {
        List<String> dates = Lists.map(first.below(codes), line -> line.cell(0));
        // A table with a row per plant and month repeats its first date too.
        return dates.stream().skip(1).distinct().count() >= dates.size() * 2L / 3
                && first.above(codes).stream().noneMatch(line -> HeaderSearch.isHeader(line.cells()))
                && codes.cell(0).equals(next.cell(0))
                && !codes.cells().equals(next.cells())
                && String.join(" ", codes.cells()).matches(STAGE + "( \\d{1,9})++");
    }
}
