package org.afluente.internal.edition;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.afluente.internal.model.Finding;
import org.afluente.internal.model.Text;
import org.afluente.internal.model.input.Entity;
import org.afluente.internal.model.validation.NoiseStatistics;
import org.afluente.internal.study.noise.NormalQuantile;
import org.hipparchus.distribution.continuous.ChiSquaredDistribution;

/**
 * How far the measured noise is from the standard normal that the model expects. Estimates do not count. Chance allows
 * what is not rare under the model, and what was not rare in the history.
 *
 * @param largest the last closed stage's largest |noise|
 * @param mean over the last {@link #STAGES} closed stages, like {@code deviation}; all three are NaN without any noise
 * @param isBeyondChance whether one of the three is
 * @param warnings for those, and for each earlier stage whose largest noise was; the newest first
 */
public record Drift(double largest, double mean, double deviation, boolean isBeyondChance, List<Finding> warnings) {
    public static final int STAGES = 12;

    /** How often each test fires at a stage if the model is true. */
    private static final double CHANCE = 0.001;

    static Drift of(List<PastStage> past, List<Entity> hydros, RecordedNoise record) {
        List<Finding> warnings = new ArrayList<>();
        double usualLargest = record.largest(0);
        List<PastStage> recent = past.subList(Math.max(0, past.size() - STAGES), past.size());
        double largest =
                past.isEmpty() ? Double.NaN : largest(past.get(past.size() - 1), hydros, usualLargest, warnings);
        NoiseStatistics noise = new NoiseStatistics();
        recent.forEach(stage -> stage.informative().stream().forEach(slot -> noise.add(stage.noise()[slot])));
        NoiseStatistics.Summary summary = noise.summary();
        boolean any = summary.count() > 0;
        if (any) {
            checkMoments(summary, recent, record, warnings);
        }
        boolean isBeyondChance = !warnings.isEmpty();
        // Several stages may close at once, and none may go unseen.
        for (int position = past.size() - 2; position >= 0; position--) {
            largest(past.get(position), hydros, usualLargest, warnings);
        }
        return new Drift(
                largest, any ? summary.mean() : Double.NaN, any ? summary.std() : Double.NaN, isBeyondChance, warnings);
    }

    private static double largest(PastStage stage, List<Entity> hydros, double usualLargest, List<Finding> warnings) {
        Optional<Integer> worst = stage.informative().stream()
                .boxed()
                .max(Comparator.comparingDouble(slot -> Math.abs(stage.noise()[slot])));
        if (worst.isEmpty()) {
            return Double.NaN;
        }
        int slot = worst.get();
        double limit =
                Math.max(usualLargest, deviations(CHANCE / stage.informative().cardinality()));
        if (Math.abs(stage.noise()[slot]) > limit) {
            long others = stage.informative().stream()
                            .filter(other -> Math.abs(stage.noise()[other]) > limit)
                            .count()
                    - 1;
            warnings.add(hydros.get(slot)
                    .warning(
                            "drift-extreme",
                            String.format(
                                    Locale.ROOT,
                                    "%s m3/s from %s has a noise of %.1f, where chance allows %.1f%s",
                                    Text.number(stage.valuesM3s()[slot]),
                                    stage.stage().start(),
                                    stage.noise()[slot],
                                    limit,
                                    others == 0
                                            ? ""
                                            : "; that is also passed by " + Text.count(others, "other hydro"))));
        }
        return Math.abs(stage.noise()[slot]);
    }

    /** Correlated hydros are worth fewer independent ones: the mean varies as Σρ, and the mean square as 2Σρ². */
    private static void checkMoments(
            NoiseStatistics.Summary noise, List<PastStage> recent, RecordedNoise record, List<Finding> warnings) {
        double count = (double) noise.count();
        double correlations = count;
        double squares = count;
        for (PastStage stage : recent) {
            for (HydroGroup whole : stage.groups()) {
                HydroGroup.PairSums pairs =
                        whole.where(stage.informative()::get).pairSums();
                correlations += pairs.correlations();
                squares += pairs.squares();
            }
        }
        // With its date, a drift that lasts is a new warning at each stage, and is not dropped as one that was given.
        LocalDate through = recent.get(recent.size() - 1).stage().end().minusDays(1);
        String over = "over the last " + Text.count(recent.size(), "closed stage") + ", through " + through
                + ", the noise has a ";
        double meanLimit =
                record.mean(recent.size(), deviations(CHANCE) * Math.sqrt(Math.max(correlations, 1)) / count);
        if (Math.abs(noise.mean()) > meanLimit) {
            warnings.add(new Finding(
                    "drift-mean",
                    String.format(
                            Locale.ROOT,
                            "%smean of %.2f, where chance allows %.2f either way: the rivers are %s than the model expects",
                            over,
                            noise.mean(),
                            meanLimit,
                            noise.mean() > 0 ? "wetter" : "drier")));
        }
        // The square is taken about zero, since the law of that is known.
        double freedom = count * count / squares;
        double spread = Math.hypot(noise.mean(), noise.std());
        ChiSquaredDistribution law = new ChiSquaredDistribution(freedom);
        double low = record.lowSpread(recent.size(), Math.sqrt(law.inverseCumulativeProbability(CHANCE / 2) / freedom));
        double high =
                record.highSpread(recent.size(), Math.sqrt(law.inverseCumulativeProbability(1 - CHANCE / 2) / freedom));
        if (spread > high || (spread < low && recent.size() == STAGES)) {
            warnings.add(new Finding(
                    "drift-deviation",
                    String.format(
                            Locale.ROOT,
                            "%sdeviation of %.2f about zero, where chance allows %.2f to %.2f: the model's scenarios are too %s",
                            over,
                            spread,
                            low,
                            high,
                            spread > high ? "narrow" : "wide")));
        }
    }

    /** The distance from zero that a standard normal passes with this probability. */
    private static double deviations(double probability) {
        return -NormalQuantile.of(probability / 2);
    }
}
