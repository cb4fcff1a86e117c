package org.afluente.internal.importer.agency;

import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.afluente.internal.importer.record.RecordFile;
import org.afluente.internal.importer.shape.FirstLines;
import org.afluente.internal.importer.shape.HeaderSearch;
import org.afluente.internal.tables.table.Line;
import org.afluente.internal.tables.table.TextRows;

/** The hinflw.dat of PSR's SDDP: the first stage and the stations' codes, then a row per month or week, as 1/2001. */
final class Psr {
    private static final Pattern STAGE = Pattern.compile("(\\d\\d?)/(\\d{4})");

    private Psr() {}

    static Optional<TextRows> recognise(FirstLines first, RecordFile file) {
        List<Line> rows = first.lines().stream()
                .filter(line -> STAGE.matcher(line.cell(0)).matches())
                .toList();
        if (rows.size() < 2 || !isHeader(rows.get(0), rows.get(1)) || isHeaded(first, rows.get(0))) {
            return Optional.empty();
        }
        long headerRow = rows.get(0).row();
        boolean weekly =
                rows.stream().anyMatch(line -> Integer.parseInt(line.cell(0).split("/", 2)[0]) > 12);
        file.implied.add("Unit: m3/s");
        file.notes.found.add("PSR's format, by " + (weekly ? "week." : "month."));
        return Optional.of(first.source().rewritten(() -> line -> {
            Matcher stage = STAGE.matcher(line.cell(0));
            if (!stage.matches()) {
                return List.of(line.cells());
            }
            Stream<String> date = line.row() == headerRow
                    ? Stream.of("year", weekly ? "week" : "month")
                    : Stream.of(stage.group(2), stage.group(1));
            return List.of(Stream.concat(date, line.cells().stream().skip(1)).toList());
        }));
    }

    private static boolean isHeader(Line line, Line next) {
        return line.cells().size() > 1
                && line.cell(0).equals(next.cell(0))
                && !line.cells().equals(next.cells())
                && line.cells().stream().skip(1).allMatch(cell -> cell.matches("\\d{1,9}"));
    }

    /** A table with a row per plant and month repeats its first date too. */
    private static boolean isHeaded(FirstLines first, Line codes) {
        List<Line> rows = first.below(codes);
        long dates = rows.stream().skip(1).map(line -> line.cell(0)).distinct().count();
        return dates < rows.size() * 2L / 3
                || first.above(codes).stream().anyMatch(line -> HeaderSearch.isHeader(line.cells()));
    }
}
