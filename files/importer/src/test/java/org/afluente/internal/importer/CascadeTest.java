package org.afluente.internal.importer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import org.afluente.internal.fit.SharedData;
import org.afluente.internal.model.InputException;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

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
                        "stays in the inflow of FOZ (30)");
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
        return new TestRecord(flows, String.join("\n", notes.assumed));
    }

    private static List<String> rows(Path table) throws IOException {
        return Files.readAllLines(table).stream()
                .map(row -> row.replaceFirst("\\.0$", ""))
                .sorted()
                .toList();
    }
}
