package org.afluente.internal.importer.agency;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.afluente.internal.importer.meaning.Lists;
import org.afluente.internal.importer.record.RecordFile;
import org.afluente.internal.importer.shape.Cells;
import org.afluente.internal.importer.shape.FirstLines;
import org.afluente.internal.tables.table.Line;
import org.afluente.internal.tables.table.TextRows;

/** The text that VazEdit exports from a NEWAVE record: a station, a year and twelve whole flows, with no header. */
final class VazEdit {
    private static final int CELLS = 14;
    private static final int FIELD = 6;

    private VazEdit() {}

    static Optional<TextRows> recognise(FirstLines first, RecordFile file) {
        boolean spaced = first.source().delimiter() == ' ' && !first.lines().isEmpty();
        if (!spaced || !Lists.map(first.lines(), VazEdit::cells).stream().allMatch(VazEdit::isRow)) {
            return Optional.empty();
        }
        file.implied.add("Unit: m3/s");
        file.notes.found.add("VazEdit's format.");
        // The general reader takes the first column for plants, and twelve flows after a year for its months.
        return Optional.of(first.source().rewritten(() -> line -> List.of(cells(line))));
    }

    private static boolean isRow(List<String> cells) {
        return String.join(" ", cells).matches("-?\\d+( -?\\d+){13}") && Cells.isYear(cells.get(1));
    }

    /** A flow of six digits fills its field, and so touches the number before it. */
    private static List<String> cells(Line line) {
        List<String> cells = new ArrayList<>(line.cells());
        for (int at = 1; at < cells.size() && cells.size() < CELLS; at++) {
            String cell = cells.get(at);
            if (cell.length() > FIELD && cell.matches("\\d+")) {
                int cut = (cell.length() - 1) % FIELD + 1;
                cells.set(at, cell.substring(0, cut));
                cells.add(at + 1, cell.substring(cut));
            }
        }
        return cells;
    }
}
