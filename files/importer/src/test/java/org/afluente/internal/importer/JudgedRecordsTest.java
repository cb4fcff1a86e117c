package org.afluente.internal.importer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import org.afluente.internal.model.InputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Made-up records that their titles alone do not explain. The expected values came with the files. */
class JudgedRecordsTest {
    private static final Path RECORDS = Path.of("src/test/resources/records-2");

    @ParameterizedTest(name = "{0}")
    @CsvSource(delimiter = '|', textBlock = """
            # file                         | flags | first | its flow | mean | unit stated | note
            unit-column.csv                | | 2001-01 | 4.1311   | 2.5928   | true  | from ft3/s
            unit-suffix-af.csv             | | 2001-01 | 181.7374 | 177.5973 | true  | from AF
            weather-and-two-discharges.csv | --columns discharge_vol | 2001-01 | 19.0584 | 16.4074 | false | "peti"
            reservoir-columns.csv          | | 2001-01 | 73.6393  | 97.3216  | true  | "ELK_TOC STO_AF"
            flows-then-levels.csv          | | 2001-01 | 145.8877 | 91.6474  | true  | rows whose "PARAM" is one of: "2"
            flows-and-levels.csv           | | 2001-01 | 145.8877 | 91.5631  | true  | rows whose "PARAM" is one of: "2"
            grdc-flags.txt                 | | 2001-01 | 145.5562 | 91.5562  | true  | Flag 99 marks a gap
            usgs-dry.txt                   | | 2001-01 | 4.1311   | 2.4194   | true  | dry river is a flow of 0
            09991500_streamflow_qc.txt     | | 2001-01 | 6.7970   | 9.5673   | true  | CAMELS-US
            usgs-api.csv                   | | 2001-01 | 4.1311   | 2.5928   | true  | from ft3/s
            second-table-below.csv         | | 2001-01 | 25.3406  | 21.2349  | true  | another table, from row 1466
            dated-lines-in-preamble.csv    | | 2001-01 | 23.8284  | 21.4465  | true  | another table, from row 1.
            date-slash-time.txt            | | 2001-02 | 44.1761  | 23.4313  | false | code -9999
            date-twelve-digits.dat         | | 2001-02 | 30.3968  | 21.3224  | false | code -777
            blank-31st-days.csv            | | 2001-01 | 19.7574  | 21.9218  | false | Daily values
            titled-plant.csv               | | 2001-01 | 145.89   | 91.5635  | false | column per plant
            """)
    void eachGivesItsOneRiver(
            String file, String flags, String first, double flow, double mean, boolean stated, String note) {
        TestRecord record = TestRecord.read(flags == null ? "" : flags, RECORDS.resolve(file));

        assertThat(record.plants())
                .singleElement()
                .extracting(plant -> plant.summary().first())
                .isEqualTo(first);
        assertThat(record.flow(0, first)).isCloseTo(flow, within(1e-4));
        assertThat(record.mean(0)).isCloseTo(mean, within(1e-4));
        assertThat(record.notes()).contains(note);
        assertThat(record.notes().contains("unit-assumed")).isNotEqualTo(stated);
    }

    @ParameterizedTest(name = "{0}")
    @CsvSource(delimiter = '|', textBlock = """
            names-like-words.csv | Bonneville (1), John Day (2), Long Lake (3), Val Noana (4)
            escaped-title.xlsx   | Alpha (1), Beta (2)
            no-styles.xlsx       | Alpha (1)
            """)
    void eachKeepsItsNames(String file, String labels) {
        assertThat(String.join(", ", TestRecord.read("", RECORDS.resolve(file)).labels()))
                .isEqualTo(labels);
    }

    @ParameterizedTest(name = "{0}")
    @CsvSource(delimiter = '|', textBlock = """
            weather-and-two-discharges.csv | "peti" differs                | as in --columns discharge_vol.
            before-1900.xlsx               | cell A2: it has dates before 1900 | as text
            cut-short.csv.gz               | cut short                     | again
            iso-dates.xlsx                 | dates in ISO 8601 form        | .xlsx
            two-digit-water-years.xlsx     | its years have two digits     | four
            block-without-name.xlsx        | row 11: the block that starts here has no name | Name its plant
            flow.nc                        | NetCDF                        | CSV
            """)
    void aRefusalNamesTheTrueCause(String file, String cause, String fix) {
        assertThatThrownBy(() -> TestRecord.read("", RECORDS.resolve(file)))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll(cause, fix);
    }

    @Test
    void anAssumedUnitIsAWarningUntilItIsGiven() {
        Path depths = RECORDS.resolve("unstated-depth.csv");

        assertThat(TestRecord.read("", depths).notes()).containsPattern("unit-assumed.*--unit");
        assertThat(TestRecord.read("--unit keep", depths).notes()).doesNotContain("unit-assumed");
    }

    @Test
    void anEmptyColumnBetweenPlantsIsNotNamedAfterOne() {
        TestRecord record = TestRecord.read("", RECORDS.resolve("spacer-column.xlsx"));

        assertThat(record.plants()).hasSize(3);
        assertThat(record.notes()).doesNotContain("not a plant");
    }
}
