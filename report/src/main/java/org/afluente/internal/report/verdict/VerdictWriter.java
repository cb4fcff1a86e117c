package org.afluente.internal.report.verdict;

import java.util.ArrayList;
import java.util.List;
import org.afluente.internal.model.Finding;
import org.afluente.internal.model.Text;
import org.afluente.internal.model.input.Estimation;
import org.afluente.internal.model.law.NoiseLaw;
import org.afluente.internal.model.validation.WarningKind;
import org.afluente.internal.report.comparison.Experiment;
import org.afluente.internal.report.figures.Figures;

/** Puts the outcome of the checks into plain words. Each verdict needs its own instance. */
public final class VerdictWriter {
    static final double NOTABLE_NEGATIVE = 0.001;
    private static final int FEW = 8;
    private static final String BY_CHANCE = ". Chance alone does that at 1 plant in 20.";

    private final List<String> notes = new ArrayList<>();

    /** {@code ofTotal} are the concerns about the sum of all plants. */
    public Figures.Verdict write(
            Figures.Overview study,
            Evidence evidence,
            List<Figures.Concern> ofTotal,
            List<Figures.Remedy> remedies,
            List<Finding> warnings) {
        List<Figures.Plant> plants = evidence.plants();
        List<Figures.Suspect> suspects = evidence.suspects();
        List<Figures.Statistics> compared = evidence.compared();
        ofTotal.forEach(concern -> notes.add("Sum of all plants. " + concern.message()));
        if (!compared.isEmpty()) {
            coverage(study.calendar(), study.compared().comparedYears(), plants.size(), compared.size());
            notes.add(moments(evidence.failing("mean", "deviation", "persistence"), compared.size()));
            droughts(evidence.shortDroughts());
            persistence(evidence.persistent());
            correlation(evidence.experiment());
            annualTotal(evidence.totalAnnualStdRatio());
            skewness(evidence.skewed(), study.noiseLaw());
        } else if (!plants.isEmpty()) {
            notes.add("The charts describe the model alone. A record in scenarios/inflow_history adds the comparison.");
        }
        negatives(evidence, study);
        if (!warnings.isEmpty()) {
            notes.add("Validation gives " + WarningKind.summarise(warnings) + ".");
        }
        boolean clean = suspects.isEmpty() && ofTotal.isEmpty();
        String status = !clean ? "look" : compared.isEmpty() ? "unchecked" : "good";
        return new Figures.Verdict(
                status, headline(plants.size(), compared.size(), suspects.size(), clean), notes, suspects, remedies);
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

    private static String moments(long failing, int compared) {
        return "Seasonal means, deviations and lag-1 autocorrelation "
                + (failing < compared
                        ? "match the record" + at(compared - failing, compared)
                        : "do not all match the record")
                + ".";
    }

    private void droughts(Evidence.Count runs) {
        if (runs.some() > 0) {
            notes.add("The longest drought on record outlasts that of 95% of the synthetic records" + at(runs)
                    + BY_CHANCE);
        } else if (runs.of() > 0) {
            notes.add("The longest drought on record is within the model's reach" + at(runs.of(), runs.of()) + ".");
        }
    }

    private void persistence(Evidence.Count plants) {
        if (plants.some() > 0) {
            notes.add("Dry and wet years persist more on record than in 95% of the synthetic records" + at(plants)
                    + BY_CHANCE);
        }
    }

    private void correlation(Experiment experiment) {
        double gap = experiment.spatial().meanGap();
        double annualGap = experiment.annualSpatial().meanGap();
        if (!Double.isNaN(gap)) {
            notes.add("The correlation between two plants differs from the record's by " + ProseFormat.decimals(gap)
                    + " on average"
                    + (Double.isNaN(annualGap)
                            ? "."
                            : ", and that of their years by " + ProseFormat.decimals(annualGap) + "."));
        }
    }

    private void annualTotal(double ratio) {
        if (!Double.isNaN(ratio)) {
            notes.add("From year to year, the sum of all plants varies " + ProseFormat.decimals(ratio)
                    + " times as much as on record.");
        }
    }

    private void skewness(Evidence.Count plants, NoiseLaw law) {
        if (plants.some() > 0) {
            notes.add("The record is more skewed than the model" + at(plants) + "."
                    + (law.isAdditive() ? " Symmetric noise understates floods and deepens low flows." : ""));
        }
    }

    private void negatives(Evidence evidence, Figures.Overview study) {
        double share = evidence.negativeShare(Figures.Negatives::generated);
        double recorded = evidence.negativeShare(Figures.Negatives::record);
        if (share >= NOTABLE_NEGATIVE) {
            notes.add(ProseFormat.percent(share) + " of all generated inflows "
                    + (study.truncatesInflows()
                            ? "fall below zero and are raised to it, which adds water."
                            : "are negative, so the solver must truncate or penalise them.")
                    + (recorded > 0 ? " The record has " + ProseFormat.percent(recorded) + "." : ""));
        }
    }

    private static String at(Evidence.Count plants) {
        // Where most of many plants have a fault, it is the model's, and a few names would say nothing.
        boolean named = plants.some() < plants.of() && plants.some() <= Math.max(FEW, plants.of() / 2);
        return at(plants.some(), plants.of()) + (named ? ": " + Text.list(plants.names()) : "");
    }

    private static String at(long some, long plants) {
        if (plants == 1) {
            return "";
        }
        return some == plants ? " at every plant" : " at " + some + " of " + plants + " plants";
    }
}
