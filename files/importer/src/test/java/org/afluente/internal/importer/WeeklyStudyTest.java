package org.afluente.internal.importer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.afluente.internal.casefile.TestCase;
import org.afluente.internal.model.input.CaseData;
import org.afluente.internal.model.input.Stage;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class WeeklyStudyTest {
    private static final LocalDate MONDAY = LocalDate.of(2001, 1, 1);

    @TempDir
    Path scratch;

    @Test
    void daysAreAveragedToIsoWeeksAndTheStudyFollowsThem() throws IOException {
        // To the Sunday before week 52 of 2009, which has 53.
        int days = (int) (LocalDate.of(2009, 12, 21).toEpochDay() - MONDAY.toEpochDay());
        Path record = csv("date,flow", days, day -> MONDAY.plusDays(day) + "," + (flow(day / 7) + day % 7));

        CaseInitializer.create(TestRecord.request(scratch.resolve("case"), "--cycle weekly", record), 1);
        CaseData data = new TestCase(scratch.resolve("case")).read();

        double[] weeks = data.inflows().history().get(0).valuesM3s();
        assertThat(weeks).hasSize(9 * 52 - 1);
        assertThat(weeks[1]).isCloseTo(flow(1) + 3, within(1e-9));
        // The last season of 2004 holds its weeks 52 and 53.
        assertThat(weeks[207]).isCloseTo((flow(207) + flow(208)) / 2.0 + 3, within(1e-9));
        assertThat(weeks[208]).isCloseTo(flow(209) + 3, within(1e-9));
        assertThat(data.stages())
                .extracting(Stage::start)
                .containsExactly(LocalDate.of(2009, 12, 21), LocalDate.of(2010, 1, 4));
    }

    @Test
    void weeksThatCountFromNewYearKeepTheirNumbersAndValues() throws IOException {
        Path record = csv("year,week,flow", 520, week -> (2002 + week / 52) + "," + (week % 52 + 1) + "," + flow(week));

        PlantFlows plant =
                TestRecord.read("--cycle weekly", record).plants().get(0).within(0, Integer.MAX_VALUE);

        assertThat(plant.firstPeriod()).isEqualTo(2002 * 52);
        assertThat(plant.flowsM3s())
                .containsExactly(IntStream.range(0, 520)
                        .mapToDouble(WeeklyStudyTest::flow)
                        .toArray());
    }

    @Test
    void fourValuesAMonthAreSharedAmongWeeksWithoutAGap() {
        TestRecord record = TestRecord.read(
                "--cycle weekly --year-named-by start", Path.of("src/test/resources/records/year-48-weeks.csv"));

        assertThat(record.plants().get(0).within(0, Integer.MAX_VALUE).flowsM3s())
                .doesNotContain(Double.NaN);
        assertThat(record.notes()).contains("averaged to weeks");
    }

    @Test
    void aMonthlyRecordIsRefused() throws IOException {
        Path record = csv("date,flow", 60, month -> MONDAY.plusMonths(month) + "," + flow(month));

        assertThatThrownBy(() -> TestRecord.read("--cycle weekly", record))
                .hasMessageContainingAll("has a value every month", "leave out --cycle weekly");
    }

    private static int flow(int week) {
        return 100 + week * week * 31 % 89;
    }

    private Path csv(String header, int rows, IntFunction<String> row) throws IOException {
        return Files.writeString(
                scratch.resolve("flows.csv"),
                IntStream.range(0, rows).mapToObj(row).collect(Collectors.joining("\n", header + "\n", "\n")));
    }
}
