package org.afluente.internal.importer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.Deflater;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;
import org.afluente.internal.importer.shape.FirstLines;
import org.afluente.internal.model.InputException;
import org.afluente.internal.tables.table.TextRows;
import org.afluente.internal.tables.text.Encoding;
import org.assertj.core.data.Offset;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Workbooks and gzip. The fixtures come from openpyxl, XlsxWriter, xlwt and LibreOffice; src/test/python holds their script. */
class WorkbookRecordTest {
    private static final Path BOOKS = Path.of("src/test/resources/workbooks");
    private static final Path RECORDS = Path.of("src/test/resources/records");
    private static final int TRIALS = Integer.getInteger("afluente.fuzzTrials", 800) / 4;
    private static final double[] ALTO = IntStream.range(0, 36)
            .mapToDouble(month -> 100.125 + month * month % 17)
            .toArray();
    private static final Map<String, String> FLAGS = Map.of(
            "gap-code-monthly.csv", "--missing -999",
            "ons-ena.csv", "--columns 4 --unit keep",
            "year-oct-sep.csv", "--year-named-by end",
            "year-abr-mar.csv", "--year-named-by start",
            "year-48-weeks.csv", "--year-named-by start",
            "shift-jis.csv", "--encoding Shift_JIS");

    @TempDir
    Path scratch;

    @ParameterizedTest
    @ValueSource(strings = {"dates-1900", "dates-1904", "notes-first", "unsaved-footer", "formulas", "month-titles"})
    void everyWorkbookGivesTheSameFlows(String name) {
        assertBothPlants(TestRecord.read("", BOOKS.resolve(name + ".xlsx")));
    }

    @Test
    void libreOfficeCountsItsDaysEvenlyThrough1900() {
        TestRecord months = TestRecord.read("", BOOKS.resolve("libreoffice-months.xlsx"));
        TestRecord days = TestRecord.read("", BOOKS.resolve("libreoffice-days.xlsx"));

        assertThat(months.plants().get(0).flowsM3s()).containsExactly(ALTO);
        assertThat(months.flow(0, "1898-01")).isEqualTo(ALTO[0]);
        assertThat(days.flow(0, "1900-02"))
                .isCloseTo(Arrays.stream(ALTO, 4, 32).average().orElseThrow(), Offset.offset(1e-9));
    }

    @Test
    void zerosAfterGzipArePaddingAndAnythingElseIsDamage() throws IOException {
        Path packed = gzip(RECORDS.resolve("spaces.txt"));

        assertThat(TestRecord.read("", Files.write(packed, new byte[9], StandardOpenOption.APPEND))
                        .flow(0, "2001-01"))
                .isEqualTo(45.8);
        Files.write(packed, new byte[] {0x1f}, StandardOpenOption.APPEND);
        assertThatThrownBy(() -> TestRecord.read("", packed)).hasMessageContaining("cannot be read as gzip");
    }

    @Test
    void theSheetThatWasReadIsNamedWithThoseThatWereNot() {
        assertThat(TestRecord.read("", BOOKS.resolve("notes-first.xlsx")).notes())
                .contains("on sheet \"Vazões\". Not read (--sheet): \"Read me\", \"Old\" (hidden).");
    }

    @Test
    void severalSheetsAreAskedAboutAndCanBeJoined() {
        Path book = BOOKS.resolve("sheet-per-plant.xlsx");

        assertThatThrownBy(() -> TestRecord.read("", book))
                .hasMessageContainingAll("2 sheets could hold", "2001-01-01 | 200.25", "--sheet Alto");
        assertThatThrownBy(() -> TestRecord.read("--sheet Medio", book)).hasMessageContaining("\"Alto\", \"Baixo\"");
        assertThat(TestRecord.read("--sheet 2", book).flow(0, "2001-01")).isEqualTo(200.25);
        assertBothPlants(TestRecord.read("--sheet alto --sheet Baixo", book));
        assertThatThrownBy(() -> TestRecord.read("--sheet 1", RECORDS.resolve("spaces.txt")))
                .hasMessageContaining("is not a workbook");
    }

    @ParameterizedTest
    @ValueSource(strings = {"unsaved-formulas.xlsx", "zeroed-formulas.xlsx"})
    void formulasThatWereNeverCalculatedAreNotFlows(String name) {
        Path book = BOOKS.resolve(name);

        assertThatThrownBy(() -> TestRecord.read("", book)).hasMessageContaining("formulas have no saved results");
        assertThatThrownBy(() -> TestRecord.read("--columns Baixo", book)).hasMessageContaining("no saved result");
        assertThat(TestRecord.read("--columns Alto", book).plants().get(0).flowsM3s())
                .containsExactly(ALTO);
    }

