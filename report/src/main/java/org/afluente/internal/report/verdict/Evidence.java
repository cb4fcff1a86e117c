package org.afluente.internal.report.verdict;

import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.afluente.internal.report.comparison.Experiment;
import org.afluente.internal.report.comparison.Sample;
import org.afluente.internal.report.figures.Figures;
import org.jspecify.annotations.Nullable;

/**
 * What the report found over all plants, from which the notes, the scores and the remedies are written.
 *
 * @param total the sum of all plants, where there are several
 */
public record Evidence(
        List<Figures.Plant> plants,
        Figures.@Nullable Series total,
        List<Figures.Suspect> suspects,
        Experiment experiment) {
    /** The share of synthetic records that lie above a band. */
    static final double RARE = 0.05;

    /** The names of the plants that have a fault, among so many that can have it. */
    record Count(List<String> names, long of) {
        long some() {
            return names.size();
        }

        /** Three deviations above what a test at the 5% level finds in independent plants without a fault. */
        boolean beyondChance() {
            return some() > RARE * of + 3 * Math.sqrt(RARE * (1 - RARE) * of);
        }
    }

    /** Of the plants that have a record. */
    List<Figures.Statistics> compared() {
        return recorded(statistics -> true)
                .map(plant -> plant.series().statistics())
                .toList();
    }

    Count shortDroughts() {
        return mild(Figures.Statistics::longestRun);
    }

    Count shallowDroughts() {
        return mild(Figures.Statistics::largestDeficitHm3);
    }

    /** Plants whose record is above the band of skewness in most seasons. */
    Count skewed() {
        return count(plant -> true, plant -> {
            long above = plant.skewness().stream().filter(Evidence::isAboveBand).count();
            return 2 * above > plant.skewness().size();
        });
    }

    /** Plants whose years follow one another more closely on record than in the model. */
    Count persistent() {
        return count(plant -> !Double.isNaN(plant.annualLag1().record()), plant -> isAboveBand(plant.annualLag1()));
    }

    double negativeShare(ToDoubleFunction<Figures.Negatives> share) {
        return Sample.meanOf(plants.stream()
                .map(plant -> plant.series().negative())
                .mapToDouble(share)
                .toArray());
    }

    /** The median over the synthetic records, divided by the record's. */
    double totalAnnualStdRatio() {
        if (total == null) {
            return Double.NaN;
        }
        Figures.Spread std = total.statistics().annualStd();
        return std.record() > 0 ? std.p50() / std.record() : Double.NaN;
    }

    /** The plants that fail any of these checks. */
    long failing(String... checks) {
        return suspects.stream()
                .filter(plant -> plant.concerns().stream()
                        .anyMatch(concern -> List.of(checks).contains(concern.check())))
                .count();
    }

    private Count mild(Function<Figures.Statistics, Figures.Drought> drought) {
        return count(
                plant -> drought.apply(plant).spread().record() > 0,
                plant -> drought.apply(plant).asSevere() < RARE);
    }

    private Count count(Predicate<Figures.Statistics> eligible, Predicate<Figures.Statistics> faulty) {
        return new Count(
                recorded(eligible.and(faulty))
                        .map(plant -> ProseFormat.name(plant.id(), plant.name()))
                        .toList(),
                recorded(eligible).count());
    }

    private Stream<Figures.Plant> recorded(Predicate<Figures.Statistics> wanted) {
        return plants.stream().filter(plant -> {
            Figures.Statistics statistics = plant.series().statistics();
            return !Double.isNaN(statistics.overallMean().record()) && wanted.test(statistics);
        });
    }

    private static boolean isAboveBand(Figures.Spread spread) {
        return spread.record() > spread.p95();
    }
}
