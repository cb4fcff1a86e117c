package org.afluente.internal.importer.agency;

import java.util.Iterator;
import java.util.List;
import java.util.function.Supplier;
import org.afluente.internal.importer.agency.AgencyFormats.Rewriter;
import org.afluente.internal.importer.shape.Line;
import org.afluente.internal.tables.table.TextRows;

/** Rewritten rows, each under the number of the row that it came from. */
final class RewrittenRows implements TextRows {
    private final TextRows rows;
    private final Supplier<Rewriter> rewriters;
    private final Rewriter rewriter;
    private Iterator<List<String>> pending;
    private List<String> cells = List.of();

    RewrittenRows(TextRows source, Supplier<Rewriter> rewriters) {
        this.rewriters = rewriters;
        rewriter = rewriters.get();
        pending = rewriter.header().iterator();
        rows = source.reopen();
    }

    @Override
    public String name() {
        return rows.name();
    }

    @Override
    public boolean next() {
        while (!pending.hasNext()) {
            if (!rows.next()) {
                return false;
            }
            Line line = Line.of(rows);
            pending = line.cells().isEmpty() ? pending : rewriter.rewrite(line).iterator();
        }
        cells = pending.next();
        return true;
    }

    @Override
    public long row() {
        return rows.row();
    }

    @Override
    public List<String> cells() {
        return cells;
    }

    @Override
    public TextRows reopen() {
        return new RewrittenRows(rows, rewriters);
    }

    @Override
    public char delimiter() {
        return rows.delimiter();
    }

    @Override
    public void close() {
        rows.close();
    }
}
