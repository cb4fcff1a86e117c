package org.afluente.internal.importer;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** A plant's inflow in each period of {@code cycle} from {@code firstPeriod}, with NaN in the gaps. */
record PlantFlows(int id, String name, StudyCycle cycle, int firstPeriod, double[] flowsM3s) {
    /** Exclusive. */
    int endPeriod() {
        return firstPeriod + flowsM3s.length;
    }

    double flow(int period) {
        return period < firstPeriod || period >= endPeriod() ? Double.NaN : flowsM3s[period - firstPeriod];
    }

    boolean has(int period) {
        return !Double.isNaN(flow(period));
    }

    /** The years on record for the season that has fewest. */
    int years() {
        int[] counts = new int[cycle.periods().size()];
        IntStream.range(firstPeriod, endPeriod())
                .filter(this::has)
                .forEach(period -> counts[cycle.periods().index(period)]++);
        return Arrays.stream(counts).min().orElseThrow();
    }

    /** Cut to these periods, the end exclusive, and to its first and last value among them. */
    PlantFlows within(int from, int to) {
        int[] present = IntStream.range(Math.max(from, firstPeriod), Math.min(to, endPeriod()))
                .filter(this::has)
                .toArray();
        if (present.length == 0) {
            return new PlantFlows(id, name, cycle, firstPeriod, new double[0]);
        }
        int end = present[present.length - 1] + 1;
        return new PlantFlows(
                id, name, cycle, present[0], Arrays.copyOfRange(flowsM3s, present[0] - firstPeriod, end - firstPeriod));
    }

    static String label(int id, String name) {
        return name.isEmpty() ? "plant " + id : name + " (" + id + ")";
    }

    /** The first few by name, and a count of the rest. */
    static String labels(List<PlantFlows> plants) {
        return Notes.some(
                plants.stream().map(plant -> label(plant.id, plant.name)).toList());
    }
}
