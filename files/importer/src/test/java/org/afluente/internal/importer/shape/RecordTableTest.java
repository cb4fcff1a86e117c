package org.afluente.internal.importer.shape;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.afluente.internal.importer.meaning.Notes;
import org.junit.jupiter.api.Test;

class RecordTableTest {

    @Test
    void whatIsPassedOverIsRemarkedAndItsTextKept() {
        Notes notes = new Notes();
        RecordTable table =
                TestRows.table("date,A / Area,80 / 2001-01,1 / # checked / 2001-02,2 / Mean,1.5 / Flows in cfs", notes);

        assertThat(notes.found)
                .containsExactly(
                        "Not read as data, since it has no date: row 2, \"Area, 80\".",
                        "Not read as data: 1 row of totals or statistics, under a block or as a footer.",
                        "Not read as data: the footer, from row 7, \"Flows in cfs\".");
        assertThat(table.comments()).containsExactly("Area, 80", "# checked", "Flows in cfs");
    }

    @Test
    void aQuestionShowsTheHeaderAndThreeRows() {
        assertThat(TestRows.table("year,A / 2001,1 / 2002,2 / 2003,3 / 2004,4").question("why", "Say."))
                .hasMessage(
                        "t: why.\nThe columns and first rows:\n  year | A\n  2001 | 1\n  2002 | 2\n  2003 | 3\nSay.");
    }

    @Test
    void longRowsAndCellsAreCutShort() {
        assertThat(RecordTable.show(
                        "Rows:",
                        List.of(List.of("x".repeat(41)), List.of("1".repeat(18).split("")))))
                .isEqualTo("Rows:\n  " + "x".repeat(40) + "...\n  " + "1 | ".repeat(16) + "and 2 more\n");
    }
}
