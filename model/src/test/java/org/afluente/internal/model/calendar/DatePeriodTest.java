package org.afluente.internal.model.calendar;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.LocalDate;
import java.time.Period;
import java.util.List;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.afluente.internal.model.input.CaseData;
import org.afluente.internal.model.input.FlowSeries;
import org.afluente.internal.model.input.InflowData;
import org.afluente.internal.model.input.Seasons;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DatePeriodTest {
    private static Optional<DatePeriod> ofHistory(Seasons seasons, Stream<LocalDate> dates) {
        int[] days = dates.mapToInt(date -> (int) date.toEpochDay()).toArray();
        InflowData inflows = new InflowData(
                null,
                List.of(),
                List.of(new FlowSeries(0, days, null, new double[days.length])),
                new TreeMap<>(),
                List.of());
        return DatePeriod.of(new CaseData(
                null, null, new CaseData.Calendar(List.of(), List.of(), seasons), null, inflows, null, null));
    }

    private static Stream<LocalDate> from(String first, Period step) {
        return LocalDate.parse(first).datesUntil(LocalDate.of(2022, 1, 1), step);
    }

    @Test
    void periodIsThatOfTheHistorysRows() {
        LocalDate week53 = LocalDate.of(2020, 12, 28);

        assertThat(ofHistory(Seasons.monthly(), from("2020-01-01", Period.ofMonths(1))))
                .contains(DatePeriod.MONTH);
        assertThat(ofHistory(Seasons.monthly(), from("2020-01-01", Period.ofDays(1))))
                .contains(DatePeriod.DAY);
        assertThat(ofHistory(Seasons.weekly(), from("2020-01-04", Period.ofWeeks(1))))
                .contains(DatePeriod.SATURDAY);
        assertThat(ofHistory(Seasons.weekly(), from("2020-01-06", Period.ofWeeks(1))))
                .contains(DatePeriod.MONDAY);
        assertThat(ofHistory(
                        Seasons.weekly(), from("2020-01-06", Period.ofWeeks(1)).filter(date -> !date.equals(week53))))
                .contains(DatePeriod.ISO_WEEK);
        assertThat(ofHistory(Seasons.monthly(), from("2020-01-01", Period.ofMonths(3))))
                .isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "MONTH, 2024-02-01, 2024-03-01",
        "MONTH, 2024-02-02,",
        "WEEK, 2020-12-22, 2020-12-29",
        "SATURDAY, 2020-12-26, 2021-01-02",
        "SATURDAY, 2020-12-27,",
        "ISO_WEEK, 2020-12-21, 2021-01-04",
        "ISO_WEEK, 2020-12-28,"
    })
    void dateMustStartAPeriod(DatePeriod period, LocalDate start, LocalDate end) {
        assertThat(period.end(start)).isEqualTo(Optional.ofNullable(end));
    }
}
