package org.afluente.internal.importer.shape;

import static org.assertj.core.api.Assertions.assertThat;

import org.afluente.internal.tables.table.Line;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RecordHeadTest {

    @Test
    void rowsAroundTheHeaderAreSortedIntoUnitsDetailsAndComments() {
        RecordHead head = TestRows.head("# From a gauge / date,A / ,cfs / Latitude,12.5 / 2001-01,1 / 2001-02,2");

        assertThat(head.units.get(1).label()).isEqualTo("cfs");
        assertThat(head.details).extracting(Line::row).containsExactly(4L);
        assertThat(head.comments).containsExactly("# From a gauge", "Latitude, 12.5");
        assertThat(head.lastRow()).isEqualTo(4);
    }

    @ParameterizedTest
    @ValueSource(strings = {"NA", "#REF!", "about 2000", "2001-13"})
    void aFirstRowWithADamagedDateIsNoHeading(String date) {
        assertThat(TestRows.head("date,A / " + date + ",9 / 2001-01,1 / 2001-02,2")
                        .lastRow())
                .isEqualTo(1);
    }

    @Test
    void rowNamesAsRWritesThemGetAnEmptyTitle() {
        assertThat(TestRows.head("A B / 2001-01 1 2 / 2001-02 3 4").titles).containsExactly("", "A", "B");
    }

    @Test
    void twelveUnheadedColumnsAfterAYearAreMonths() {
        assertThat(TestRows.head(TestRows.rows(3, row -> (2001 + row) + ",70".repeat(12))).titles)
                .containsExactly("year 1 2 3 4 5 6 7 8 9 10 11 12".split(" "));
        assertThat(TestRows.head("2001,70,60 / 2002,80,60").titles).containsExactly("year", "column 2", "column 3");
    }

    @ParameterizedTest
    @CsvSource({"year, 2.001, true", "year, 12, false", "month, feb, true", "date, 2001, false", "when, 2001, true"})
    void aColumnsTitleSaysWhatDatesItsRows(String title, String cell, boolean dated) {
        assertThat(RecordHead.datedTest(title).test(cell)).isEqualTo(dated);
    }
}
