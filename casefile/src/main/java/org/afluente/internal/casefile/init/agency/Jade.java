package org.afluente.internal.casefile.init.agency;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.afluente.internal.casefile.FlowRows;
import org.afluente.internal.casefile.init.agency.AgencyFormats.Rewriter;
import org.afluente.internal.casefile.init.meaning.RecordHints;
import org.afluente.internal.casefile.init.record.KnownColumns;
import org.afluente.internal.casefile.init.record.RecordFile;
import org.afluente.internal.casefile.init.shape.Cells;
import org.afluente.internal.casefile.init.shape.FirstLines;
import org.afluente.internal.casefile.init.shape.Line;
import org.afluente.internal.casefile.init.shape.RecordTable;
import org.afluente.internal.casefile.table.Table;
import org.afluente.internal.casefile.table.TextRows;
import org.afluente.internal.casefile.text.DateText;
import org.afluente.internal.casefile.text.TypedText;
import org.afluente.internal.model.InputException;
import org.afluente.internal.model.Text;

/** The inflows of JADE, New Zealand's planning model: rows of catchments and of regions above "YEAR, WEEK". */
final class Jade {
    private Jade() {}

    static Optional<Supplier<Rewriter>> recognise(FirstLines first, RecordFile file) {
        Line names = first.find(line -> line.cells().contains("CATCHMENT")).orElse(null);
        Line header = first.find(line -> line.keys().containsAll(List.of("year", "week"))).orElse(null);
        if (names == null || header == null || header.row() <= names.row()) {
            return Optional.empty();
        }
        file.found("JADE's format.");
        List<String> titles = IntStream.range(0, Math.max(names.cells().size(), header.cells().size()))
                .mapToObj(column -> header.cell(column).isEmpty() ? names.cell(column) : header.cell(column))
                .toList();
        return Optional.of(() -> line -> {
            if (line.row() == header.row()) {
                return List.of(titles);
            }
            return line.row() >= names.row() && line.row() < header.row() ? List.of() : List.of(line.cells());
        });
    }
}
