package org.afluente.internal.tables.table;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import org.afluente.internal.model.InputException;
import org.afluente.internal.tables.text.Encoding;
import org.afluente.internal.tables.text.TypedText;

/** The delimiter of a CSV file, and its header with the row that holds it. */
record CsvLayout(char delimiter, long headerRow, List<String> header) {
    private static final int ROWS_SEARCHED = 100;
    private static final char[] DELIMITERS = {',', ';', '\t', '|'};

    /** Where no row passes {@code isHeader}, takes the widest row, so that a message can list the columns found. */
    static CsvLayout detect(Path path, String name, Predicate<List<String>> isHeader) {
        List<CsvLayout> known = new ArrayList<>();
        CsvLayout widest = new CsvLayout(',', 0, List.of());
        InputException firstFailure = null;
        for (char delimiter : DELIMITERS) {
            try (CsvRecords records = new CsvRecords(path, name, Encoding.detected(), delimiter)) {
                while (records.row() < ROWS_SEARCHED && records.next()) {
                    CsvLayout candidate = new CsvLayout(
                            delimiter,
                            records.row(),
                            records.cells().stream().map(TypedText::clean).toList());
                    if (isHeader.test(candidate.header)) {
                        known.add(candidate);
                        break;
                    }
                    widest = candidate.header.size() > widest.header.size() ? candidate : widest;
                }
            } catch (InputException failure) {
                // A wrong delimiter can make valid quotes look unclosed, so the other delimiters are still tried.
                firstFailure = firstFailure == null ? failure : firstFailure;
            }
        }
        if (known.isEmpty() && firstFailure != null) {
            throw firstFailure;
        }
        CsvLayout layout = known.stream()
                .max(Comparator.comparingInt(found -> found.header.size()))
                .orElse(widest);
        if (layout.header.isEmpty()) {
            throw new InputException(name, "the file has no header row", "Save or export it again.");
        }
        return layout;
    }
}
