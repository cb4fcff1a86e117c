package org.afluente.internal.importer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.afluente.internal.casefile.TestCase;
import org.afluente.internal.fit.SharedData;
import org.afluente.internal.importer.meaning.RecordHints;
import org.afluente.internal.model.input.CaseData;
import org.afluente.internal.model.input.Entity;
import org.afluente.internal.model.input.FlowSeries;
import org.afluente.internal.model.input.Scheme;
import org.afluente.internal.model.law.NoiseLaw;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class CaseInitializerTest {
    private static final LocalDate FIRST = LocalDate.of(2001, 1, 1);
    private static final int MONTHS = 72;

    @TempDir
    Path scratch;

    private InitResult result;

    /** Irregular enough to be fitted. */
    private static int flow(int plant, int month) {
        return 100 * plant + (month * month * 31 + plant * month * 17) % 89;
    }

    private static String lines(String header, int count, IntFunction<String> row) {
        return IntStream.range(0, count).mapToObj(row).collect(Collectors.joining("\n", header + "\n", "\n"));
    }

    private static String wide() {
        return lines(
                "date,Alto (1),Baixo (2)",
                MONTHS,
                month -> FIRST.plusMonths(month) + "," + flow(1, month) + "," + flow(2, month));
    }

    static Stream<String> layouts() {
        return Stream.of(
                wide(),
                wide().replace("date,Alto (1),Baixo (2)", ",Alto,Baixo"),
                lines(
                        "Ano;Mês;Baixo;Alto;Obs",
                        MONTHS,
                        month -> (2001 + month / 12) + ";" + (month % 12 + 1) + ";" + flow(2, month) + ",0;"
                                + flow(1, month) + ";ok"),
                lines(
                        "hydro_id,name,date,value_m3s",
                        2 * MONTHS,
                        row -> (row % 2 == 0 ? "1,Alto," : "2,Baixo,")
                                + FIRST.plusMonths(row / 2 + 1).minusDays(1) + "," + flow(row % 2 + 1, row / 2)),
                lines(
                        "plant,start_date,end_date,m3s",
                        2 * MONTHS,
                        row -> (row % 2 == 1 ? "Baixo," : row == 0 ? "Alto," : "ALTO,") + FIRST.plusMonths(row / 2)
                                + "," + FIRST.plusMonths(row / 2 + 1) + "," + flow(row % 2 + 1, row / 2)),
                lines(
                        "Vazões médias\n\nUSINA;ANO;JAN;FEV;MAR;ABR;MAI;JUN;JUL;AGO;SET;OUT;NOV;DEZ;MED",
                        12,
                        row -> (row < 6 ? "Alto;" : "Baixo;") + (2001 + row % 6)
                                + IntStream.range(0, 12)
                                        .mapToObj(month -> ";" + flow(row / 6 + 1, row % 6 * 12 + month))
                                        .collect(Collectors.joining())
                                + ";7"));
    }

    @ParameterizedTest(name = "layout {index}")
    @MethodSource("layouts")
    void everyLayoutGivesTheSameCase(String text) throws IOException {
        CaseData data = init(csv(text));

        assertThat(data.hydros().entities())
                .extracting(Entity::describe)
                .containsExactly("hydro 1 (Alto)", "hydro 2 (Baixo)");
        for (FlowSeries series : data.inflows().history()) {
            assertThat(series.startDays()[0]).isEqualTo(FIRST.toEpochDay());
            assertThat(series.valuesM3s())
                    .containsExactly(IntStream.range(0, MONTHS)
                            .mapToDouble(month -> flow(series.hydroId(), month))
                            .toArray());
        }
        assertThat(data.stages().get(0).start()).isEqualTo(LocalDate.of(2007, 1, 1));
        assertThat(data.inflows().pastInflows().get(2)).hasSize(12).startsWith(flow(2, 71), flow(2, 70));
        assertThat(data.settings().simulationScenarios())
                .isEqualTo(5)
                .isEqualTo(result.study().observed().get(0).scenarioIds().length);
    }

    @Test
    void daysAreAveragedAndThoseOfAnUnfinishedMonthAreKeptApart() throws IOException {
        CaseData data = init(csv(lines(
                "date,flow",
                1461 + 10,
                day -> FIRST.plusDays(day) + "," + (day < 31 && day > 0 ? day : day * day % 97))));

        assertThat(data.inflows().history().get(0).valuesM3s()).hasSize(48);
        assertThat(data.inflows().history().get(0).valuesM3s()[0]).isCloseTo(15, within(1e-12));
        assertThat(result.notes().assumed).anyMatch(note -> note.startsWith("Daily values are averaged"));
        assertThat(Files.readAllLines(scratch.resolve("case/partly-measured.csv")))
                .hasSize(11)
                .startsWith(
                        "hydro_id,start_date,end_date,value_m3s", "1,2005-01-01,2005-01-02," + 1461 * 1461 % 97 + ".0");
        assertThat(result.notes().found)
                .anyMatch(note -> note.contains("partly-measured.csv") && note.contains("--measured"));
        assertThat(result.notes().warnings).noneMatch(warning -> warning.code().equals("unknown-file"));
    }

    @Test
    void aWeekCountsInEachMonthByItsDays() throws IOException {
        CaseData data =
                init(csv(lines("date,flow", 209, week -> FIRST.plusWeeks(week) + "," + (1 + week * week % 53))));

        // January 2001 holds four whole weeks and three days of the fifth.
        assertThat(data.inflows().history().get(0).valuesM3s()[0])
                .isCloseTo((7 * (1 + 2 + 5 + 10) + 3 * 17) / 31.0, within(1e-12));
    }

    @Test
    void gapsBecomeMissingValuesAndPaddingIsCut() throws IOException {
        String text = wide().replaceAll("2001-03-01.*\n", "")
                .replaceAll("(2001-05-01),\\d+", "$1,-9999")
                .replaceAll("(2006-1[012]-01),.*", "$1,0,0");

        CaseData data = init(csv(text));

        double[] flows = data.inflows().history().get(0).valuesM3s();
        assertThat(IntStream.range(0, flows.length).filter(month -> Double.isNaN(flows[month])))
                .containsExactly(2, 4);
        assertThat(data.stages().get(0).start()).isEqualTo(LocalDate.of(2006, 10, 1));
        assertThat(data.stages().get(0).seasonId()).isEqualTo(9);
        assertThat(result.notes().assumed).anyMatch(note -> note.contains("from 2006-10 to 2006-12 are padding"));
        double mean = IntStream.range(0, 69)
                        .filter(month -> month != 2 && month != 4)
                        .map(month -> flow(1, month))
                        .sum()
                / 67.0;
        assertThat(result.plants().get(0))
                .isEqualTo(new InitResult.Plant(1, "Alto", "2001-01", "2006-09", 67 / 12.0, 2, mean));
        assertThat(scratch.resolve("case/partly-measured.csv")).doesNotExist();
    }

    @Test
    void aRecordShorterThanTheHorizonSimulatesOutOfSample() throws IOException {
        assertThat(init(csv(wide()), List.of(), 100, 9000)
                        .settings()
                        .simulation()
                        .inflow())
                .isEqualTo(Scheme.OUT_OF_SAMPLE);
    }

    @ParameterizedTest
    @ValueSource(ints = {320, 600})
    void readsNewavesBinaryRecord(int stations) throws IOException {
        ByteBuffer flows = ByteBuffer.allocate(stations * 4 * MONTHS).order(ByteOrder.LITTLE_ENDIAN);
        IntStream.range(0, MONTHS)
                .forEach(month -> flows.putInt((month * stations + stations - 1) * 4, flow(3, month)));
        ByteBuffer names = ByteBuffer.allocate(stations * 20)
                .order(ByteOrder.LITTLE_ENDIAN)
                .position((stations - 1) * 20);
        names.put("SÃO JOÃO    ".getBytes(StandardCharsets.ISO_8859_1))
                .putInt(1950)
                .putInt(1955);
        Files.write(scratch.resolve("POSTOS.DAT"), names.array());

        CaseData data = init(Files.write(scratch.resolve("VAZOES.DAT"), flows.array()));

        assertThat(data.hydros().entities())
                .extracting(Entity::describe)
                .containsExactly("hydro " + stations + " (SÃO JOÃO)");
        assertThat(data.inflows().history().get(0).valuesM3s())
                .startsWith(flow(3, 0), flow(3, 1))
                .hasSize(MONTHS);
        assertThat(data.stages().get(0).start()).isEqualTo(LocalDate.of(1956, 1, 1));
    }

    @Test
    void aRealDeckGivesTheFlowsThatNewavePrinted() throws IOException {
        CaseData data = init(SharedData.path("data/brazil-raw/vazoes.dat"), List.of("211", "camargos"), 24, 2019);

        List<String> printed = Files.readAllLines(SharedData.path("data/newave-fit/funil_grande_history.csv"));
        assertThat(data.hydros().entities()).extracting(Entity::id).containsExactly(1, 211);
        // NEWAVE prints Funil-Grande less the flow that comes down from Camargos.
        double[] upstream = data.inflows().history().get(0).valuesM3s();
        double[] natural = data.inflows().history().get(1).valuesM3s();
        assertThat(IntStream.range(0, natural.length)
                        .mapToDouble(month -> natural[month] - upstream[month])
                        .toArray())
                .hasSize(89 * 12)
                .startsWith(printed.stream()
                        .skip(1)
                        .limit(24)
                        .mapToDouble(line -> Double.parseDouble(line.split(",")[2]))
                        .toArray());
    }

    @Test
    void whatIsUnclearIsNamedAndNothingIsWritten() {
        assertThatThrownBy(() -> init(csv(wide() + "2001-02-01,1,1\n")))
                .hasMessageContaining("row 3 and row 74: plant Alto (1) has two different values");
        assertThatThrownBy(() -> init(csv(wide()), List.of("Baxo"), 12, 9000))
                .hasMessageContaining("Did you mean \"Baixo\"");
        assertThatThrownBy(() -> init(csv(wide()), List.of(), 12, 2002)).hasMessageContaining("fewer than 3 years");
        assertThatThrownBy(() -> init(csv("a,b\n1,2\n"))).hasMessageContaining("no column of dates");
        assertThatThrownBy(
                        () -> init(csv("year,oct,nov,dec,jan,feb,mar,apr,may,jun,jul,aug,sep\n2001" + ",1".repeat(12))))
                .hasMessageContaining("year of each value is unclear");
        assertThat(scratch.resolve("case")).doesNotExist();
    }

    @Test
    void anExistingCaseIsKept() throws IOException {
        init(csv(wide()));

        assertThatThrownBy(() -> init(csv(wide()))).hasMessageContaining("init replaces nothing");
    }

    private Path csv(String text) throws IOException {
        return Files.writeString(scratch.resolve("flows.csv"), text);
    }

    private CaseData init(Path record) {
        return init(record, List.of(), 24, 9000);
    }

    private CaseData init(Path record, List<String> plants, int stages, int lastYear) {
        Path folder = scratch.resolve("case");
        result = CaseInitializer.create(
                new InitRequest(
                        folder,
                        List.of(record),
                        RecordHints.NONE,
                        new InitRequest.StudySize(stages, 5, 2, 2),
                        new InitRequest.Selection(plants, 1, lastYear),
                        new InitRequest.NewaveHints(null, 0, false),
                        new InitRequest.StudyForm(StudyCycle.MONTHLY, null, NoiseLaw.NORMAL)),
                1);
        return new TestCase(folder).read();
    }
}
