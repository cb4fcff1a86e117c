package org.afluente.internal.casefile;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.afluente.internal.fit.SharedData;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A made-up key is named wherever it is put, except under the keys that the docs list as the solver's. */
class MadeUpKeyTest {
    private static final ObjectMapper JSON = new ObjectMapper();
    private static final Pattern CODE = Pattern.compile("`([^`]+)`");
    private static final Set<String> SOLVERS = documentedList();

    /** {@code path} is as in a message, such as stages[0].blocks[1]. */
    private record Spot(String file, String path, ObjectNode object) {
        String place() {
            return path.isEmpty() ? file : file + ", " + path;
        }

        String shape() {
            return place().replaceAll("\\[\\d+]", "");
        }

        boolean isSolvers() {
            return SOLVERS.stream()
                    .anyMatch(listed -> (shape() + ".").startsWith(listed + ".") || file.startsWith(listed + "/"));
        }
    }

    @TempDir
    Path scratch;

    @Test
    void theDocsShowTheListThatIsUsed() {
        Set<String> used = new TreeSet<>(SolverList.FILES);
        SolverList.KEYS.forEach((file, keys) -> keys.forEach(key -> used.add(file.stem() + ".json, " + key)));

        assertThat(SOLVERS).isEqualTo(used);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void eachObjectOfEachFileInTurn(boolean novomodelo) throws IOException {
        TestCase study = novomodelo ? novomodeloWithAGraph() : TestCase.everyFile(scratch);
        assertThat(study.warnings()).isEmpty();
        List<Boolean> named = new ArrayList<>();

        for (String file : jsonFiles(study)) {
            JsonNode root = JSON.readTree(study.directory().resolve(file).toFile());
            for (Spot spot : spots(file, "", root)) {
                spot.object().put("made_up", 1);
                study.write(file, root.toString());
                if (spot.path().equals("profiles")) {
                    // Its keys are the names of profiles, so one that is no profile is refused.
                    assertThatThrownBy(study::read).hasMessageContaining("made_up");
                } else {
                    assertNamedUnlessSolvers(study.warnings(), Map.of("made_up", spot));
                    named.add(!spot.isSolvers());
                }
                spot.object().remove("made_up");
            }
            study.write(file, root.toString());
        }
        assertThat(named).hasSizeGreaterThan(50).contains(true, !novomodelo);
    }

    /** For speed, one object of each kind has a key of its own, and all are read at once. */
    @ParameterizedTest
    @ValueSource(strings = {"newave-deck", "decomp-deck"})
    void eachKindOfObjectInARealDeck(String deck) throws IOException {
        TestCase study = TestCase.copy(SharedData.path("data/converted/" + deck), scratch);
        assertThat(study.warnings()).isEmpty();
        Map<String, Spot> byKey = new HashMap<>();

        for (String file : jsonFiles(study)) {
            JsonNode root = JSON.readTree(study.directory().resolve(file).toFile());
            Map<String, Spot> lastOfKind = new HashMap<>();
            spots(file, "", root).forEach(spot -> lastOfKind.put(spot.shape(), spot));
            for (Spot spot : lastOfKind.values()) {
                String key = "made_up_" + byKey.size();
                spot.object().put(key, 1);
                byKey.put(key, spot);
            }
            study.write(file, root.toString());
        }

        assertThat(byKey).hasSizeGreaterThan(50);
        assertNamedUnlessSolvers(study.warnings(), byKey);
    }

    private static void assertNamedUnlessSolvers(List<String> warnings, Map<String, Spot> byKey) {
        List<String> expected = byKey.entrySet().stream()
                .filter(added -> !added.getValue().isSolvers())
                .map(added -> added.getValue().place() + ": the key \"" + added.getKey() + "\"")
                .toList();
        assertThat(warnings)
                .map(message -> message.replaceFirst(" is not known and has no effect\\..*", ""))
                .containsExactlyInAnyOrderElementsOf(expected);
    }

    private TestCase novomodeloWithAGraph() throws IOException {
        return TestCase.everyFile(scratch)
                .delete("initial_conditions.json")
                .write("boundary_conditions.json", """
                        {"$schema": "boundary", "thermals": [{"thermal_id": 1}], "hydros": [{"hydro_id": 7, "storage_hm3": 9,
                          "recent_inflows": [{"start_date": "2026-01-01", "end_date": "2026-02-01", "value_m3s": 66.5}]}]}
                        """)
                .write("penalties.json", "{\"hydro\": {\"fpha_violation_cost\": 1}}")
                .write("config.json", """
                        {"training": {
                           "selection": {"method": "sampled", "forward_passes": 2},
                           "stopping_rules": [{"type": "iteration_limit", "limit": 3}, {"type": "gap", "relative_tolerance": 0.1}],
                           "solver": {"forward": {"presolve": "off"}},
                           "scenario_source": {"inflow": {"scheme": "historical"}, "historical_years": {"from": 1990, "to": 1991},
                                               "openings": {"source": "file"}}},
                         "simulation": {"enabled": true, "selection": {"method": "replay"}, "scenario_source": {
                           "inflow": {"scheme": "external"}, "load": {"scheme": "external"}, "ncs": {"scheme": "external"}}},
                         "modeling": {"inflow_non_negativity": {"method": "none"}, "inflow_residual": {"distribution": "normal"}},
                         "estimation": {"history_years": {"from": 1990, "to": 1999}},
                         "sampling": {"matched": true},
                         "exports": {"states": true}}
                        """)
                .edit("stages.json", "\"policy_graph\": .*", """
                        "pre_study_stages": [{"id": -1, "start_date": "2026-01-01", "end_date": "2026-02-01"}],
                        "policy_graph": {"annual_discount_rate": 0.1,
                          "nodes": [{"id": 0, "stage_id": 5}, {"id": 1, "stage_id": 6, "label": "wet"}, {"id": 2, "stage_id": 6}],
                          "transitions": [{"source_id": 0, "target_id": 1, "probability": 0.25},
                                          {"source_id": 0, "target_id": 2, "probability": 0.75}]},
                        """)
                .edit(
                        "stages.json",
                        "\"num_scenarios\"",
                        "\"state_variables\": {\"inflow_lags\": false}, \"num_openings\"")
                .edit("system/hydros.json", "\"name\"", "\"reservoir\": {\"max_storage_hm3\": 9}, $0");
    }

    private static List<String> jsonFiles(TestCase study) throws IOException {
        try (Stream<Path> files = Files.walk(study.directory())) {
            return files.map(file -> study.directory().relativize(file).toString())
                    .filter(file -> file.endsWith(".json"))
                    .toList();
        }
    }

    private static List<Spot> spots(String file, String path, JsonNode node) {
        List<Spot> spots = new ArrayList<>();
        if (node instanceof ObjectNode object) {
            spots.add(new Spot(file, path, object));
            object.forEachEntry(
                    (key, member) -> spots.addAll(spots(file, path.isEmpty() ? key : path + "." + key, member)));
        }
        for (int index = 0; node.isArray() && index < node.size(); index++) {
            spots.addAll(spots(file, path + "[" + index + "]", node.get(index)));
        }
        return spots;
    }

    /** Each row has a file or folder, perhaps a key to look in, and the names there. A blank file is that of the row above. */
    private static Set<String> documentedList() {
        String page;
        try {
            page = Files.readString(Path.of(System.getProperty("afluente.root"), "docs/case-files.md"));
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
        Set<String> listed = new TreeSet<>();
        String file = "";
        for (String row : page.split("### The solver's list")[1]
                .split("\n#")[0]
                .lines()
                .filter(line -> line.matches("\\|.*`.*"))
                .toList()) {
            String[] cells = row.split("\\|");
            file = cells[1].isBlank() ? file : String.join("", code(cells[1]));
            String within = String.join("", code(cells[2]));
            String prefix = file.endsWith(".json") ? file + ", " + within + (within.isEmpty() ? "" : ".") : file;
            code(cells[3]).forEach(name -> listed.add(prefix + name));
        }
        return listed;
    }

    private static List<String> code(String cell) {
        return CODE.matcher(cell).results().map(match -> match.group(1)).toList();
    }
}
