package org.afluente.internal.casefile;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntSupplier;
import org.afluente.internal.model.InputException;
import org.afluente.internal.model.SizeLimits;
import org.afluente.internal.model.input.ExternalValues;
import org.afluente.internal.tables.table.Table;
import org.jspecify.annotations.Nullable;

/** Reads a class's external scenarios straight into their arrays, whatever the order of the rows. */
final class ExternalTable {
    private static final int ARRAY_OVERHEAD_BYTES = 24;

    private final Table table;
    private final Roster roster;
    private final int stageCount;

    /** By scenario id, then by rank of the entity; null until a row comes. */
    private final Map<ScenarioId, double[][]> scenarios = new HashMap<>();

    private final ScenarioId probe = new ScenarioId();
    private final BitSet seenRanks = new BitSet();

    private ExternalTable(Table table, Roster roster, int stageCount) {
        this.table = table;
        this.roster = roster;
        this.stageCount = stageCount;
    }

    static ExternalValues read(Table table, Roster roster, StagesFile stages) {
        ExternalTable external = new ExternalTable(table, roster, stages.study().size());
        external.readRows(stages);
        return external.values();
    }

    private void readRows(StagesFile stages) {
        IntSupplier position = stages.positions(table);
        int scenario = table.require("scenario_id");
        int entity = table.require(roster.idColumn());
        int value =
                switch (roster.entityClass()) {
                    case INFLOW -> table.require("value_m3s");
                    case LOAD -> table.require("value_mw");
                    case NCS -> table.require("availability_factor", "value");
                };
        while (table.next()) {
            int scenarioId = table.integer(scenario);
            if (scenarioId < 0) {
                throw table.error(scenario, "a scenario id cannot be negative", "Number the scenarios from 0 or 1.");
            }
            double[] series = series(scenarioId, roster.rank(table, entity));
            int stage = position.getAsInt();
            double given = table.number(value);
            if (!Double.isNaN(series[stage]) && series[stage] != given) {
                throw table.duplicate(table.require("stage_id"), scenario, entity);
            }
            series[stage] = given;
        }
        if (scenarios.isEmpty()) {
            throw new InputException(
                    table.name(),
                    "the table has no rows",
                    "Add the scenarios, or choose another scheme than external.");
        }
    }

    private double[] series(int scenarioId, int rank) {
        probe.id = scenarioId;
        double[][] entities = scenarios.get(probe);
        if (entities == null) {
            double count = scenarios.size() + 1.0;
            SizeLimits.require(table.name(), "scenarios", (long) count, SizeLimits.SCENARIOS);
            SizeLimits.requireHeap(
                    table.name(),
                    "the table",
                    count * (roster.size() * (Double.BYTES * (double) stageCount + ARRAY_OVERHEAD_BYTES) + 100));
            entities = new double[roster.size()][];
            ScenarioId key = new ScenarioId();
            key.id = scenarioId;
            scenarios.put(key, entities);
        }
        seenRanks.set(rank);
        return filled(entities, rank);
    }

    private double[] filled(double[][] entities, int rank) {
        if (entities[rank] == null) {
            entities[rank] = new double[stageCount];
            Arrays.fill(entities[rank], Double.NaN);
        }
        return entities[rank];
    }

    private ExternalValues values() {
        List<Map.Entry<ScenarioId, double[][]>> sorted = scenarios.entrySet().stream()
                .sorted(Comparator.comparingInt(entry -> entry.getKey().id))
                .toList();
        return new ExternalValues(
                sorted.stream().mapToInt(entry -> entry.getKey().id).toArray(),
                seenRanks.stream().map(roster::id).toArray(),
                sorted.stream()
                        .map(entry -> seenRanks.stream()
                                .mapToObj(rank -> filled(entry.getValue(), rank))
                                .toArray(double[][]::new))
                        .toArray(double[][][]::new));
    }

    /** A mutable map key, since an Integer would be allocated for every row. */
    private static final class ScenarioId {
        private int id;

        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof ScenarioId that && that.id == id;
        }

        @Override
        public int hashCode() {
            return id;
        }
    }
}
