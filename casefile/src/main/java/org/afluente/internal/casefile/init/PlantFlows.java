package org.afluente.internal.casefile.init;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.afluente.internal.model.calendar.SeasonCycle;
import org.afluente.internal.model.input.Seasons;

/** A plant's monthly inflows, with NaN in the gaps. A month is a period of {@link #MONTHS}. */
record PlantFlows(int id, String name, int firstMonth, double[] flowsM3s) {
    static final SeasonCycle MONTHS = SeasonCycle.of(Seasons.monthly()).get(0);

    /** Exclusive. */
    int endMonth() {
        return firstMonth + flowsM3s.length;
    }

    double flow(int month) {
        return month < firstMonth || month >= endMonth() ? Double.NaN : flowsM3s[month - firstMonth];
    }

    boolean has(int month) {
        return !Double.isNaN(flow(month));
    }

    /** The years on record for the calendar month that has fewest. */
    int years() {
        int[] counts = new int[12];
        IntStream.range(firstMonth, endMonth()).filter(this::has).forEach(month -> counts[month % 12]++);
        return Arrays.stream(counts).min().orElseThrow();
    }

    /** Cut to these months, the end exclusive, and to its first and last value among them. */
    PlantFlows within(int from, int to) {
        int[] present = IntStream.range(Math.max(from, firstMonth), Math.min(to, endMonth()))
                .filter(this::has)
                .toArray();
        if (present.length == 0) {
            return new PlantFlows(id, name, firstMonth, new double[0]);
        }
        int end = present[present.length - 1] + 1;
        return new PlantFlows(
                id, name, present[0], Arrays.copyOfRange(flowsM3s, present[0] - firstMonth, end - firstMonth));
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
