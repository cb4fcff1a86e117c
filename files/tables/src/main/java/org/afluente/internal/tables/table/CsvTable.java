package org.afluente.internal.tables.table;

import java.nio.file.Path;
import java.util.Set;
import java.util.stream.IntStream;
import org.afluente.internal.model.InputException;
import org.afluente.internal.tables.text.DateText;
import org.afluente.internal.tables.text.Encoding;
import org.afluente.internal.tables.text.TypedText;

/** A CSV file, less the rows that are not data: titles, units, blanks, comments, totals and repeated headers. */
final class CsvTable extends Table {
    private static final Set<String> SUMMARIES = Set.of(
            "total", "totals", "totais", "sum", "soma", "mean", "average", "media", "med", "mlt", "min", "max",
            "minimo", "maximo");

    private final Path path;
    private final CsvLayout layout;

    private final CsvRecords records;

    private boolean sawData;

    CsvTable(Path path, String name, CsvLayout layout) {
        super(name, layout.header(), layout.delimiter());
        this.path = path;
        this.layout = layout;
        records = new CsvRecords(path, name, Encoding.detected(), layout.delimiter());
    }

    @Override
    public boolean next() {
        while (records.next()) {
            if (records.row() > layout.headerRow() && records.size() > 0 && isData()) {
                requireWidth();
                sawData = true;
                return true;
            }
        }
        return false;
    }

    @Override
    public String row() {
        return "row " + records.row();
    }

    @Override
    public String text(int column) {
        return records.text(column);
    }

    @Override
    double rawNumber(int column) {
        return textColumn(column).number(records.chars(), records.start(column), records.end(column));
    }

    @Override
    public Table reopen() {
        return new CsvTable(path, name(), layout);
    }

    @Override
    public void close() {
        records.close();
    }

    private boolean isData() {
        if (startsWithDigit(0)) {
            return true;
        }
        String first = records.text(0);
        if (first.startsWith("```") || first.startsWith("# ") || first.equals("#") || repeatsHeader()) {
            return false;
        }
        if (SUMMARIES.contains(TypedText.key(first))) {
            // A row of data may start with "Media" or "Max" too, but it has a date and a row of totals has none.
            return records.cells().stream().anyMatch(cell -> cell.matches("(19|20)\\d\\d|.+[-/].*\\d.*"));
        }
        // A row of units may stand directly below the header; it has no number and no date.
        return sawData
                || IntStream.range(0, records.size()).anyMatch(this::startsWithDigit)
                || records.cells().stream().anyMatch(DateText::isDate);
    }

    private boolean repeatsHeader() {
        int last = header().size() - 1;
        return records.size() == last + 1
                && records.text(last).equals(header().get(last))
                && records.cells().equals(header());
    }

    private boolean startsWithDigit(int cell) {
        return records.start(cell) < records.end(cell) && Character.isDigit(records.chars()[records.start(cell)]);
    }

    private void requireWidth() {
        if (records.size() > header().size()) {
            throw new InputException(
                    name() + ", " + row(),
                    "the row has " + records.size() + " cells and the header has " + header().size(),
                    layout.delimiter() == ','
                            ? "If its numbers hold commas, quote them or separate the columns with semicolons."
                            : "Remove the extra cells, or name their columns.");
        }
    }
}