    @Test
    void timeCellsTellADaysReadingsApartAndAnErrorCellIsAGap() {
        TestRecord record = TestRecord.read("", BOOKS.resolve("date-and-time.xlsx"));

        assertThat(record.flow(0, "2001-01")).isEqualTo(16);
        assertThat(record.flow(1, "2001-01")).isEqualTo(3);
    }

    @Test
    void whatIsNotReadIsRefusedByName() throws IOException {
        Map<Path, String> causes = Map.of(
                BOOKS.resolve("old.xls"), "such as an .xls workbook",
                BOOKS.resolve("bare-days-1904.xlsx"), "days counted from 1904",
                zip("a.ods", Map.of("mimetype", "", "content.xml", "")), "OpenDocument",
                zip("a.xlsb", Map.of("xl/workbook.bin", "")), "binary workbook",
                zip("a.zip", Map.of("flows.csv", "date,flow")), "zip archive, and not",
                Files.writeString(scratch.resolve("page.xls"), "<html><table>"), "web page",
                gzip(BOOKS.resolve("formulas.xlsx")), "gzip is read only around text",
                cut(BOOKS.resolve("formulas.xlsx")), "damaged or cut short",
                cut(gzip(RECORDS.resolve("spaces.txt"))), "gzip: it is cut short");

        causes.forEach((file, cause) -> assertThatThrownBy(() -> TestRecord.read("", file))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(cause));
    }

    @Test
    void theLimitHoldsForTheUnpackedSize() throws IOException {
        byte[] megabyte = new byte[1 << 20];
        Arrays.fill(megabyte, (byte) ' ');
        byte[] member = Files.readAllBytes(gzip(Files.write(scratch.resolve("blank"), megabyte)));
        Path packed = scratch.resolve("large.csv.gz");
        Path book = scratch.resolve("large.xlsx");
        try (OutputStream members = Files.newOutputStream(packed);
                ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(book))) {
            zip.setLevel(Deflater.BEST_SPEED);
            zip.putNextEntry(new ZipEntry("xl/worksheets/sheet1.xml"));
            for (int count = 0; count <= 1024; count++) {
                members.write(member);
                zip.write(megabyte);
            }
        }

