package org.afluente.internal.importer.record;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Arrays;
import java.util.List;
import org.afluente.internal.importer.record.GeneralReader.PlantSeries;
import org.afluente.internal.importer.shape.TestRows;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GeneralReaderTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            date,Alto,Baixo / 2001-01,1,2 / 2001-02,3,4 | Alto m3/s [1.0, 3.0]; Baixo m3/s [2.0, 4.0]
            date,plant,q / 2001-01,Alto,1 / 2001-02,ALTO,2 / 2001-01,B,3 | Alto m3/s [1.0, 2.0]; B m3/s [3.0]
            date,Alto (cfs),Baixo (m3/s) / 2001-01,1,2 / 2001-02,3,4 | Alto cfs [1.0, 3.0]; Baixo (m3/s) m3/s [2.0, 4.0]
            date,plant,q,unit / 2001-01,A,1,cfs / 2001-02,A,NA, / 2001-01,B,3,l/s | A cfs [1.0]; B l/s [3.0]
            plant,month,2001,2002 / A,jan,1,3 / A,feb,2,4 | A m3/s [1.0, 2.0, 3.0, 4.0]
            """)
    void eachPlantGetsItsNameUnitAndValuesInOrder(String text, String plants) {
        assertThat(read(text, TestFiles.plain()))
                .map(plant -> plant.label() + " " + plant.unit().label() + " "
                        + Arrays.toString(plant.values().valuesM3s()))
                .containsExactly(plants.split("; "));
    }

    @ParameterizedTest
    @CsvSource({"flow, true", "Observed discharge, true", "Alto, false"})
    void aLoneColumnThatOnlySaysWhatWasMeasuredLeavesThePlantUnnamed(String title, boolean unnamed) {
        assertThat(read("date," + title + " / 2001-01,1 / 2001-02,2", TestFiles.plain())
                        .get(0)
                        .unnamed())
                .isEqualTo(unnamed);
    }

    @Test
    void ignoredAndConstantColumnsAreNamed() {
        RecordFile file = TestFiles.plain();

        read("date,Alto,Baixo,level / 2001-01,1,5,8 / 2001-02,2,5,9", file);

        assertThat(file.notes.assumed)
                .contains(
                        "These columns are not a plant's flows (--columns): \"level\".",
                        "These columns are plants, though each holds one value throughout (--columns): \"Baixo\".");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            date,q,where / 2001-01,1,up / 2001-02,1,up / 2001-01,2,down | row 2 and row 4: the record has two different values | --columns where,q
            date,plant,q,unit / 2001-01,A,1,cfs / 2001-02,A,2,l/s | row 3: plant A has values in both "cfs" and "l/s" | a file of its own
            date,Alto (hm3) / 2001-01-01 06:00,1 / 2001-01-01 18:00,2 | several readings a day | --unit hm3/day
            """)
    void rowsThatDoNotFitTogetherAreRefusedWithAFix(String text, String problem, String fix) {
        assertThatThrownBy(() -> read(text, TestFiles.plain())).hasMessageContainingAll(problem, fix);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            date,q / 2001-01,1 / 2001-02,2      | date | --columns names a column of its dates
            month,2001,2002 / jan,1,3 / feb,2,4 | 2001 | its columns are periods, and not plants
            """)
    void onlyColumnsOfPlantsCanBeChosen(String text, String column, String problem) {
        assertThatThrownBy(() -> read(text, TestFiles.with(TestFiles.columns(column))))
                .hasMessageContaining(problem);
    }

    @Test
    void aColumnThatIsNamedTwiceIsReadOnceAndOneOfAnotherFileIsSkipped() {
        RecordFile joined = new RecordFile(TestFiles.columns("Alto", "2", "Medio"), 2, false, "station");

        assertThat(read("date,Alto,Baixo / 2001-01,1,5 / 2001-02,2,6", joined))
                .map(PlantSeries::label)
                .containsExactly("Alto");
        assertThat(joined.foundColumns).containsExactlyInAnyOrder("Alto", "2");
    }

    private static List<PlantSeries> read(String text, RecordFile file) {
        return GeneralReader.read(TestRows.table(text), file);
    }
}
