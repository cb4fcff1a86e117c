package org.afluente.internal.importer.record;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import org.afluente.internal.importer.shape.RecordTable;
import org.afluente.internal.importer.shape.TestRows;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PlantColumnsTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            date,plant,q / 2001-01,A,1 / 2001-02,,2 / 2001-01,B,3        | A; A; B
            date,hydro_id,name,q / 2001-01,7,A,1 / 2001-01,8,B,2         | A (7); B (8)
            date,river name,gauge name,q / 2001-01,R,A,1 / 2001-01,S,B,2 | A; B
            A,2001-01,1 / B,2001-01,2                                    | A; B
            """)
    void eachRowGetsItsPlant(String text, String plants) {
        assertThat(plants(text)).containsExactly(plants.split("; "));
    }

    @ParameterizedTest
    @ValueSource(strings = {"2001-01,,1 / 2001-02,A,2", "2001-01,A,1 / 2001-02,A,2 / 2001-03,,3"})
    void anEmptyNameMeansAsAboveOnlyWhereNamesAreNotRepeated(String rows) {
        assertThatThrownBy(() -> plants("date,plant,q / " + rows)).hasMessageContaining("the plant is missing");
    }

    @Test
    void anIdThatCountsRowsAndANoteNameNoPlant() {
        assertThat(find(TestFiles.monthly("id,remark,q", row -> row + ",n" + row + ",5"), List.of())
                        .exist())
                .isFalse();
    }

    @Test
    void aChosenColumnOfTextNamesThePlants() {
        assertThat(find(TestFiles.monthly("remark,q", row -> "n" + row + ",5"), List.of(1))
                        .contains(1))
                .isTrue();
    }

    private static PlantColumns find(RecordTable source, List<Integer> chosen) {
        return PlantColumns.find(
                source, new RecordDates(source, TestFiles.plain()), TestFiles.survey(source), chosen, column -> false);
    }

    private static List<String> plants(String text) {
        RecordTable source = TestRows.table(text);
        PlantColumns columns = find(source, List.of());
        List<String> plants = new ArrayList<>();
        while (source.table().next()) {
            plants.add(columns.plant(source.table()));
        }
        return plants;
    }
}
