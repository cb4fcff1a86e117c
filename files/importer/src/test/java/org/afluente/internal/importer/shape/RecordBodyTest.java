package org.afluente.internal.importer.shape;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.afluente.internal.model.InputException;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RecordBodyTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            date,A / 2001-01,1 / # note / date,A / 2001-02,2 / Mean,1.5 / The end | 2001-01,1 / 2001-02,2
            date,A,B / 2001-01,1 / 2001-02,2,3,a note                             | 2001-01,1, / 2001-02,2,3
            date,A / 2001-01,1 / 2001-02,2 / 2001-13,3                            | 2001-01,1 / 2001-02,2 / 2001-13,3
            plant,date,q / #1,2001-01,1 / #1,2001-02,2 / # old,2001-03,3          | '#1,2001-01,1 / #1,2001-02,2'
            year,month,q / 2001,1,5 / ,2,6 / 2001,total,11 / 2002,1,7             | 2001,1,5 / ,2,6 / 2002,1,7
            date q / 2001-01-01 06:00 1 / 2001-01-01 18:00 2                      | 2001-01-01 06:00,1 / 2001-01-01 18:00,2
            year jan feb / 2001 1 2 / 2002 3                                      | 2001,1,2 / 2002,3,
            Alto / year,q / 2001,1 / 2003,2 / Baixo / 2001,3                      | 2001,1,Alto / 2003,2,Alto / 2001,3,Baixo
            """)
    void onlyRowsOfDataAreKeptAndFittedToTheHeader(String text, String data) {
        assertThat(TestRows.table(text).sample(9))
                .map(row -> String.join(",", row))
                .containsExactly(data.split(" / "));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            date,A / 2001-01,1 / 2001-02,2 / ,3 / 2001-04,4 | row 4: the date is missing, and more data follow
            Alto / year,q / 2001,1 / 2002,2 / dry / 2003,3  | row 5: "dry" is not a date
            date,A / 2001-01,1 / 2001-02,2,5                | row 3: the row has 3 cells and the header has 2
            date A B / 2001-01 1 2 / 2001-02 3              | row 3: the row has 2 cells and the header has 3
            year jan feb / 2001 1 / 2002 3 4                | row 2: the row has 2 cells and the header has 3
            """)
    void aRowThatCouldLoseOrShiftAFlowIsRefused(String text, String message) {
        assertThatThrownBy(() -> TestRows.table(text))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(message);
    }
}
