package org.afluente.internal.importer.record;

import static org.assertj.core.api.Assertions.assertThat;

import org.afluente.internal.importer.shape.RecordTable;
import org.afluente.internal.importer.shape.TestRows;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ColumnSurveyTest {

    @Test
    void partsOfTheDateAndRowCountsFollowTheCalendar() {
        RecordTable source = TestFiles.monthly(
                "a,b,c,d,e,f,g",
                row -> (2001 + row / 12) + "," + (row % 12 + 1) + "," + (row % 12 / 3 + 1) + "," + row + "," + (row + 5)
                        + ",1," + row * 7 % 11);

        assertThat(source.columns(TestFiles.survey(source)::followsCalendar)).containsExactly(1, 2, 3, 4);
    }

    @Test
    void aFlagHasTwoToFourWholeValues() {
        RecordTable source = TestFiles.monthly(
                "a,b,c,d,e", row -> "7," + row % 2 + "," + row % 4 + "," + row % 5 + "," + row % 2 + ".5");

        assertThat(source.columns(TestFiles.survey(source)::looksLikeFlag)).containsExactly(2, 3);
    }

    @Test
    void oneNumberMakesAColumnOfNumbersAndAnEmptyOneIsNoText() {
        RecordTable source = TestFiles.monthly("a,b,c", row -> ",x," + (row == 20 ? "5" : "x"));
        ColumnSurvey survey = TestFiles.survey(source);

        assertThat(source.columns(survey::isText)).containsExactly(2);
        assertThat(source.columns(survey::hasNumbers)).containsExactly(3);
    }

    @ParameterizedTest
    @CsvSource({"3, false", "4, true"})
    void aFewRepeatedDatesAreASlip(int repeats, boolean repeat) {
        assertThat(TestFiles.survey(TestRows.table("date,q" + " / 2001-01,1".repeat(1 + repeats)))
                        .datesRepeat())
                .isEqualTo(repeat);
    }
}
