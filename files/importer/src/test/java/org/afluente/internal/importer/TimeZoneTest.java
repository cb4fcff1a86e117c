package org.afluente.internal.importer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;

/** ParquetTableTest has each writer's way to name a zone. src/test/python holds the script of both tests' files. */
class TimeZoneTest {
    @Test
    void midnightInAucklandKeepsItsMonth() {
        assertThat(read("auckland").flow(0, "1990-01")).isEqualTo(110.3);
    }

    @Test
    void readingsWithinADayAreAveragedByLocalDays() {
        TestRecord record = read("six-hourly");

        assertThat(record.plants().get(0).flowsM3s()).containsExactly(109, 209);
        assertThat(record.notes()).doesNotContain("UTC");
        assertThat(read("six-hourly-unnamed").notes()).contains("no time zone, so its days are those of UTC");
    }

    @Test
    void withoutAZoneAnAmbiguousHourIsRefused() {
        assertThatThrownBy(() -> read("auckland-unnamed"))
                .hasMessageContainingAll(
                        "row 1, column date: the file names no time zone", "Store the column as dates");
    }

    @Test
    void withoutAZoneAnHourThatLeavesTheMonthClearIsRead() {
        assertThat(read("noon-unnamed").flow(0, "1931-12")).isEqualTo(100);
        assertThat(read("oslo-unnamed").flow(0, "1931-12")).isEqualTo(100);
        assertThat(read("oslo-unnamed").notes()).contains("taken for local midnight of the next day");
    }

    @Test
    void monthsThatWereConvertedToUtcKeepTheirPlaceAndArePointedOut() {
        TestRecord record = read("oslo-as-utc");

        assertThat(record.flow(0, "1931-12")).isEqualTo(100);
        assertThat(record.notes()).contains("taken for local midnight of the next month");
    }

    private static TestRecord read(String name) {
        return TestRecord.read("", Path.of("src/test/resources", "zones", name + ".parquet"));
    }
}
