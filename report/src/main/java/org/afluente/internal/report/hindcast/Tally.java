package org.afluente.internal.report.hindcast;

import java.util.List;
import java.util.function.ToDoubleFunction;
import org.afluente.internal.model.Vectors;
import org.afluente.internal.report.comparison.Sample;

/** The sums behind one series' scores at one lead. */
final class Tally {
    /** The 60 ranks that a value can take among these split evenly into twentieths, so no quantile is interpolated. */
    static final int SCENARIOS = 59;

    private static final int RANKS = SCENARIOS + 1;

    private final double[] ranks = new double[RANKS];
    private int values;
    private int zeros;
    private double crps;
    private double climatologyCrps;
    private double excess;
    private double flow;

    /** Judges scenarios by the value that followed. Both arrays are sorted. */
    void add(double[] scenarios, double[] climatology, double value) {
        int below = 0;
        int equal = 0;
        for (double scenario : scenarios) {
            below += scenario < value ? 1 : 0;
            equal += scenario == value ? 1 : 0;
        }
        // A zero among truncated zeros could stand anywhere among them, so each such rank gets an equal share.
        for (int rank = below; rank <= below + equal; rank++) {
            ranks[rank] += 1.0 / (equal + 1);
        }
        values++;
        zeros += value == 0 ? 1 : 0;
        crps += crps(scenarios, value);
        climatologyCrps += crps(climatology, value);
        excess += Vectors.sum(scenarios) / scenarios.length - value;
        flow += value;
    }

    void add(Tally other) {
        for (int rank = 0; rank < RANKS; rank++) {
            ranks[rank] += other.ranks[rank];
        }
        values += other.values;
        zeros += other.zeros;
        crps += other.crps;
        climatologyCrps += other.climatologyCrps;
        excess += other.excess;
        flow += other.flow;
    }

    static Tally sumOf(List<Tally> tallies) {
        Tally sum = new Tally();
        tallies.forEach(sum::add);
        return sum;
    }

    /**
     * The fair CRPS: mean |xᵢ − y| − Σ |xᵢ − xⱼ| / (n·(n − 1)), over pairs i &lt; j. Pair by pair, two members on
     * opposite sides of y cancel, and two on one side leave twice the nearer one's distance. Summing only those
     * distances subtracts nothing, so a score of 0 is exactly 0.
     */
    static double crps(double[] sorted, double value) {
        int count = sorted.length;
        double sum = 0;
        for (int index = 0; index < count; index++) {
            double gap = sorted[index] - value;
            sum += gap < 0 ? -gap * index : gap * (count - 1 - index);
        }
        return 2 * sum / (count * (count - 1.0));
    }

    int values() {
        return values;
    }

    double shareOfZeros() {
        return (double) zeros / values;
    }

    /** The share of the values that lay inside the central band of so many percent. */
    double coverage(int percent) {
        int tail = RANKS * (100 - percent) / 200;
        double inside = 0;
        for (int rank = tail; rank < RANKS - tail; rank++) {
            inside += ranks[rank];
        }
        return inside / values;
    }

    /** Skill and bias are each series' own, then averaged, or the largest rivers would decide them. Ranks are pooled. */
    static HindcastFigures.Scores scores(int lead, List<Tally> series) {
        Tally all = sumOf(series);
        return new HindcastFigures.Scores(
                lead,
                mean(series, Tally::skill),
                all.coverage(50),
                all.coverage(90),
                mean(series, Tally::bias),
                all.values,
                all.ranks);
    }

    private double skill() {
        return climatologyCrps == 0 ? Double.NaN : 1 - crps / climatologyCrps;
    }

    /** Positive means too wet, also where an incremental inflow's mean is negative. */
    private double bias() {
        return flow == 0 ? Double.NaN : excess / Math.abs(flow);
    }

    private static double mean(List<Tally> series, ToDoubleFunction<Tally> score) {
        return Sample.meanOf(series.stream().mapToDouble(score).toArray());
    }
}
