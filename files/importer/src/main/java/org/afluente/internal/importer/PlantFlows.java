package org.afluente.internal.importer;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.afluente.internal.importer.InitResult.Plant;
import org.afluente.internal.importer.meaning.Lists;
import org.afluente.internal.model.Text;
import org.jspecify.annotations.Nullable;

/**
 * A plant's inflow in each period of {@code cycle} from {@code firstPeriod}, with NaN in the gaps.
 *
 * @param laterDays its inflow on each day after those, of which too few are measured to make a period
 * @param below the plants down its river, from the nearest; null where the record does not tell
 */
record PlantFlows(
        int id,
        String name,
        StudyCycle cycle,
        int firstPeriod,
        double[] flowsM3s,
        double[] laterDays,
        @Nullable List<Integer> below) {
    PlantFlows(int id, String name, StudyCycle cycle, int firstPeriod, double[] flowsM3s) {
        this(id, name, cycle, firstPeriod, flowsM3s, new double[0], null);
    }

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
        int[] counts = new int[cycle.periods.size()];
        present(firstPeriod, endPeriod()).forEach(period -> counts[cycle.periods.index(period)]++);
        return Arrays.stream(counts).min().orElseThrow();
    }

    /** Cut to these periods, the end exclusive, and to its first and last value among them. */
    PlantFlows within(int from, int to) {
        int[] present = present(from, to).toArray();
        int first = present.length == 0 ? firstPeriod : present[0];
        int end = present.length == 0 ? firstPeriod : present[present.length - 1] + 1;
        double[] flows = Arrays.copyOfRange(flowsM3s, first - firstPeriod, end - firstPeriod);
        return new PlantFlows(id, name, cycle, first, flows, to > endPeriod() ? laterDays : new double[0], below);
    }

    private IntStream present(int from, int to) {
        return IntStream.range(firstPeriod, endPeriod()).filter(period -> period >= from && period < to && has(period));
    }

    double mean() {
        return Arrays.stream(flowsM3s).filter(Double::isFinite).average().orElse(0);
    }

    Plant summary() {
        int count = (int) present(firstPeriod, endPeriod()).count();
        String first = cycle.periods.describe(firstPeriod);
        String last = cycle.periods.describe(endPeriod() - 1);
        return new Plant(id, name, first, last, 1.0 * count / cycle.periods.size(), flowsM3s.length - count, mean());
    }

    static String label(int id, String name) {
        return name.isEmpty() ? "plant " + id : name + " (" + id + ")";
    }

    /** The first few by name, and a count of the rest. */
    static String labels(List<PlantFlows> plants) {
        return Text.list(Lists.map(plants, plant -> label(plant.id, plant.name)));
    }
}
