package org.afluente.internal.report;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.afluente.internal.model.Text;
import org.afluente.internal.model.input.Estimation;

/** Puts the outcome of the checks into plain words. */
final class Verdicts {
    private static final double NOTABLE_NEGATIVE = 0.001;
    private static final double RARE = 0.05;

    private Verdicts() {}

    /** {@code ofTotal} are the concerns about the sum of all plants. */
    static Figures.Verdict of(
            Figures.Overview study,
            List<Figures.Plant> plants,
            List<Figures.Suspect> suspects,
            List<Figures.Concern> ofTotal,
            SpatialCorrelation spatial,
            int warnings) {
        List<Figures.Statistics> compared = plants.stream()
                .map(plant -> plant.series().statistics())
                .filter(statistics -> !Double.isNaN(statistics.overallMean().record()))
                .toList();
        List<String> notes = new ArrayList<>();
        ofTotal.forEach(concern -> notes.add("Sum of all plants. " + concern.message()));
        if (!compared.isEmpty()) {
            notes.addAll(coverage(study, plants.size(), compared.size()));
            notes.add(moments(suspects, compared.size()));
            notes.addAll(droughts(compared));
            notes.addAll(correlation(spatial.meanGap()));
            notes.addAll(skewness(compared));
        } else if (!plants.isEmpty()) {
            notes.add("The charts describe the model alone. A record in scenarios/inflow_history adds the comparison.");
        }
        notes.addAll(negatives(plants, study.truncatesInflows()));
        if (warnings > 0) {
            notes.add("Validation gives " + Text.count(warnings, "warning") + ".");
        }
        boolean clean = suspects.isEmpty() && ofTotal.isEmpty();
        String status = !clean ? "look" : compared.isEmpty() ? "unchecked" : "good";
        return new Figures.Verdict(
                status, headline(plants.size(), compared.size(), suspects.size(), clean), notes, suspects);
    }

    private static String headline(int plants, int compared, int suspects, boolean clean) {
        if (plants == 0) {
            return "The case has no hydro plants, so there are no inflows to judge.";
        }
        String needs = plants == 1
                ? "The plant needs a look."
                : suspects + " of " + plants + " plants " + (suspects == 1 ? "needs" : "need") + " a look.";
        if (compared == 0) {
            return "There is no record to judge the scenarios against." + (clean ? "" : " " + needs);
        }
        if (clean) {
            return "The scenarios agree with the record. No plant needs a look.";
        }
        return suspects == 0 ? "Each plant agrees with the record, but their sum does not." : needs;
    }

    private static List<String> coverage(Figures.Overview study, int plants, int compared) {
        List<String> notes = new ArrayList<>();
        if (compared < plants) {
            notes.add("There is no record for " + Text.count(plants - compared, "plant") + ".");
        }
        if (study.seasons().size() < study.seasonsPerYear()) {
            notes.add("The study covers " + Text.count(study.seasons().size(), study.periodName())
                    + " of the year. The rest is not compared, and ends every drought.");
        }
        if (study.comparedYears() < Estimation.DEFAULT.minObservationsPerSeason()) {
            notes.add("The record spans only " + Text.count(study.comparedYears(), "year")
                    + ", so only large faults can show.");
        }
        return notes;
    }

    private static String moments(List<Figures.Suspect> suspects, int compared) {
        Set<String> checks = Set.of("mean", "deviation", "persistence");
        long failing = suspects.stream()
                .filter(plant -> plant.concerns().stream().anyMatch(concern -> checks.contains(concern.check())))
                .count();
        return "Seasonal means, deviations and lag-1 autocorrelation "
                + (failing < compared
                        ? "match the record" + at(compared - failing, compared)
                        : "do not all match the record")
                + ".";
    }

    private static List<String> droughts(List<Figures.Statistics> compared) {
        List<Figures.Drought> runs = compared.stream()
                .map(Figures.Statistics::longestRun)
                .filter(run -> run.spread().record() > 0)
                .toList();
        long beyond = runs.stream().filter(run -> run.asSevere() < RARE).count();
        if (runs.isEmpty()) {
            return List.of();
        }
        return List.of(
                beyond == 0
                        ? "The longest drought on record is within the model's reach" + at(runs.size(), runs.size())
                                + "."
                        : "The longest drought on record outlasts that of 95% of the synthetic records"
                                + at(beyond, runs.size()) + ". Chance alone does that at 1 plant in 20.");
    }

    private static List<String> correlation(double meanGap) {
        return Double.isNaN(meanGap)
                ? List.of()
                : List.of("The correlation between two plants differs from the record's by " + Wording.decimals(meanGap)
                        + " on average.");
    }

    private static List<String> skewness(List<Figures.Statistics> compared) {
        long skewed = compared.stream()
                .filter(plant -> 2
                                * plant.skewness().stream()
                                        .filter(season -> season.record() > season.p95())
                                        .count()
                        > plant.skewness().size())
                .count();
        return skewed == 0
                ? List.of()
                : List.of("The record is more skewed than the model" + at(skewed, compared.size())
                        + ". Symmetric noise understates floods and deepens low flows.");
    }

    private static List<String> negatives(List<Figures.Plant> plants, boolean truncated) {
        double share = Sample.meanOf(plants.stream()
                .mapToDouble(plant -> plant.series().negative().generated())
                .toArray());
        if (!(share >= NOTABLE_NEGATIVE)) {
            return List.of();
        }
        return List.of(Wording.percent(share) + " of all generated inflows "
                + (truncated
                        ? "fall below zero and are raised to it, which adds water."
                        : "are negative, so the solver must truncate or penalise them."));
    }

    private static String at(long some, long plants) {
        if (plants == 1) {
            return "";
        }
        return some == plants ? " at every plant" : " at " + some + " of " + plants + " plants";
    }
}
