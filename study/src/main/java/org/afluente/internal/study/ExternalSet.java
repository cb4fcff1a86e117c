package org.afluente.internal.study;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.afluente.internal.model.EntityClass;
import org.afluente.internal.model.Finding;
import org.afluente.internal.model.InputException;
import org.afluente.internal.model.Text;
import org.afluente.internal.model.input.CaseData;
import org.afluente.internal.model.input.CaseFile;
import org.afluente.internal.model.input.Entity;
import org.afluente.internal.model.input.ExternalValues;

/**
 * One class's external scenarios, over its slots. A scenario that lacks a stage takes its values from those that have
 * it, in rotation, so scenarios that begin alike need their first stages only once.
 *
 * @param given by scenario, slot of the class and stage position; NaN where the scenario lacks the stage
 * @param presentByStage for each stage position, the indexes of the scenarios that have it
 */
public record ExternalSet(int[] scenarioIds, double[][][] given, int[][] presentByStage) {
    public static ExternalSet of(
            CaseData data,
            EntityClass entityClass,
            ExternalValues external,
            List<Entity> slots,
            List<Finding> findings) {
        String file = data.nameOf(CaseFile.external(entityClass));
        int[] ids = external.scenarioIds();
        double[][][] given = new double[ids.length][slots.size()][];
        for (int slot = 0; slot < slots.size(); slot++) {
            int column =
                    Arrays.binarySearch(external.entityIds(), slots.get(slot).id());
            if (column < 0) {
                throw new InputException(
                        file,
                        slots.get(slot).describe() + " has no rows",
                        "Give every stochastic entity of the class a value in each scenario.");
            }
            for (int scenario = 0; scenario < ids.length; scenario++) {
                given[scenario][slot] = external.values()[scenario][column];
            }
        }
        int[][] present = new int[data.stages().size()][];
        List<Integer> borrowing = new ArrayList<>();
        for (int position = 0; position < present.length; position++) {
            int stage = position;
            int stageId = data.stages().get(stage).id();
            present[stage] = IntStream.range(0, ids.length)
                    .filter(scenario -> hasStage(
                            given[scenario], stage, slots, file + ", scenario " + ids[scenario] + ", stage " + stageId))
                    .toArray();
            if (present[stage].length == 0) {
                throw new InputException(
                        file, "stage " + stageId + " has no rows", "Give at least one scenario at every stage.");
            }
            if (present[stage].length > 1 && present[stage].length < ids.length) {
                borrowing.add(stageId);
            }
        }
        if (!borrowing.isEmpty() && !data.nodesNameScenarios()) {
            findings.add(new Finding(
                    "external-padded",
                    file + ": stages " + Text.list(borrowing) + " have fewer than " + ids.length
                            + " scenarios; those that are absent repeat the others' values, in rotation"));
        }
        return new ExternalSet(ids, given, present);
    }

    /** Every scenario at every stage. A whole scenario is shared with {@code given}, not copied. */
    double[][][] padded() {
        double[][][] padded = given.clone();
        for (int scenario = 0; scenario < given.length; scenario++) {
            if (Arrays.stream(given[scenario][0]).anyMatch(Double::isNaN)) {
                padded[scenario] = new double[given[scenario].length][];
                for (int slot = 0; slot < padded[scenario].length; slot++) {
                    padded[scenario][slot] = padded(scenario, slot);
                }
            }
        }
        return padded;
    }

    private double[] padded(int scenario, int slot) {
        double[] series = given[scenario][slot].clone();
        for (int stage = 0; stage < series.length; stage++) {
            if (Double.isNaN(series[stage])) {
                series[stage] = given[presentByStage[stage][scenario % presentByStage[stage].length]][slot][stage];
            }
        }
        return series;
    }

    private static boolean hasStage(double[][] scenario, int stage, List<Entity> slots, String place) {
        boolean present = !Double.isNaN(scenario[0][stage]);
        for (int slot = 1; slot < scenario.length; slot++) {
            if (Double.isNaN(scenario[slot][stage]) == present) {
                throw new InputException(
                        place,
                        slots.get(present ? slot : 0).describe() + " has no value, though others have",
                        "Add the missing row.");
            }
        }
        return present;
    }
}
