package org.afluente.internal.importer.record;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import org.afluente.internal.importer.meaning.RecordHints;
import org.afluente.internal.importer.meaning.RecordHints.YearName;
import org.afluente.internal.importer.shape.RecordTable;
import org.afluente.internal.importer.shape.TestRows;
import org.afluente.internal.model.InputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RecordDatesTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            date,q / 2001-01-31 06:30,1 / 2001-02-01,2 | 2001-01-31 06:30; 2001-02-01
            date,hour,q / 2001-01-31,6,1 / 2001-01-31,18,2 | 2001-01-31 06:00; 2001-01-31 18:00
            date,end_date,q / 2001-01-01,2001-01-08,1 / 2001-01-08,2001-01-08 23:59,2 | 2001-01-01 to 2001-01-08; 2001-01-08 to 2001-01-09
            year,month,q / 2001,nov,1 / ,dez,2 / 2002,1,3 | 2001-11-01; 2001-12-01; 2002-01-01
            year,month,day,q / 2004,2,28,1 / 2004,2,29,2 | 2004-02-28; 2004-02-29
            year,doy,q / 2004,60,1 / 2004,366,2 | 2004-02-29; 2004-12-31
            year,week,q / 2003,W2,1 / 2003,52,2 | 2003-01-08 to 2003-01-15; 2003-12-24 to 2004-01-01
            period,year,month,q / 1,2001,3,1 / 2,2001,4,2 | 2001-03-01; 2001-04-01
            month,2001,2002 / jan,1,2 / feb,3,4 | 2001-01-01; 2002-01-01; 2001-02-01; 2002-02-01
            """)
    void eachValueGetsItsSpan(String text, String spans) {
        assertThat(spans(text, RecordHints.NONE)).containsExactly(spans.split("; "));
    }

    @Test
    void rowsThatRunOnPastDecemberShowAWaterYear() {
        String text =
                "year,month,q / " + TestRows.rows(13, row -> (2001 + row / 12) + "," + ((row + 9) % 12 + 1) + ",50");

        assertThat(spans(text, TestFiles.years(0, YearName.END)))
                .startsWith("2000-10-01")
                .endsWith("2001-09-01", "2001-10-01");
    }

    @Test
    void shuffledRowsShowNone() {
        assertThat(spans("year,month,q / 2001,12,50 / 2001,1,50 / 2001,5,50 / 2002,6,50", RecordHints.NONE))
                .containsExactly("2001-12-01", "2001-01-01", "2001-05-01", "2002-06-01");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            year,q / 2001,1 / 2002,2                     | its rows have a year, but no month
            year,month,day,q / 2003,2,28,1 / 2003,2,29,2 | row 3, column year: the date does not exist
            year,doy,q / 2003,365,1 / 2003,366,2         | row 3, column year: the date does not exist
            year,month,q / 2001,1,1 / 2001,13,2          | "13" is not a month
            year,week,q / 2001,1,1 / 2001,47,2           | no year has more than 47 weeks
            year,week,q / 2001,1,1 / 2001,48,2           | its years have 48 weeks
            """)
    void aDateThatIsUnclearOrImpossibleIsRefused(String text, String message) {
        assertThatThrownBy(() -> spans(text, RecordHints.NONE))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(message);
    }

    private static List<String> spans(String text, RecordHints hints) {
        RecordTable source = TestRows.table(text);
        RecordDates dates = new RecordDates(source, TestFiles.with(hints));
        List<PeriodColumn> flows = dates.periods.isEmpty() ? List.of(PeriodColumn.plain(0)) : dates.periods;
        List<String> spans = new ArrayList<>();
        while (source.table().next()) {
            flows.forEach(flow -> spans.add(TestFiles.describe(dates.span(source.table(), flow))));
        }
        return spans;
    }
}
