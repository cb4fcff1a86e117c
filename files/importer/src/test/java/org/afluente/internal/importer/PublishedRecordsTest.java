package org.afluente.internal.importer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.afluente.internal.casefile.TestCase;
import org.afluente.internal.model.InputException;
import org.afluente.internal.model.input.CaseData;
import org.afluente.internal.model.input.FlowSeries;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Made-up numbers in the layouts of real files. The expected values were worked out apart from the reader. */
class PublishedRecordsTest {
    private static final Path RECORDS = Path.of("src/test/resources/records");

    @TempDir
    Path scratch;

    @ParameterizedTest(name = "{0} {1}")
    @CsvSource(delimiter = '|', textBlock = """
            # file                 | flags | plants                   | months | first   | each plant's first flow | note
            gap-code-monthly.csv   | | plant 1                        | 60 | 2001-01 | 3077.6       | code -999 marks a gap, in 3 cells
            gap-code-daily.txt     | | plant 1                        | 48 | 2001-01 | 3081.9032    | code -999 marks a gap, in 4 cells
            unit-cfs.csv           | | plant 1                        | 60 | 2001-01 | 43.1492      | from cfs
            unit-acre-feet.csv     | | Stone Fork (1)                 | 60 | 2001-01 | 0.7018       | from ac-ft/month
            unit-litres.csv        | | plant 1                        | 60 | 2001-01 | 1.5238       | from ls-1
            hidroweb.csv           | | plant 12345000                 | 48 | 2001-01 | 83.042       | HidroWeb
            helper-columns.csv     | | Qentra_m3ps (1)                | 60 | 2001-01 | 45.7         | "mes", "dias_al_mes", "anio"
            grdc-monthly.txt       | | plant 1                        | 60 | 2001-01 | 45.7         | The flow is Original
            nve-flags.csv          | | Vannføring (m³/s) (1)          | 48 | 2001-01 | 18.5123      | "Korrigert", "Kontrollert"
            no-header.csv          | | plant 1                        | 60 | 2001-01 | 27.774       | suspect gap code -1
            shift-jis.csv          | --encoding Shift_JIS | 青葉ダム (1) | 48 | 2001-01 | 27           | row per plant
            usgs-rdb.txt           | | 09990000 (9990000)             | 48 | 2001-01 | 32.0583      | code "Ice" marks a gap
            jade-weeks.csv         | | Lake_One (1), Lake_Two (2)     | 48 | 2001-01 | 51.7129 259.4742 | JADE
            year-week.csv          | | Lake_One (1), Lake_Two (2)     | 48 | 2001-01 | 51.7129 259.4742 | Week 1 starts on the year's first day
            unheaded-note.csv      | | plant 1                        | 48 | 2001-01 | 117          | column per plant
            r-write-csv2.csv       | | x (1)                          | 60 | 2001-01 | 45.8         | column per plant
            spaces.txt             | | plant 1                        | 60 | 2001-01 | 45.8         | column per plant
            hinflw.dat             | | plant 101, plant 102           | 60 | 2001-01 | 45.8 91.6    | PSR
            vazedit.txt            | | plant 1, plant 2               | 60 | 2001-01 | 46 92        | VazEdit
            footer-notice.csv      | | 09ZZ001 (1)                    | 60 | 2001-01 | 45.8         | the footer, from row 63
            footer-means.csv       | | Stone Fork (1)                 | 60 | 2001-01 | 45.8         | footer
            ons-monthly-report.csv | | RIO MANSO (1), SERRA AZUL (2)  | 60 | 2001-01 | 45.8 137.4   | 2 rows of totals or statistics
            ons-posto.csv          | | plant 1, plant 2               | 60 | 2001-01 | 45.8 91.6    | ONS
            ons-ena.csv            | --columns ena_bruta_regiao_mwmed --unit keep | NORTE (1), SUL (2) | 60 | 2001-01 | 4580 9160 | kept as they are
            twice-daily.csv        | | plant 1                        | 36 | 2001-01 | 16           | Readings within a day
            year-oct-sep.csv       | --year-named-by end | plant 1    | 60 | 2000-10 | 43.1         | 2001 starts in October 2000
            year-abr-mar.csv       | --year-starts abr --year-named-by start | LAGUNA (1) | 60 | 2001-04 | 56.7 | 2001 starts in April 2001
            year-48-weeks.csv      | --year-named-by start | LAGUNA (1) | 60 | 2001-04 | 56.7       | part of a month
            """)
    void eachGivesItsCase(
            String file, String flags, String plants, int months, String first, String flows, String note) {
        Path folder = scratch.resolve("case");

        InitResult result = CaseInitializer.create(
                TestRecord.request(folder, flags == null ? "" : flags, RECORDS.resolve(file)), 1);

        CaseData data = new TestCase(folder).read();
        List<FlowSeries> history = data.inflows().history();
        assertThat(result.notes().found).anyMatch(line -> line.endsWith(": " + plants + "."));
        assertThat(history).allSatisfy(series -> {
            assertThat(series.valuesM3s()).hasSize(months);
            assertThat(LocalDate.ofEpochDay(series.startDays()[0])).hasToString(first + "-01");
        });
        assertThat(history.stream().mapToDouble(series -> series.valuesM3s()[0]).toArray())
                .containsExactly(
                        Arrays.stream(flows.split(" "))
                                .mapToDouble(Double::parseDouble)
                                .toArray(),
                        within(5e-5));
        assertThat(result.notes().found + " " + result.notes().assumed).contains(note);
    }

