package org.afluente.internal.importer.record;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.afluente.internal.importer.meaning.FlowUnit;
import org.afluente.internal.importer.record.RecordDates.Span;
import org.afluente.internal.importer.shape.RecordTable;
import org.afluente.internal.importer.shape.TestRows;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GapCodesTest {

    private RecordFile file;

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            Gauge              | ''  | -9999     | NaN | The code -9999 marks a gap, in 1 cell.
            Gauge              | ''  | -777 -777 | NaN | The code -777 marks a gap, in 2 cells.
            Missing values: -5 | ''  | -5        | NaN | The code -5 marks a gap, in 1 cell.
            9999 means no data | ''  | 9999      | NaN | The code 9999 marks a gap, in 1 cell.
            Gauge              | 105 | 7         | 7   | The code 105 marks a gap, in 1 cell.
            Gauge              | ice | Ice       | NaN | The code "Ice" marks a gap, in 1 cell.
            Gauge              | ''  | -1        | -1  | The suspect gap code -1 stands once in plant A
            """)
    void aCodeIsAGapWhereItIsUsualOrDeclared(String comment, String missing, String cells, double last, String note) {
        assertThat(last(comment, missing, cells)).isEqualTo(Double.valueOf(last));
        assertThat(file.notes.assumed).singleElement().asString().startsWith(note);
    }

    @Test
    void suspectsAreFlowsWhereTheUserSaysSo() {
        assertThat(last("Gauge", "none", "-777 -777")).isEqualTo(-777);
        assertThat(file.notes.assumed).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"-555 -555, add --missing -555. If it is a flow", "Ice, add --missing Ice"})
    void anUnknownCodeIsAskedAbout(String cells, String question) {
        assertThatThrownBy(() -> last("Gauge", "", cells)).hasMessageContaining(question);
    }

    /** Reads the flows 100 to 129 and then these cells, and gives the last. */
    private Double last(String comment, String missing, String cells) {
        String flows = TestRows.rows(30, row -> "2001-01," + (100 + row)) + (" " + cells).replace(" ", " / 2001-01,");
        RecordTable source = TestRows.table("# " + comment + " / date,q / " + flows);
        file = TestFiles.plain();
        file.gapCodes.addAll(missing.isEmpty() ? List.of() : List.of(missing));
        GapCodes gaps = new GapCodes(source, file);
        PlantReadings plant = new PlantReadings("A", false, FlowUnit.M3S);
        while (source.table().next()) {
            plant.add(new Span(0, 1, 0), gaps.value(source.table(), 1), 0);
        }
        gaps.apply(plant);
        gaps.report();
        return plant.values()[plant.values().length - 1];
    }
}
