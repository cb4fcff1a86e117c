package org.afluente.internal.tables.text;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.LocalDate;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DateTextTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            1931-02-13                    | 1931-02-13
            1931/2/13                     | 1931-02-13
            13.02.1931                    | 1931-02-13
            13/02/1931 00:00              | 1931-02-13
            1931-02-13T00:00:00.000-03:00 | 1931-02-13
            13 Feb 1931                   | 1931-02-13
            February 13, 1931             | 1931-02-13
            13 de fevereiro de 1931       | 1931-02-13
            19310213                      | 1931-02-13
            193102131200                  | 1931-02-13
            19310213/1200                 | 1931-02-13
            19310213T235959Z              | 1931-02-13
            1931-03                       | 1931-03-01
            03/1931                       | 1931-03-01
            Março/1931                    | 1931-03-01
            out-1931                      | 1931-10-01
            45292                         | 2024-01-01
            """)
    void readsEveryUsualForm(String text, LocalDate date) {
        assertThat(LocalDate.ofEpochDay(DateText.parse(text, true))).isEqualTo(date);
    }

    @ParameterizedTest
    @CsvSource({
        "1931-02-13, 0",
        "19310213, 0",
        "1931021306, 21600",
        "19310213/0630, 23400",
        "1931-02-13T06:30:05, 23405"
    })
    void readsTheTimeOfDay(String text, int second) {
        assertThat(DateText.secondOfDay(text)).isEqualTo(second);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"", "193102132500", "1931", "jan/31", "01/02/31", "1931-02-30", "1931-13", "ju/1931", "total"})
    void refusesWhatNamesNoSingleDay(String text) {
        assertThat(DateText.isDate(text)).isFalse();
    }
}
