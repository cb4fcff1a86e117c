package org.afluente.internal.importer.agency;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.afluente.internal.importer.record.RecordFile;
import org.afluente.internal.importer.shape.FirstLines;
import org.afluente.internal.tables.table.Line;
import org.afluente.internal.tables.table.TextRows;

/** The inflows of JADE, New Zealand's planning model: rows of catchments and of regions above "YEAR, WEEK". */
final class Jade {
    private Jade() {}

    static Optional<TextRows> recognise(FirstLines first, RecordFile file) {
        Line names = first.find(line -> line.cells().contains("CATCHMENT")).orElse(null);
        Line header = first.find(line -> line.keys().containsAll(List.of("year", "week")))
                .orElse(null);
        if (names == null || header == null || header.row() <= names.row()) {
            return Optional.empty();
        }
        file.found("JADE's format.");
        List<String> titles = IntStream.range(
                        0, Math.max(names.cells().size(), header.cells().size()))
                .mapToObj(column -> header.cell(column).isEmpty() ? names.cell(column) : header.cell(column))
                .toList();
        return Optional.of(first.source().rewritten(() -> line -> {
            if (line.row() == header.row()) {
                return List.of(titles);
            }
            return line.row() >= names.row() && line.row() < header.row() ? List.of() : List.of(line.cells());
        }));
    }
}
