package org.afluente.internal.tables.table;

import java.util.Iterator;
import java.util.List;
import java.util.stream.Stream;

/** Rows of text that are all data, under a header. */
public final class RowsTable extends Table {
    private final TextRows source;
    private final Stream<Line> pass;
    private final Iterator<Line> lines;
    private Line line = new Line(0, List.of(), 0, ',');

    public RowsTable(TextRows source, List<String> header) {
        // Programs that align columns with spaces write decimal points and no thousands separators.
        super(source.name(), header, source.delimiter() == ' ' ? ',' : source.delimiter());
        this.source = source;
        pass = source.passes().get();
        lines = pass.iterator();
    }

    @Override
    public boolean next() {
        boolean more = lines.hasNext();
        line = more ? lines.next() : line;
        return more;
    }

    @Override
    public String row() {
        return "row " + line.row();
    }

    @Override
    public String text(int column) {
        return line.cell(column);
    }

    @Override
    public Table reopen() {
        return new RowsTable(source, header());
    }

    @Override
    public void close() {
        pass.close();
    }
}
