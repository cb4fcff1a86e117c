package org.afluente.internal.report.scenarios;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import org.afluente.internal.model.EntityClass;
import org.afluente.internal.model.validation.NoiseStatistics;
import org.afluente.internal.report.figures.Figures;

/** The histogram, the moments and the largest values of one source of inverted noise. */
final class NoiseTally {
    private static final int LISTED = 50;
    private static final double EDGE = 6;
    private static final double BIN_WIDTH = 0.25;

    private final EntityClass entityClass;
    private final String source;
    private final NoiseStatistics statistics = new NoiseStatistics();
    private final long[] counts = new long[(int) (2 * EDGE / BIN_WIDTH)];
    /** Largest first. */
    private final List<Figures.Extreme> extremes = new ArrayList<>();

    private long atFloor;
    private long withoutNoise;

    NoiseTally(EntityClass entityClass, String source) {
        this.entityClass = entityClass;
        this.source = source;
    }

    /** Counts a value, and says whether it is large enough to be {@link #list}ed. The end bins take the tails. */
    boolean add(double noise, boolean isAtFloor) {
        statistics.add(noise, isAtFloor);
        atFloor += isAtFloor ? 1 : 0;
        counts[Math.max(0, Math.min(counts.length - 1, (int) Math.floor((noise + EDGE) / BIN_WIDTH)))]++;
        double least =
                extremes.size() < LISTED ? 0 : Math.abs(extremes.get(LISTED - 1).noise());
        return !isAtFloor && Math.abs(noise) > least;
    }

    void addWithoutNoise() {
        withoutNoise++;
    }

    /** A date can lie in several windows. It is listed once, with its largest noise. */
    void list(Figures.Extreme extreme) {
        Predicate<Figures.Extreme> same = other -> other.id() == extreme.id()
                && other.date().equals(extreme.date())
                && Objects.equals(other.scenario(), extreme.scenario());
        if (extremes.stream().anyMatch(same.and(other -> Math.abs(other.noise()) >= Math.abs(extreme.noise())))) {
            return;
        }
        extremes.removeIf(same);
        extremes.add(extreme);
        extremes.sort(Comparator.comparingDouble(each -> -Math.abs(each.noise())));
        if (extremes.size() > LISTED) {
            extremes.remove(LISTED);
        }
    }

    Figures.Noise figures() {
        return new Figures.Noise(
                entityClass.label(),
                source,
                statistics.summary(),
                new Figures.Histogram(-EDGE, BIN_WIDTH, counts),
                extremes,
                atFloor,
                withoutNoise);
    }
}
