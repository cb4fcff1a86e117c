package org.afluente.internal.importer.shape;

import static org.assertj.core.api.Assertions.assertThat;

import org.afluente.internal.model.InputException;
import org.afluente.internal.tables.table.TextRows;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FirstLinesTest {

    @Test
    void theSampleHasFiveHundredRowsBesideItsComments() {
        FirstLines first = FirstLines.of(TestRows.of(',', TestRows.rows(700, row -> row < 30 ? "# note" : "2001,1")));

        assertThat(first.lines()).hasSize(530);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "2001-01-01,5 | 1",
                "2001,5 | 1",
                "200101,5 | 1",
                "2001,a | 0",
                "2001-01-01,a | 0",
                "7,5 | 0",
                "%,2001,5 | 0"
            })
    void aDatedRowHasADateAndAnotherNumber(String row, long dated) {
        assertThat(FirstLines.of(TestRows.of(',', row)).datedRows()).isEqualTo(dated);
    }

    @Test
    void theDelimiterThatShowsDatesWinsOverOneThatOnlySplits() {
        String text = "a,b,c / d,e,f / g,h,i / 2001-01-01;5";

        assertThat(FirstLines.score(TestRows.of(';', text))).isGreaterThan(FirstLines.score(TestRows.of(',', text)));
    }

    @Test
    void spacesLoseToAnotherDelimiterThatFindsAsManyRows() {
        assertThat(FirstLines.score(TestRows.of(' ', "a title / 2001-01-01 5")))
                .isLessThan(FirstLines.score(TestRows.of(';', "a title / 2001-01-01;5")));
    }

    @Test
    void theRowsAboveAFaultStillCount() {
        TextRows faulty = new TextRows(
                "t",
                ',',
                () -> TestRows.lines("2001,5 / bad").stream().peek(line -> {
                    if (line.row() == 2) {
                        throw new InputException("t", "a quote is never closed", "Close it.");
                    }
                }));

        assertThat(FirstLines.score(faulty))
                .isEqualTo(FirstLines.score(TestRows.of(',', "2001,5")))
                .isPositive();
    }
}
