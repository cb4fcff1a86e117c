package org.afluente.internal.importer.record;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.stream.IntStream;
import org.afluente.internal.casefile.FlowRows;
import org.afluente.internal.importer.meaning.FlowUnit;
import org.afluente.internal.importer.record.GeneralReader.PlantSeries;
import org.afluente.internal.importer.record.RecordDates.Span;
import org.afluente.internal.model.InputException;
import org.junit.jupiter.api.Test;

class PlantReadingsTest {

    private final PlantReadings plant = new PlantReadings("A", false, FlowUnit.M3S);
    private int rows;

    @Test
    void daysAreSortedAndTheirReadingsAveragedWithoutGaps() {
        add(11, 0, 7);
        add(10, 18, 4);
        add(10, 12, Double.NaN);
        add(10, 6, 1);
        add(12, 0, Double.NaN);

        PlantSeries series = byDay();

        assertThat(series.values().startDays()).containsExactly(10, 11, 12);
        assertThat(series.values().valuesM3s()).containsExactly(2.5, 7, Double.NaN);
        assertThat(plant.withinADay).isTrue();
    }

    @Test
    void aRepeatedRowCountsOnce() {
        add(10, 6, 1);
        add(10, 6, 1);
        add(10, 18, 4);

        assertThat(byDay().values().valuesM3s()).containsExactly(2.5);
    }

    @Test
    void twoValuesForOneTimeClash() {
        add(10, 1, 1);
        add(11, 0, 1);
        add(10, 1, 2);

        assertThatThrownBy(this::byDay).hasMessageStartingWith("rows 1 and 3: day 10");
    }

    @Test
    void overlappingPeriodsClash() {
        plant.add(new Span(10, 17, 0), 1, 1);
        plant.add(new Span(17, 24, 0), 1, 2);
        plant.add(new Span(23, 30, 0), 1, 3);

        assertThatThrownBy(this::byDay).hasMessageStartingWith("rows 2 and 3: day 23");
    }

    @Test
    void anHourlyRecordMayHaveAnHourOfTheNightTwiceButNotOfTheDay() {
        IntStream.range(0, 24).forEach(hour -> add(10, hour, 1));
        add(10, 2, 26);
        assertThat(byDay().values().valuesM3s()).containsExactly(2);

        add(10, 12, 26);
        assertThatThrownBy(this::byDay).hasMessageStartingWith("rows 13 and 26");
    }

    private void add(int day, int hour, double value) {
        plant.add(new Span(day, FlowRows.NO_END, 3600 * hour), value, ++rows);
    }

    private PlantSeries byDay() {
        return plant.byDay((one, other, day) -> new InputException("rows " + one + " and " + other, "day " + day, ""));
    }
}
