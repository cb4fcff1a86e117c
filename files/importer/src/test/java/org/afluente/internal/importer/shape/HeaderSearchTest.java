package org.afluente.internal.importer.shape;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class HeaderSearchTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            Flows of the basin / date,A / 2001-01,1 / 2001-02,2        | date,A          | 0 | 2
            Date,2024-01-31 / site,fecha,A / x,2001-01,1 / x,2001-02,2 | site,fecha,A    | 1 | 2
            '#date,A / 2001-01,1 / 2001-02,2'                          | date,A          | 0 | 1
            Source:,agency / when,A / 2001-01,1 / 2001-02,2            | when,A          | 0 | 2
            when,A / ,m3/s / 200101,1 / 200102,2                       | when,A          | 0 | 2
            when,A / 2001-13,9 / 2001-01,1 / 2001-02,2                 | when,A          | 0 | 1
            date flow (cfs) / 2001-01 1 / 2001-02 2                    | date,flow (cfs) | 0 | 1
            date,A / 2001-01,1                                         | date,A          | 0 | 1
            """)
    void theHeaderIsFoundByItsTitlesOrAboveTheDates(String text, String titles, int key, long lastRow) {
        RecordHead head = TestRows.head(text);

        assertThat(String.join(",", head.titles)).isEqualTo(titles);
        assertThat(head.key).isEqualTo(key);
        assertThat(head.lastRow()).isEqualTo(lastRow);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "2001-13,9 / 2001-01,1 / 2001-02,2",
                "2001-01,1 / 2001-02,2",
                "A title / 2001-01,1 / 2001-02,2",
                "# date,is,first / 2001-01,1 / 2001-02,2"
            })
    void aTitleAFaultyDateOrACommentOfAnotherWidthIsNoHeader(String text) {
        assertThat(TestRows.head(text).header).isNull();
    }

    @Test
    void twelveDatesInARowAreAHeaderOverPlants() {
        String dates = TestRows.rows(12, month -> "2001-" + (month + 1)).replace(" / ", ",");

        assertThat(TestRows.head("plant," + dates + " / A" + ",1".repeat(12)).key)
                .isEqualTo(RecordHead.NO_DATES);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {"date,A | true", "date | false", "Date:,today | false", "date,2024-01-31 | false", "A,B | false"})
    void exportDetailsAreNoHeader(String cells, boolean header) {
        assertThat(HeaderSearch.isHeader(List.of(cells.split(",")))).isEqualTo(header);
    }

    @Test
    void aFileWithoutDatesIsRefusedWithItsFirstRows() {
        assertThatThrownBy(() -> TestRows.head("A,B / 1,2"))
                .hasMessageContainingAll("no column of dates", "A | B\n  1 | 2");
        assertThatThrownBy(() -> TestRows.head("# only, a comment")).hasMessageContaining("the file has no rows");
    }
}
