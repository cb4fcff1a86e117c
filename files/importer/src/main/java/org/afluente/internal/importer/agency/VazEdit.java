package org.afluente.internal.importer.agency;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.afluente.internal.importer.agency.AgencyFormats.Rewriter;
import org.afluente.internal.importer.record.RecordFile;
import org.afluente.internal.importer.shape.Cells;
import org.afluente.internal.importer.shape.FirstLines;
import org.afluente.internal.importer.shape.Line;

/** The text that VazEdit exports from a NEWAVE record: a station, a year and twelve whole flows, with no header. */
final class VazEdit implements Rewriter {
    private static final int CELLS = 14;
    private static final int FIELD = 6;

    private VazEdit() {}

    static Optional<Supplier<Rewriter>> recognise(FirstLines first, RecordFile file) {
        if (first.source().delimiter() != ' '
                || first.lines().isEmpty()
                || !first.lines().stream().allMatch(line -> isRow(cells(line)))) {
            return Optional.empty();
        }
        file.found("VazEdit's format.");
        return Optional.of(VazEdit::new);
    }

    @Override
    public List<List<String>> header() {
        return List.of(List.of("hydro_id year 1 2 3 4 5 6 7 8 9 10 11 12".split(" ")));
    }

    @Override
    public List<List<String>> rewrite(Line line) {
        return List.of(cells(line));
    }

    private static boolean isRow(List<String> cells) {
        return cells.size() == CELLS
                && Cells.isYear(cells.get(1))
                && cells.stream().allMatch(cell -> cell.matches("-?\\d+"));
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
