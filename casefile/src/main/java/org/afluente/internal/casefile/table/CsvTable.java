package org.afluente.internal.casefile.table;

import java.io.IOException;
import java.io.Reader;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.afluente.internal.casefile.text.Conventions;
import org.afluente.internal.casefile.text.DateText;
import org.afluente.internal.casefile.text.FileProblems;
import org.afluente.internal.casefile.text.TextColumn;
import org.afluente.internal.casefile.text.TextFile;
import org.afluente.internal.casefile.text.TypedText;
import org.afluente.internal.model.InputException;
import org.jspecify.annotations.Nullable;

/** A CSV file, less the rows that are not data: titles, units, blanks, comments, totals and repeated headers. */
final class CsvTable extends Table {
    private static final Set<String> SUMMARIES = Set.of(
            "total", "totals", "totais", "sum", "soma", "mean", "average", "media", "med", "mlt", "min", "max",
            "minimo", "maximo");

    private final Path path;
    private final String name;
    private final CsvLayout layout;
    private final Reader reader;
    private final CsvRecords records;
    private final @Nullable TextColumn[] columns;
    private @Nullable Conventions conventions;
    private boolean sawData;

    CsvTable(Path path, String name, CsvLayout layout) {
        this.path = path;
        this.name = name;
        this.layout = layout;
        try {
            reader = TextFile.open(path, name);
        } catch (IOException failure) {
            throw FileProblems.unreadable(name, failure);
        }
        records = new CsvRecords(reader, name, layout.delimiter());
        columns = new TextColumn[layout.header().size()];
    }

    @Override
    public String name() {
        return name;
    }

    @Override
    public List<String> header() {
        return layout.header();
    }

    @Override
    public boolean next() {
        try {
            while (records.next()) {
                if (records.row() > layout.headerRow() && records.size() > 0 && isData()) {
                    requireWidth();
                    sawData = true;
                    return true;
                }
            }
            return false;
        } catch (IOException failure) {
            throw FileProblems.unreadable(name, failure);
        }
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
    public int day(int column) {
        return column(column).day(records.text(column));
    }

    @Override
    double rawNumber(int column) {
        return column(column).number(records.chars(), records.start(column), records.end(column));
    }

    @Override
    public Table reopen() {
        return new CsvTable(path, name, layout);
    }

    @Override
    public void close() {
        try {
            reader.close();
        } catch (IOException failure) {
            throw FileProblems.unreadable(name, failure);
        }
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
            // A plant may bear such a name, but then its row has a date.
            return records.cells().stream().anyMatch(cell -> cell.matches("(19|20)\\d\\d|.+[-/].*\\d.*"));
        }
        // Units, directly below the header, hold no number and no date.
        return sawData
                || IntStream.range(0, records.size()).anyMatch(this::startsWithDigit)
                || records.cells().stream().anyMatch(DateText::isDate);
    }

    private boolean repeatsHeader() {
        return records.size() == columns.length
                && records.text(columns.length - 1).equals(header().get(columns.length - 1))
                && records.cells().equals(header());
    }

    private boolean startsWithDigit(int cell) {
        return records.start(cell) < records.end(cell) && Character.isDigit(records.chars()[records.start(cell)]);
    }

    private void requireWidth() {
        if (records.size() > columns.length) {
            throw new InputException(
                    name + ", " + row(),
                    "the row has " + records.size() + " cells and the header has " + columns.length,
                    layout.delimiter() == ','
                            ? "If its numbers hold commas, quote them or separate the columns with semicolons."
                            : "Remove the extra cells, or name their columns.");
        }
    }

    private TextColumn column(int index) {
        TextColumn column = columns[index];
        if (column == null) {
            column = textColumn(index, this::conventions);
            columns[index] = column;
        }
        return column;
    }

    private Conventions conventions() {
        if (conventions == null) {
            conventions = survey(
                    layout.delimiter(), IntStream.range(0, columns.length).toArray());
        }
        return conventions;
    }
}
