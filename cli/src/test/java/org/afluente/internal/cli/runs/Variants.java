package org.afluente.internal.cli.runs;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The example basin, changed to use other features. */
final class Variants {
    private Variants() {}

    /** The first stages of the basin, with three openings each, drawn by these methods in turn. */
    static Path withMethods(Path folder, String... methods) throws IOException {
        List<LocalDate> starts = IntStream.rangeClosed(0, methods.length)
                .mapToObj(LocalDate.of(2026, 1, 1)::plusMonths)
                .toList();
        return withStages(folder, starts, stage -> ", \"sampling_method\": \"" + methods[stage] + "\"");
    }

    /** Four weeks of January and then two months, as DECOMP has it. */
    static Path weekly(Path folder) throws IOException {
        return withStages(
                folder,
                Stream.of("01-01", "01-08", "01-15", "01-22", "02-01", "03-01", "04-01")
                        .map(day -> LocalDate.parse("2026-" + day))
                        .toList(),
                stage -> "");
    }

    /** Inflows, loads and wind all come from five external scenarios, whose ids start at 1. */
    static Path external(Path folder) throws IOException {
        withMethods(folder, "saa", "saa", "saa");
        Files.writeString(
                folder.resolve("system/buses.json"),
                "{\"buses\": [{\"id\": 0, \"name\": \"South\"}, {\"id\": 1, \"name\": \"Fixed\"}]}");
        Files.writeString(
                folder.resolve("system/non_controllable_sources.json"),
                "{\"non_controllable_sources\": [{\"id\": 7, \"name\": \"Wind\", \"bus_id\": 0, \"max_generation_mw\": 80.0}]}");
        Files.writeString(
                folder.resolve("scenarios/load_seasonal_stats.csv"),
                "bus_id,stage_id,mean_mw,std_mw\n0,0,500,40\n0,1,510,40\n0,2,520,400\n1,0,9,0\n1,1,9,0\n1,2,9,0\n");
        Files.writeString(
                folder.resolve("scenarios/non_controllable_stats.csv"),
                "ncs_id,stage_id,mean,std\n7,0,0.4,0.1\n7,1,0.4,0.1\n7,2,0.5,0.1\n");
        scenarios(folder, "inflow", "hydro_id,value_m3s", 400, 1, 2, 3, 4);
        scenarios(folder, "load", "bus_id,value_mw", 600, 0);
        scenarios(folder, "ncs", "ncs_id,value", 0.6, 7);
        return folder;
    }

    private static void scenarios(Path folder, String name, String columns, double scale, int... ids)
            throws IOException {
        Random random = new Random(name.length());
        StringBuilder table = new StringBuilder("stage_id,scenario_id," + columns + "\n");
        for (int row = 0; row < 3 * 5 * ids.length; row++) {
            table.append(row % 3 + "," + (1 + row / 3 % 5) + "," + ids[row / 15] + ","
                    + scale * (0.5 + random.nextDouble() / 2) + "\n");
        }
        Files.writeString(folder.resolve("scenarios/external_" + name + "_scenarios.csv"), table);
    }

    private static Path withStages(Path folder, List<LocalDate> starts, IntFunction<String> more) throws IOException {
        try (Stream<Path> files = Files.walk(Shell.BASIN)) {
            for (Path file : files.toList()) {
                Files.copy(file, folder.resolve(Shell.BASIN.relativize(file)));
            }
        }
        String stages = IntStream.range(0, starts.size() - 1)
                .mapToObj(stage -> "{\"id\": " + stage + ", \"start_date\": \"" + starts.get(stage)
                        + "\", \"end_date\": \"" + starts.get(stage + 1) + "\", \"season_id\": "
                        + (starts.get(stage).getMonthValue() - 1) + ", \"num_scenarios\": 3" + more.apply(stage) + "}")
                .collect(Collectors.joining(", "));
        ObjectMapper json = new ObjectMapper();
        com.fasterxml.jackson.databind.node.ObjectNode file = (com.fasterxml.jackson.databind.node.ObjectNode)
                json.readTree(folder.resolve("stages.json").toFile());
        json.writeValue(folder.resolve("stages.json").toFile(), file.set("stages", json.readTree("[" + stages + "]")));
        return folder;
    }
}
