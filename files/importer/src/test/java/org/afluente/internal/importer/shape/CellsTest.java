package org.afluente.internal.importer.shape;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CellsTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            2001-01-31 | true  | false | false
            31/01/2001 | true  | false | false
            20010131   | false | true  | false
            200101     | false | true  | false
            200113     | false | false | false
            36892      | false | false | false
            2001 1 31  | false | false | false
            1600       | false | false | true
            1599       | false | false | false
            2001.0     | false | false | true
            2001.5     | false | false | false
            2001-2002  | false | false | true
            """)
    void aDateIsToldFromAFlow(String cell, boolean plainDate, boolean packedDate, boolean year) {
        assertThat(List.of(Cells.isPlainDate(cell), Cells.isPackedDate(cell), Cells.isYear(cell)))
                .containsExactly(plainDate, packedDate, year);
    }

    @ParameterizedTest
    @CsvSource({"2001/02, 2001", "1999-00, 1999", "2001 - 2002, 2001", "2001/03, 0", "2001-2005, 0", "2001, 0"})
    void aWaterYearNamesTwoYearsInARow(String cell, int first) {
        assertThat(Cells.firstOfTwoYears(cell)).isEqualTo(first);
    }

    @ParameterizedTest
    @CsvSource({"3, 3", "3.0, 3", "3.5, 0", "13, 0", "dez, 12", "'', 0"})
    void aMonthIsANumberOrAName(String cell, int month) {
        assertThat(Cells.month(cell)).isEqualTo(month);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            Mean             | true  | false
            min(2001 - 2005) | true  | false
            2001-2005        | true  | false
            2001-2002        | false | true
            2001-13-01       | false | true
            jan/31           | false | true
            January          | false | false
            Printed 2024     | false | false
            """)
    void aFaultyDateIsToldFromAStatisticAndFromANote(String cell, boolean statistic, boolean meantAsDate) {
        assertThat(Cells.namesStatistic(cell)).isEqualTo(statistic);
        assertThat(Cells.isMeantAsDate(cell)).isEqualTo(meantAsDate);
    }
}
