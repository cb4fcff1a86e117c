package org.afluente.internal.importer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import org.afluente.internal.casefile.TestCase;
import org.afluente.internal.fit.SharedData;
import org.afluente.internal.importer.meaning.Notes;
import org.afluente.internal.model.InputException;
import org.afluente.internal.model.input.CaseData;
import org.afluente.internal.model.input.Entity;
import org.afluente.internal.model.input.FlowSeries;
import org.assertj.core.data.Offset;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CascadeTest {
    private static final String PLANTS = """
             NUM  NOME         POSTO JUS   REE V.INIC U.EXIS MODIF INIC.HIST FIM HIST
             XXXX XXXXXXXXXXXX XXXX  XXXX XXXX XXX.XX XXXX   XXXX     XXXX     XXXX
               30 FOZ             4     0    1  50.00   EX      0     1951     1954
               10 1 DE MAIO 2     1    20    1   0.00   EX      1     1951     1954
               20 MEIO            3    30    1 100.00   NC      0     1951     1954
               11 VIZINHA         2     0    2   0.00   NE      0     1952     1954
               40 FICT.VIZINHA    2    30    1   0.00   EX      0     1951     1954
            """;

    @TempDir
    Path scratch;

    private Path record;

    /** In month m, station s has 10·s² + m. */
    @BeforeEach
    void writeRecord() throws IOException {
        ByteBuffer flows = ByteBuffer.allocate(320 * 4 * 72).order(ByteOrder.LITTLE_ENDIAN);
        for (int month = 0; month < 72; month++) {
            for (int station = 1; station <= 4; station++) {
                flows.putInt((month * 320 + station - 1) * 4, 10 * station * station + month);
            }
        }
        record = Files.write(scratch.resolve("vazoes.dat"), flows.array());
    }

    @Test
    void brazilsDeckGivesItsIncrementalInflows() throws IOException {
        Path deck = SharedData.path("data/brazil-raw");
        Path study = scratch.resolve("case");

        InitResult result = CaseInitializer.create(
                TestRecord.request(study, "--cascade " + deck.resolve("confhd.dat"), deck.resolve("vazoes.dat")), 2);

        assertThat(rows(study.resolve("scenarios/inflow_history.csv")))
                .isEqualTo(rows(deck.resolve("incremental.csv")));
        assertThat(result.study().findings())
                .noneMatch(finding -> finding.code().equals("gap-code"));
        assertThat(links(study)).containsEntry("CAMARGOS", "ITUTINGA").containsEntry("MAUA", "");
        // The mean incremental inflows add up to 67,070 m3/s, and in the bridge's history to 63,607.
        assertThat(result.notes().warnings)
                .anyMatch(warning -> warning.message().contains("3,463 m3/s twice, 5.4%"));
    }

    @Test
    void followingFictitiousPlantsGivesTheHistoryAndLinksOfTheBridge() throws IOException {
        Path deck = SharedData.path("data/brazil-raw");
        Path converted = SharedData.path("data/converted/newave-deck");
        Path study = scratch.resolve("case");

        InitResult result = CaseInitializer.create(
                TestRecord.request(
                        study, "--follow-fict --cascade " + deck.resolve("confhd.dat"), deck.resolve("vazoes.dat")),
                2);

        assertThat(links(study)).hasSize(155).isEqualTo(links(converted));
        Map<String, double[]> expected = histories(converted);
        assertThat(histories(study))
                .allSatisfy((name, flows) ->
                        assertThat(flows).as(name).isEqualTo(Arrays.copyOf(expected.get(name), 91 * 12)));
        assertThat(result.notes().warnings).noneMatch(warning -> warning.code().equals("fict-links"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            deck-shared-station | 40  | ALTA I (1), ALTA II (4) share stations | FICT.
            deck-through-fict   | 40  | copies of real plants: FICT.ALTA (91)  | stays in
            deck-twin-message   | 40  | copies of real plants: FICT.ALTA (91)  | stays in
            deck-orphan-fict    | 138.28 | FICT.ALTA (91). Its water stays in the inflow of MEDIA (2) | copies
            """)
    void aStationIsSubtractedOnceAndThroughFictitiousPlants(String name, double mean, String said, String unsaid)
            throws IOException {
        Path deck = Path.of("src/test/resources/records-2", name);
        record = deck.resolve("vazoes.dat");

        TestRecord read = read(Files.readString(deck.resolve("confhd.dat")));

        assertThat(read.mean(read.labels().indexOf("MEDIA (2)"))).isCloseTo(mean, Offset.offset(0.05));
        assertThat(read.notes()).contains(said).doesNotContain(unsaid);
    }

    @Test
    void aPlantLosesTheWaterOfTheNearestPlantsUpstream() throws IOException {
        TestRecord deck = read(PLANTS.replace("\n", "\r\n"));

        assertThat(deck.labels()).containsExactly("1 DE MAIO 2 (10)", "VIZINHA (11)", "FOZ (30)");
        assertThat(deck.flow(2, "1951-03")).isEqualTo(162 - 12);
        assertThat(deck.plants()).extracting(plant -> plant.flowsM3s().length).containsExactly(48, 36, 48);
        assertThat(deck.notes())
                .contains(
                        "marked NC, with their water going to the next plant: MEIO (20)",
                        "stays in the inflow of FOZ (30)",
                        "--follow-fict");
    }

    @Test
    void aCascadeBesideTheRecordIsPointedTo() throws IOException {
        Path cascade = Files.writeString(scratch.resolve("CONFHD.DAT"), PLANTS);
        Notes notes = new Notes();

        NewaveRecord.read(TestRecord.request(scratch, "", record), notes);

        assertThat(notes.assumed).anyMatch(note -> note.contains("add --cascade " + cascade));
    }

    @Test
    void aFaultyRowIsNamed() {
        assertThatThrownBy(() -> read(PLANTS.replace("4     0", "4    10")))
                .hasMessageContaining("downstream of itself");
        assertThatThrownBy(() -> read(PLANTS.replace("4     0", "4    99")))
                .hasMessageContaining("row 3: FOZ (30) flows into plant 99, which is not listed");
        assertThatThrownBy(() -> read(PLANTS.replace("  4     0", "400     0")))
                .hasMessageContaining("has station 400");
        assertThatThrownBy(() -> read(PLANTS.replace("11 VIZ", "10 VIZ"))).hasMessageContaining("row 6");
        assertThatThrownBy(() -> read(PLANTS.replace("NE", ""))).hasMessageContaining("is not a plant's row");
    }

    @Test
    void damagedCascadesAreReadOrRefused() throws IOException {
        SplittableRandom random = new SplittableRandom(4);
        int refused = 0;
        for (int trial = 0; trial < 300; trial++) {
            char[] text = PLANTS.toCharArray();
            text[random.nextInt(text.length)] = "0139 \n-.X".charAt(random.nextInt(9));
            try {
                read(new String(text));
            } catch (InputException clear) {
                refused++;
            }
        }
        assertThat(refused).isBetween(1, 299);
    }

    private TestRecord read(String plants) throws IOException {
        Path cascade = Files.writeString(scratch.resolve("confhd.dat"), plants);
        Notes notes = new Notes();
        List<PlantFlows> flows = NewaveRecord.read(TestRecord.request(scratch, "--cascade " + cascade, record), notes);
        return new TestRecord(flows, notes);
    }

    /** By name, since the bridge numbers the plants anew. */
    private static Map<String, String> links(Path study) throws IOException {
        JsonNode hydros = new ObjectMapper()
                .readTree(study.resolve("system/hydros.json").toFile())
                .get("hydros");
        Map<String, String> names = new HashMap<>();
        hydros.forEach(
                hydro -> names.put(hydro.get("id").asText(), hydro.get("name").asText()));
        Map<String, String> links = new HashMap<>();
        hydros.forEach(hydro -> links.put(
                hydro.get("name").asText(),
                names.getOrDefault(hydro.get("downstream_id").asText(), "")));
        return links;
    }

    private static Map<String, double[]> histories(Path study) {
        CaseData data = new TestCase(study).read();
        Map<Integer, String> names =
                data.hydros().entities().stream().collect(Collectors.toMap(Entity::id, Entity::name));
        return data.inflows().history().stream()
                .collect(Collectors.toMap(series -> names.get(series.hydroId()), FlowSeries::valuesM3s));
    }

    private static List<String> rows(Path table) throws IOException {
        return Files.readAllLines(table).stream()
                .map(row -> row.replaceFirst("\\.0$", ""))
                .sorted()
                .toList();
    }
}
