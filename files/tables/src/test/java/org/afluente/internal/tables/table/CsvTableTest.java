package org.afluente.internal.tables.table;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.afluente.internal.model.InputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class CsvTableTest {
    private static final String CLEAN = """
            hydro_id,date,value_m3s,name
            1,1931-01-01,1234.5,São João
            1,1931-02-01,1234,São João
            2,1931-03-01,-0.125,Conceição
            """;
    private static final String BRAZILIAN = """
            Vazões naturais médias;;
            Data;12/03/2024;

            HYDRO_ID;Date ;Value (m³/s);name;
            ;;m³/s;
            1;01/01/1931;1.234,5;São João;
            ;;;
            1;01/02/1931;1.234;São João;
            2;01/03/1931;-0,125;Conceição;
            Total;;2.468,375;
            """;
    private static final List<String> ROWS =
            List.of("1 1931-01-01 1234.5 São João", "1 1931-02-01 1234.0 São João", "2 1931-03-01 -0.125 Conceição");

    @TempDir
    Path scratch;

    static Stream<Arguments> savedForms() {
        return Stream.of(
                Arguments.of("clean", CLEAN.getBytes(UTF_8)),
                Arguments.of("byte-order mark and CRLF", ("\uFEFF" + CLEAN.replace("\n", "\r\n")).getBytes(UTF_8)),
                Arguments.of(
                        "CR and no last line end",
                        CLEAN.strip().replace('\n', '\r').getBytes(UTF_8)),
                Arguments.of(
                        "Excel's Unicode text",
                        ("\uFEFF" + CLEAN.replace(',', '\t')).getBytes(StandardCharsets.UTF_16LE)),
                Arguments.of("UTF-16 without a mark", CLEAN.getBytes(StandardCharsets.UTF_16BE)),
                Arguments.of(
                        "all quoted, with spaces",
                        CLEAN.replaceAll("[^,\n]+", " \"$0\" ").getBytes(UTF_8)),
                Arguments.of(
                        "sep line and code fence",
                        ("```csv\nsep=|\n" + CLEAN.replace(',', '|') + "```\n").getBytes(UTF_8)),
                Arguments.of(
                        "two files joined",
                        CLEAN.replace("\n2,", "\nhydro_id,date,value_m3s,name\n2,")
                                .getBytes(UTF_8)),
                Arguments.of(
                        "month first",
                        CLEAN.replaceAll("1931-0(\\d)-01", "$1/1/1931").getBytes(UTF_8)),
                Arguments.of("Brazilian Excel", BRAZILIAN.getBytes(Charset.forName("windows-1252"))),
                Arguments.of(
                        "Brazilian Sheets",
                        BRAZILIAN
                                .replaceAll("[-\\d.]+,\\d+", "\"$0\"")
                                .replace(';', ',')
                                .getBytes(UTF_8)));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("savedForms")
    void everySavedFormGivesTheCleanRows(String form, byte[] bytes) throws IOException {
        assertThat(read(bytes)).as(form).isEqualTo(ROWS);
    }

    @Test
    void aLaterRowSettlesEarlierAmbiguousOnes() throws IOException {
        assertThat(rows("1;02/03/1931;1.234;a", "1;04/13/1931;0,5;a"))
                .containsExactly("1 1931-02-03 1234.0 a", "1 1931-04-13 0.5 a");
        assertThat(rows("1;02/03/1931;1.234;a", "1;13/04/1931;0.5;a"))
                .containsExactly("1 1931-03-02 1.234 a", "1 1931-04-13 0.5 a");
    }

    @Test
    void quotesHoldDelimitersLineBreaksAndQuotes() throws IOException {
        assertThat(rows("1;1931-01;1;\"a;\n\"\"b\"\"\"")).containsExactly("1 1931-01-01 1.0 a;\n\"b\"");
    }

    @Test
    void charactersSurviveTheEdgesOfTheBuffer() throws IOException {
        assertThat(rows(Collections.nCopies(20_000, "1;1931-01;1;ãé€𝜂").toArray(String[]::new)))
                .hasSize(20_000)
                .containsOnly("1 1931-01-01 1.0 ãé€𝜂");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            1;1931-01;987;a    | 1;1931-02;1.234;a  | row 3, column value_m3s: "1.234" is ambiguous
            1;1931-01;1,5;a    | 1;1931-02;2.5;a    | row 3, column value_m3s: "2.5" has another decimal mark
            1;01/10/1931;1;a   | 1;01/10/1932;1;a   | row 2, column date: "01/10/1931" is ambiguous
            1;13/01/1931;1;a   | 1;01/13/1931;1;a   | do not agree on whether day or month is first
            1;1931-01;1;a      | 1;jan/31;1;a       | row 3, column date: "jan/31" is not a date
            1;1931-01;1;a      | 1;1931-02;;a       | row 3, column value_m3s: the value is missing
            1;1931-01;#REF!;a  | 1;1931-02;1;a      | row 2, column value_m3s: "#REF!" is not a number
            1;1931-01;1e999;a  | 1;1931-02;1;a      | row 2, column value_m3s: the value is infinite
            1,5;1931-01;1;a    | 1;1931-02;1;a      | row 2, column hydro_id: "1,5" is not a 32-bit whole number
            1;1931-01;1;a      | 1;1931-02;1;5;a    | row 3: the row has 5 cells and the header has 4
            1;1931-01;1;"a     | 1;1931-02;1;a      | row 2: a quote is opened and never closed
            """)
    void whatCannotBeSettledIsNamed(String first, String second, String message) {
        assertThatThrownBy(() -> rows(first, second))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(message);
    }

    @Test
    void otherKindsOfFileAreNamed() {
        assertThatThrownBy(() -> read(new byte[] {'P', 'K', 3, 4, 0})).hasMessageContaining("spreadsheet workbook");
        assertThatThrownBy(() -> read(CLEAN.replace("São João", "Волжская").getBytes(Charset.forName("windows-1251"))))
                .hasMessageContaining("Save it as UTF-8");
        assertThatThrownBy(() -> read(CLEAN.replace("value_m3s", "valeu_m3s").getBytes(UTF_8)))
                .hasMessageContaining("Rename \"valeu_m3s\" to value_m3s");
    }

    @Test
    void anEndlessRowIsRefusedAtItsLimit() {
        assertThatThrownBy(() -> rows("1;" + "9".repeat(CsvRecords.MAX_RECORD_CHARS)))
                .hasMessageContaining("longer than the limit");
        assertThatThrownBy(() -> rows("1" + ";".repeat(Tables.MAX_COLUMNS)))
                .hasMessageContaining("columns are more than the limit");
    }

    private List<String> rows(String... lines) throws IOException {
        return read(("hydro_id;date;value_m3s;name\n" + String.join("\n", lines)).getBytes(UTF_8));
    }

    private List<String> read(byte[] bytes) throws IOException {
        List<String> rows = new ArrayList<>();
        try (Table table = Tables.open(Files.write(scratch.resolve("t.csv"), bytes), "t.csv", "hydro_id")) {
            int hydro = table.require("hydro_id");
            int date = table.require("date");
            int value = table.require("value_m3s");
            int name = table.require("name");
            while (table.next()) {
                rows.add(table.integer(hydro) + " " + LocalDate.ofEpochDay(table.day(date)) + " " + table.number(value)
                        + " " + table.text(name));
            }
        }
        return rows;
    }
}
