package org.afluente.internal.report.verdict;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.afluente.internal.model.Text;
import org.afluente.internal.model.input.Estimation;
import org.afluente.internal.report.comparison.Sample;
import org.afluente.internal.report.comparison.SpatialCorrelation;
import org.afluente.internal.report.figures.Figures;

/** Puts the outcome of the checks into plain words. Each verdict needs its own instance. */
public final class VerdictWriter {
    private static final double NOTABLE_NEGATIVE = 0.001;
    private static final double RARE = 0.05;

    private final List<String> notes = new ArrayList<>();

    /** {@code ofTotal} are the concerns about the sum of all plants. */
    public Figures.Verdict write(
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
        ofTotal.forEach(concern -> notes.add("Sum of all plants. " + concern.message()));
        if (!compared.isEmpty()) {
            coverage(study.calendar(), study.compared().comparedYears(), plants.size(), compared.size());
            notes.add(moments(suspects, compared.size()));
            droughts(compared);
            correlation(spatial.meanGap());
            skewness(compared);
        } else if (!plants.isEmpty()) {
            notes.add("The charts describe the model alone. A record in scenarios/inflow_history adds the comparison.");
        }
        negatives(plants, study.truncatesInflows());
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

    private void coverage(Figures.Calendar calendar, int years, int plants, int compared) {
        if (compared < plants) {
            notes.add("There is no record for " + Text.count(plants - compared, "plant") + ".");
        }
        if (calendar.seasons().size() < calendar.seasonsPerYear()) {
            notes.add("The study covers " + Text.count(calendar.seasons().size(), calendar.periodName())
                    + " of the year. The rest is not compared, and ends every drought.");
        }
        if (years < Estimation.DEFAULT.minObservationsPerSeason()) {
            notes.add("The record spans only " + Text.count(years, "year") + ", so only large faults can show.");
        }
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

    private void droughts(List<Figures.Statistics> compared) {
        List<Figures.Drought> runs = compared.stream()
                .map(Figures.Statistics::longestRun)
                .filter(run -> run.spread().record() > 0)
                .toList();
        long beyond = runs.stream().filter(run -> run.asSevere() < RARE).count();
        if (beyond > 0) {
            notes.add("The longest drought on record outlasts that of 95% of the synthetic records"
                    + at(beyond, runs.size()) + ". Chance alone does that at 1 plant in 20.");
        } else if (!runs.isEmpty()) {
            notes.add("The longest drought on record is within the model's reach" + at(runs.size(), runs.size()) + ".");
        }
    }

    private void correlation(double meanGap) {
        if (!Double.isNaN(meanGap)) {
            notes.add("The correlation between two plants differs from the record's by " + ProseFormat.decimals(meanGap)
                    + " on average.");
        }
    }

    private void skewness(List<Figures.Statistics> compared) {
        long skewed = compared.stream()
                .map(Figures.Statistics::skewness)
                .filter(VerdictWriter::mostlyAbove)
                .count();
        if (skewed > 0) {
            notes.add("The record is more skewed than the model" + at(skewed, compared.size())
                    + ". Symmetric noise understates floods and deepens low flows.");
        }
    }

    private static boolean mostlyAbove(List<Figures.Spread> seasons) {
        return 2
                        * seasons.stream()
                                .filter(season -> season.record() > season.p95())
                                .count()
                > seasons.size();
    }

    private void negatives(List<Figures.Plant> plants, boolean truncated) {
        double share = Sample.meanOf(plants.stream()
                .mapToDouble(plant -> plant.series().negative().generated())
                .toArray());
        if (share >= NOTABLE_NEGATIVE) {
            notes.add(ProseFormat.percent(share) + " of all generated inflows "
                    + (truncated
                            ? "fall below zero and are raised to it, which adds water."
                            : "are negative, so the solver must truncate or penalise them."));
        }
    }

    private static String at(long some, long plants) {
        if (plants == 1) {
            return "";
        }
        return some == plants ? " at every plant" : " at " + some + " of " + plants + " plants";
    }
}
