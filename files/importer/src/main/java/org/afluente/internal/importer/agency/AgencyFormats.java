package org.afluente.internal.importer.agency;

import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import org.afluente.internal.importer.record.RecordFile;
import org.afluente.internal.importer.shape.FirstLines;
import org.afluente.internal.tables.table.TextRows;

/** The formats whose rows must be rewritten. */
public final class AgencyFormats {
    /** Each gives the rows of a plain table where it knows the file. */
    private static final List<BiFunction<FirstLines, RecordFile, Optional<TextRows>>> RECOGNISERS = List.of(
            HidroWeb::recognise, Grdc::recognise, Usgs::recognise, Jade::recognise, Psr::recognise, VazEdit::recognise);

    private AgencyFormats() {}

    /** The file as a plain table where it is an agency's, and otherwise as it is. */
    public static FirstLines plain(FirstLines first, RecordFile file) {
        return RECOGNISERS.stream()
                .flatMap(format -> format.apply(first, file).stream())
                .findFirst()
                .map(FirstLines::of)
                .orElse(first);
    }
}
