package org.afluente.internal.importer.agency;

import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.afluente.internal.importer.record.RecordFile;
import org.afluente.internal.importer.shape.FirstLines;
import org.afluente.internal.importer.shape.Line;

/** The formats whose rows must be rewritten. */
public final class AgencyFormats {
    /** Sees every row that is not blank, in order, and gives the rows that stand for it. */
    interface Rewriter {
        List<List<String>> rewrite(Line line);

        /** For a format that has no header: the one to put above its first row. */
        default List<List<String>> header() {
            return List.of();
        }
    }

    /** Gives rewriters, one for each pass, where it knows the file. */
    interface Recogniser {
        Optional<Supplier<Rewriter>> recognise(FirstLines first, RecordFile file);
    }

    private static final List<Recogniser> RECOGNISERS = List.of(
            HidroWeb::recognise, Grdc::recognise, Usgs::recognise, Jade::recognise, Psr::recognise, VazEdit::recognise);

    private AgencyFormats() {}

    /** The file as a plain table where it is an agency's, and otherwise as it is. */
    public static FirstLines plain(FirstLines first, RecordFile file) {
        return RECOGNISERS.stream()
                .flatMap(format -> format.recognise(first, file).stream())
                .findFirst()
                .map(rewriters -> {
                    try (RewrittenRows rows = new RewrittenRows(first.source(), rewriters)) {
                        return FirstLines.of(rows);
                    }
                })
                .orElse(first);
    }
}
