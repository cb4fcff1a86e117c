package org.afluente.internal.importer.shape;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.function.IntFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CalendarColumnsTest {

    @Test
    void countsToTwelveAreMonthsOnEitherSideOfTheYear() {
        assertThat(named("a,b,q", 0, 24, row -> "2001," + (row % 12 + 1) + ",5"))
                .isEqualTo("year,month,q");
        assertThat(named("a,b,q", 1, 24, row -> (row % 12 + 1) + ",2001,5")).isEqualTo("month,year,q");
    }

    @Test
    void aDayStandsBeyondTheMonthAndCountsOrIsFixed() {
        assertThat(named("a,b,c,q", 0, 336, row -> "2001," + (row / 28 + 1) + "," + (row % 28 + 1) + ",5"))
                .isEqualTo("year,month,day,q");
        assertThat(named("a,b,c,q", 0, 12, row -> "2001," + (row + 1) + ",15,5"))
                .isEqualTo("year,month,day,q");
        assertThat(named("a,b,c,q", 0, 12, row -> "2001," + (row + 1) + ",14,5"))
                .isEqualTo("year,month,c,q");
    }

    @ParameterizedTest
    @CsvSource({"11, b", "47, b", "48, week", "53, week", "54, b", "365, doy", "367, b"})
    void theLargestCountTellsWeeksFromDays(int largest, String title) {
        assertThat(named("a,b,q", 0, largest, row -> "2001," + (row + 1) + ",5"))
                .isEqualTo("year," + title + ",q");
    }

    @Test
    void flowsUpToTwelveAreNotMonths() {
        assertThat(named("a,b,q", 0, 24, row -> "2001," + (row * 5 % 12 + 1) + ",5"))
                .isEqualTo("year,b,q");
        assertThat(named("a,b", 0, 12, row -> "2001," + (row + 1))).isEqualTo("year,b");
    }

    @Test
    void titlesThatAreUnderstoodStay() {
        assertThat(named("wy,b,mes,q", 0, 12, row -> "2001," + (row + 1) + ",1,5"))
                .isEqualTo("wy,b,mes,q");
    }

    private static String named(String header, int year, int rows, IntFunction<String> row) {
        return String.join(
                ",",
                HeadingRows.withCalendar(List.of(header.split(",")), year, TestRows.lines(TestRows.rows(rows, row))));
    }
}
