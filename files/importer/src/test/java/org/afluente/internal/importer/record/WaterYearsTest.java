package org.afluente.internal.importer.record;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.afluente.internal.importer.meaning.RecordHints;
import org.afluente.internal.importer.meaning.RecordHints.YearName;
import org.afluente.internal.importer.shape.RecordTable;
import org.afluente.internal.importer.shape.TestRows;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WaterYearsTest {

    private final RecordTable source = TestRows.table("year,q / 2001,1 / 2002,2");

    @ParameterizedTest
    @CsvSource({"START, 10, 2001", "START, 9, 2002", "END, 10, 2000", "END, 9, 2001"})
    void aYearFromOctoberLiesAcrossTwo(YearName namedBy, int month, int calendarYear) {
        assertThat(new WaterYears(10, namedBy).calendarYear(2001, month)).isEqualTo(calendarYear);
    }

    @Test
    void theFileAndTheFlagsSettleTheStartAndTheName() {
        assertThat(WaterYears.of(source, RecordHints.NONE, 0, false, false)).isEqualTo(WaterYears.CALENDAR);
        assertThat(WaterYears.of(source, TestFiles.years(1, null), 0, false, true))
                .isEqualTo(WaterYears.CALENDAR);
        assertThat(WaterYears.of(source, TestFiles.years(0, YearName.END), 4, true, false))
                .isEqualTo(new WaterYears(4, YearName.START));
        assertThat(WaterYears.of(source, TestFiles.years(10, YearName.END), 0, false, false))
                .isEqualTo(new WaterYears(10, YearName.END));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            4 | 10 | false | start in October, and --year-starts says April
            0 | 1  | true  | does not show the month in which they start
            0 | 10 | false | the calendar year of each value is unclear
            """)
    void whatTheyLeaveOpenIsAsked(int flag, int shown, boolean titled, String question) {
        assertThatThrownBy(() -> WaterYears.of(source, TestFiles.years(flag, null), shown, false, titled))
                .hasMessageContaining(question);
    }
}
