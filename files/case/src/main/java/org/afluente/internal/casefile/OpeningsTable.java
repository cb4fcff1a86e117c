package org.afluente.internal.casefile;

import java.util.Arrays;
import java.util.function.IntSupplier;
import org.afluente.internal.model.InputException;
import org.afluente.internal.model.SizeLimits;
import org.afluente.internal.model.input.Stage;
import org.afluente.internal.model.input.SuppliedTree;
import org.afluente.internal.tables.table.Table;

/** Reads noise_openings in two passes: its shape, and then its values. */
final class OpeningsTable {
    private OpeningsTable() {}

    static SuppliedTree read(Table table, StagesFile stages) {
        int opening = table.require("opening_index");
        int entity = table.require("entity_index");
        int value = table.require("value");
        double[][][] noise;
        try (Table first = table.reopen()) {
            noise = allocate(first, stages, opening, entity);
        }
        IntSupplier position = stages.positions(table);
        while (table.next()) {
            double[] vector = noise[position.getAsInt()][table.integer(opening)];
            int slot = table.integer(entity);
            if (!Double.isNaN(vector[slot]) && vector[slot] != table.number(value)) {
                throw table.duplicate(table.require("stage_id"), opening, entity);
            }
            vector[slot] = table.number(value);
        }
        for (int stage = 0; stage < noise.length; stage++) {
            requireComplete(table.name(), stages.study().get(stage), noise[stage]);
        }
        return new SuppliedTree(noise);
    }

    private static double[][][] allocate(Table table, StagesFile stages, int opening, int entity) {
        IntSupplier position = stages.positions(table);
        int[] openings = new int[stages.study().size()];
        int slots = 0;
        while (table.next()) {
            int stage = position.getAsInt();
            openings[stage] = Math.max(openings[stage], index(table, opening, SizeLimits.OPENINGS) + 1);
            slots = Math.max(slots, index(table, entity, SizeLimits.SLOTS) + 1);
        }
        SizeLimits.requireHeap(
                table.name(),
                "the tree",
                Arrays.stream(openings).asDoubleStream().sum() * (slots + 3) * Double.BYTES);
        double[][][] noise = new double[openings.length][][];
        for (int stage = 0; stage < noise.length; stage++) {
            noise[stage] = new double[openings[stage]][slots];
            for (double[] vector : noise[stage]) {
                Arrays.fill(vector, Double.NaN);
            }
        }
        return noise;
    }

    private static int index(Table table, int column, int limit) {
        int index = table.integer(column);
        if (index < 0 || index >= limit) {
            throw table.error(column, index + " is outside 0 to " + (limit - 1), "Number them from 0, without gaps.");
        }
        return index;
    }

    private static void requireComplete(String file, Stage stage, double[][] openings) {
        String fix = "Give every stage its openings from 0, each with every entity_index from 0.";
        if (openings.length == 0) {
            throw new InputException(file, "stage " + stage.id() + " has no openings", fix);
        }
        for (int opening = 0; opening < openings.length; opening++) {
            for (int slot = 0; slot < openings[opening].length; slot++) {
                if (Double.isNaN(openings[opening][slot])) {
                    throw new InputException(
                            file,
                            "stage " + stage.id() + " has no row for opening_index " + opening + " and entity_index "
                                    + slot,
                            fix);
                }
            }
        }
    }
}
