package org.afluente.internal.importer.record;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.afluente.internal.importer.shape.RecordTable;
import org.afluente.internal.importer.shape.TestRows;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PeriodColumnTest {

    private static final List<String> MONTHS = List.of("jan feb mar apr may jun jul aug sep oct nov dec".split(" "));

    @ParameterizedTest
    @ValueSource(
            strings = {
                "jan,fev,mar,abr,mai,jun,jul,ago,set,out,nov,dez,total",
                "I,II,III,IV,V,VI,VII,VIII,IX,X,XI,XII",
                "m1,m2,m3,m4,m5,m6,m7,m8,m9,m10,m11,m12"
            })
    void twelveTitlesAreTheMonths(String titles) {
        assertThat(PeriodColumn.months(byYear(titles))).hasSize(12).allMatch(month -> month.month() == month.column());
    }

    @Test
    void elevenMonthsAreNoneAndThirteenAreRefused() {
        assertThat(PeriodColumn.months(byYear(String.join(",", MONTHS.subList(0, 11)))))
                .isEmpty();
        assertThatThrownBy(() -> PeriodColumn.months(byYear(String.join(",", MONTHS) + ",may")))
                .hasMessageContaining("some months have more columns");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            M,M                 | 1-16 16-32
            M_1,M_2,M_3         | 1-11 11-21 21-32
            M_S1,M_S2,M_S3,M_S4 | 1-8 8-16 16-24 24-32
            M 1,M 10,M 20       | 1-10 10-20 20-32
            """)
    void partsOfAMonthAreCountedOrDated(String titlesOfMonth, String days) {
        String titles =
                MONTHS.stream().map(month -> titlesOfMonth.replace("M", month)).collect(Collectors.joining(","));

        assertThat(PeriodColumn.months(byYear(titles)))
                .filteredOn(part -> part.month() == 2)
                .map(part -> part.day() + "-" + part.endDay())
                .containsExactly(days.split(" "));
    }

    @ParameterizedTest
    @CsvSource({"1, 47, 0", "1, 48, 48", "1, 53, 53", "1, 54, 0", "2, 53, 0"})
    void weeksAreNumberedFromOneThroughAYear(int first, int last, int weeks) {
        assertThat(PeriodColumn.weeks(IntStream.rangeClosed(first, last)
                        .mapToObj(week -> "w" + week)
                        .toList()))
                .hasSize(weeks);
    }

    @ParameterizedTest
    @CsvSource({"NA, 31", "-999, 31", "5, 0"})
    void thirtyOneColumnsAreDaysUnlessFebruaryFillsThem(String last, int days) {
        String titles = TestRows.rows(31, day -> "" + (day + 1)).replace(" / ", ",");
        RecordTable source = TestRows.table(
                "year,month," + titles + " / 2001,1" + ",5".repeat(31) + " / 2001,2" + ",5".repeat(30) + "," + last);

        assertThat(PeriodColumn.days(source, 1)).hasSize(days);
    }

    @Test
    void onlyPlausibleYearsTitleColumns() {
        assertThat(PeriodColumn.years(List.of("month", "1599", "1931", "2200")))
                .containsExactly(new PeriodColumn(2, 1931, 0, 0, 0, 0));
    }

    private static RecordTable byYear(String titles) {
        return TestRows.table("year," + titles + " / 2001,70 / 2002,80");
    }
}