    @ParameterizedTest(name = "{0} {2}")
    @CsvSource(delimiter = '|', textBlock = """
            gap-code-daily.txt |                       | 2002-06 | 1676.0769
            hidroweb.csv       |                       | 2001-02 | 91.957
            hidroweb.csv       |                       | 2001-03 | 87.752
            year-oct-sep.csv   | --year-named-by end   | 2001-01 | 67.6
            year-abr-mar.csv   | --year-named-by start | 2002-01 | 85.7
            year-48-weeks.csv  | --year-named-by start | 2002-01 | 85.7
            unit-cfs.csv       | --unit keep           | 2001-01 | 1523.8
            """)
    void laterMonthsAreInPlace(String file, String flags, String month, double flow) {
        assertThat(TestRecord.read(flags == null ? "" : flags, RECORDS.resolve(file))
                        .flow(0, month))
                .isCloseTo(flow, within(5e-5));
    }

    @Test
    void aCodeIsLeftOutOfItsMonthsMean() {
        TestRecord record = TestRecord.read("", RECORDS.resolve("gap-code-monthly.csv"));

        assertThat(List.of("2003-03", "2003-04", "2003-05")).allMatch(month -> Double.isNaN(record.flow(0, month)));
        assertThat(IntStream.of(2001, 2002, 2004, 2005)
                        .mapToDouble(year -> record.flow(0, year + "-04"))
                        .average()
                        .orElseThrow())
                .isCloseTo(2909.25, within(1e-9));
    }

    @Test
    void aWeeklyStudyKeepsEachWeekAsItIs() {
        PlantFlows lake = TestRecord.read("--cycle weekly", RECORDS.resolve("jade-weeks.csv"))
                .plants()
                .get(0);

        assertThat(lake.flowsM3s()).hasSize(208);
        assertThat(new double[] {lake.flowsM3s()[0], lake.flowsM3s()[206], lake.flowsM3s()[207]})
                .containsExactly(new double[] {44.5, 43.9, 45.6}, within(1e-12));
    }

    @ParameterizedTest(name = "{0} {1}")
    @CsvSource(delimiter = ';', textBlock = """
            shift-jis.csv    ;                                  ; Windows-1252         ; --encoding Shift_JIS
            shift-jis.csv    ; --encoding UTF-8                 ; in the UTF-8         ; another --encoding
            ons-ena.csv      ;                                  ; N | NORTE | 2001-01-01 ; --columns ena_bruta_regiao_mwmed --unit keep
            ons-ena.csv      ; --columns ena_bruta_regiao_mwmed ; the unit "mwmed"     ; --unit keep
            year-oct-sep.csv ;                                  ; 2001 | 43.1 | 54.4   ; --year-named-by end
            year-oct-sep.csv ; --year-starts 4                  ; start in October     ; Leave that flag out
            unit-cfs.csv     ; --columns flw_cfs                ; no column "flw_cfs"  ; --columns flow_cfs
            """)
    void whatTheFileLeavesOpenIsAsked(String file, String flags, String seen, String fix) {
        assertThatThrownBy(() -> TestRecord.read(flags == null ? "" : flags, RECORDS.resolve(file)))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll(seen, fix);
    }
}