        for (Path file : List.of(packed, book)) {
            assertThatThrownBy(() -> TestRecord.read("", file)).hasMessageContaining("limit of 1024 MiB");
        }
    }

    @Test
    void aWorkbookOrGzipNamedLikeNewavesRecordIsNotTakenForIt() throws IOException {
        Path book = Files.copy(BOOKS.resolve("formulas.xlsx"), scratch.resolve("vazoes.xlsx"));

        assertThat(NewaveRecord.isNewave(book)).isFalse();
        assertThat(NewaveRecord.isNewave(gzip(RECORDS.resolve("hinflw.dat")))).isFalse();
    }

    static List<String> textRecords() throws IOException {
        try (Stream<Path> files = Files.list(RECORDS)) {
            return files.map(file -> file.getFileName().toString())
                    .filter(name -> !name.endsWith(".parquet"))
                    .sorted()
                    .toList();
        }
    }

    @ParameterizedTest
    @MethodSource("textRecords")
    void everyShapeOfTextReadsTheSameFromAWorkbookAndFromGzip(String name) throws IOException {
        Path text = RECORDS.resolve(name);
        String flags = FLAGS.getOrDefault(name, "");
        List<PlantFlows> expected = TestRecord.read(flags, text).plants();

        for (Path file : List.of(gzip(text), workbook(text, flags))) {
            assertThat(TestRecord.read(flags, file).plants())
                    .usingRecursiveComparison()
                    .withEqualsForType(Arrays::equals, double[].class)
                    .isEqualTo(expected);
        }
    }

    @Test
    void damagedFilesAreReadRightlyOrRefused() throws IOException {
        SplittableRandom random = new SplittableRandom(14);
        int refused = 0;
        for (Path file : List.of(BOOKS.resolve("formulas.xlsx"), gzip(RECORDS.resolve("footer-means.csv")))) {
            List<PlantFlows> expected = TestRecord.read("", file).plants();
            for (int trial = 0; trial < TRIALS; trial++) {
                byte[] bytes = Files.readAllBytes(file);
                bytes[random.nextInt(bytes.length)] = (byte) random.nextInt();
                try {
                    assertThat(TestRecord.read("", Files.write(scratch.resolve("damaged"), bytes))
                                    .plants())
                            .usingRecursiveComparison()
                            .withEqualsForType(Arrays::equals, double[].class)
                            .isEqualTo(expected);
                } catch (InputException clear) {
                    refused++;
                }
            }
        }
        assertThat(refused).isGreaterThan(TRIALS);
    }

    @Test
    void faultyXmlInASoundArchiveIsReadOrRefused() throws IOException {
        List<String> tokens = List.of("", "<", "-1", "0", "1e999", "1e-999", "99999999999", "XFD9", "s", "b", "e", "d");
        Map<String, String> parts = new LinkedHashMap<>();
        try (ZipFile zip = new ZipFile(BOOKS.resolve("formulas.xlsx").toFile())) {
            for (ZipEntry part : Collections.list(zip.entries())) {
                parts.put(part.getName(), new String(zip.getInputStream(part).readAllBytes(), StandardCharsets.UTF_8));
            }
        }
        parts.keySet().removeIf(part -> part.matches(".*(theme|docProps).*"));
        SplittableRandom random = new SplittableRandom(15);
        int refused = 0;
        for (int trial = 0; trial < TRIALS; trial++) {
            String part = trial % 2 == 0
                    ? "xl/worksheets/sheet1.xml"
                    : List.copyOf(parts.keySet()).get(random.nextInt(parts.size()));
            List<MatchResult> values = Pattern.compile("(?<==\")[^\"]+|(?<=>)[^<]+")
                    .matcher(parts.get(part))
                    .results()
                    .toList();
            MatchResult value = values.get(random.nextInt(values.size()));
            Map<String, String> faulty = new LinkedHashMap<>(parts);
            faulty.put(
                    part,
                    new StringBuilder(parts.get(part))
                            .replace(value.start(), value.end(), tokens.get(random.nextInt(tokens.size())))
                            .toString());
            try {
                TestRecord.read("", zip("faulty.xlsx", faulty));
            } catch (InputException clear) {
                refused++;
            }
        }
        assertThat(refused).isBetween(1, TRIALS - 1);
    }

    private static void assertBothPlants(TestRecord record) {
        assertThat(record.labels()).containsExactly("Alto (1)", "Baixo (2)");
        assertThat(record.flow(0, "2001-01")).isEqualTo(100.125);
        assertThat(record.plants().get(0).flowsM3s()).containsExactly(ALTO);
        assertThat(record.plants().get(1).flowsM3s())
                .containsExactly(Arrays.stream(ALTO).map(flow -> 2 * flow).toArray());
    }

    /** As a spreadsheet imports the text: with cells for its numbers and dates. */
    private Path workbook(Path text, String flags) throws IOException {
        Path file = scratch.resolve("record.xlsx");
        Encoding encoding =
                Encoding.ofFlag(TestRecord.request(scratch, flags, text).hints().encoding());
        try (OutputStream out = Files.newOutputStream(file);
                Workbook book = new Workbook(out, "test", "1.0")) {
            Worksheet sheet = book.newWorksheet("Flows");
            TextRows.of(text, "text", encoding, FirstLines::score).forEach(line -> {
                int row = (int) line.row() - 1;
                for (int column = 0; column < line.cells().size(); column++) {
                    String cell = line.cell(column);
                    if (cell.matches("-?(0|[1-9]\\d*)([.,]\\d+)?")) {
                        sheet.value(row, column, new BigDecimal(cell.replace(',', '.')));
                    } else if (cell.matches("\\d{4}-\\d\\d-(?!00)\\d\\d")) {
                        sheet.value(row, column, LocalDate.parse(cell));
                        sheet.style(row, column).format("dd/mm/yyyy").set();
                    } else {
                        sheet.value(row, column, cell);
                    }
                }
            });
        }
        return file;
    }

    private Path gzip(Path file) throws IOException {
        Path packed = scratch.resolve(file.getFileName() + ".gz");
        try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(packed))) {
            Files.copy(file, out);
        }
        return packed;
    }

    private Path cut(Path file) throws IOException {
        byte[] whole = Files.readAllBytes(file);
        return Files.write(scratch.resolve("cut-" + file.getFileName()), Arrays.copyOf(whole, whole.length / 2));
    }

    private Path zip(String name, Map<String, String> parts) throws IOException {
        try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(scratch.resolve(name)))) {
            for (Map.Entry<String, String> part : parts.entrySet()) {
                zip.putNextEntry(new ZipEntry(part.getKey()));
                zip.write(part.getValue().getBytes(StandardCharsets.UTF_8));
            }
        }
        return scratch.resolve(name);
    }
}
