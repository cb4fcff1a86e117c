package org.afluente.internal.importer.record;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.LocalDate;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WeekNumbersTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            FIFTY_TWO   | 2003 | 2  | 2003-01-08 to 2003-01-15
            FIFTY_TWO   | 2003 | 52 | 2003-12-24 to 2004-01-01
            FIFTY_TWO   | 2003 | 53 | none
            FIFTY_THREE | 2004 | 53 | 2004-12-30 to 2005-01-01
            FIFTY_THREE | 2004 | 0  | none
            ISO         | 2004 | 1  | 2003-12-29 to 2004-01-05
            ISO         | 2004 | 53 | 2004-12-27 to 2005-01-03
            ISO         | 2003 | 53 | none
            SEASONS     | 2004 | 52 | 2004-12-20 to 2005-01-03
            FORTY_EIGHT | 2003 | 7  | 2003-02-16 to 2003-02-24
            FORTY_EIGHT | 2003 | 8  | 2003-02-24 to 2003-03-01
            FORTY_EIGHT | 2003 | 49 | none
            """)
    void aWeekCoversItsDays(WeekNumbers numbers, int year, int week, String days) {
        assertThat(TestFiles.describe(numbers.span(LocalDate.of(year, 1, 1), week)))
                .isEqualTo(days);
    }

    /** Of these two years, only 2004 has 53 ISO weeks. */
    @ParameterizedTest
    @CsvSource({
        "52, 52, false, FIFTY_TWO",
        "52, 52, true, ISO",
        "52, 53, false, ISO",
        "53, 53, false, FIFTY_THREE",
        "48, 20, false, FORTY_EIGHT"
    })
    void theYearsLastWeeksTellTheNumbering(int of2003, int of2004, boolean titledIso, WeekNumbers expected) {
        assertThat(WeekNumbers.of(Map.of(2003, of2003, 2004, of2004), titledIso))
                .isEqualTo(expected);
    }
}
