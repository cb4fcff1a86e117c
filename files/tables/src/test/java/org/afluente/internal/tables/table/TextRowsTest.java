package org.afluente.internal.tables.table;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.afluente.internal.tables.text.Encoding;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TextRowsTest {
    @Test
    void blankRowsAreSkippedButCounted(@TempDir Path scratch) throws IOException {
        Path file = Files.writeString(scratch.resolve("t"), "a; b;;\n\n ; \n1,5\n");
        List<Line> lines = new ArrayList<>();

        TextRows.of(file, "t", Encoding.detected(), rows -> rows.delimiter() == ';' ? 1 : 0)
                .forEach(lines::add);

        assertThat(lines).containsExactly(new Line(1, List.of("a", "b"), 4, ';'), new Line(4, List.of("1,5"), 1, ';'));
    }

    @Test
    void aTableOfRewrittenRowsReadsNoFurtherThanItIsAskedAndClosesItsSource() {
        AtomicInteger read = new AtomicInteger();
        AtomicInteger closed = new AtomicInteger();
        TextRows source = new TextRows(
                "t",
                ',',
                () -> TextRows.pass(
                        () -> read.get() < 100 ? new Line(read.incrementAndGet(), List.of("x"), 1, ',') : null,
                        closed::incrementAndGet));
        TextRows evenTwice =
                source.rewritten(() -> line -> Collections.nCopies(line.row() % 2 == 0 ? 2 : 0, line.cells()));
        List<String> rows = new ArrayList<>();

        try (Table table = new RowsTable(evenTwice, List.of("a"))) {
            while (rows.size() < 3 && table.next()) {
                rows.add(table.row());
            }
        }

        assertThat(rows).containsExactly("row 2", "row 2", "row 4");
        assertThat(read).hasValue(4);
        assertThat(closed).hasValue(1);
    }
}
