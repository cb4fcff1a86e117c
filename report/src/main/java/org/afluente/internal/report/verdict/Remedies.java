package org.afluente.internal.report.verdict;

import java.util.ArrayList;
import java.util.List;
import org.afluente.internal.model.calendar.SeasonCycle;
import org.afluente.internal.model.calendar.StudyCalendar;
import org.afluente.internal.model.input.CorrelationBasis;
import org.afluente.internal.model.input.Estimation;
import org.afluente.internal.model.law.NoiseLaw;
import org.afluente.internal.model.run.Phase;
import org.afluente.internal.model.run.Provenance;
import org.afluente.internal.model.run.RunDescription;
import org.afluente.internal.report.figures.Figures;

/** The settings that would mend what the report found: only those that the case can take, and has not taken. */
public final class Remedies {
    private static final String TWELVE_LAGS = "The solver's state grows to 12 lags a plant.";
    /** The share of plants from which skewness is worth another law. */
    private static final double NOTABLE_SKEWED = 0.1;

    private final Evidence evidence;
    private final Estimation estimation;
    private final Provenance origin;
    private final List<Figures.Remedy> remedies = new ArrayList<>();

    private Remedies(Evidence evidence, RunDescription run) {
        this.evidence = evidence;
        estimation = run.settings().estimation();
        origin = run.provenance();
    }

    /** {@code shown} is the phase whose forward passes gave the share of negative inflows. */
    public static List<Figures.Remedy> of(Evidence evidence, RunDescription run, StudyCalendar calendar, Phase shown) {
        Remedies found = new Remedies(evidence, run);
        if (!evidence.compared().isEmpty() && calendar.defined()) {
            boolean monthly = calendar.cycles().stream().allMatch(SeasonCycle::isMonthly);
            found.order();
            boolean bringsLags = found.noise(
                    NoiseLaw.skewedFor(monthly),
                    shown.source(run.settings()).inflow().replays());
            found.correlation();
            if (monthly && !bringsLags) {
                found.suggest("order_selection=pacf_annual", found.annualFaults(), TWELVE_LAGS);
            }
        }
        return found.remedies;
    }

    private void order() {
        int usual = Estimation.DEFAULT.maxOrder();
        if (fitsLags() && estimation.maxOrder() == 0 && evidence.failing("persistence") > 0) {
            suggest("max_order=" + usual, List.of("persistence"), "The solver's state grows with each lag.");
        }
    }

    /** Returns whether it named a law that brings its own lags. Replayed inflows are the same under any law. */
    private boolean noise(NoiseLaw law, boolean replays) {
        if (!estimation.noise().usesClassicalModel() || !fitsLags() || origin.statistics() == Provenance.Origin.GIVEN) {
            return false;
        }
        List<String> faults = new ArrayList<>();
        double excess = evidence.negativeShare(Figures.Negatives::generated)
                - evidence.negativeShare(Figures.Negatives::record);
        if (!replays && excess >= VerdictWriter.NOTABLE_NEGATIVE) {
            faults.add("negative inflows");
        }
        Evidence.Count skewed = evidence.skewed();
        if (skewed.some() >= NOTABLE_SKEWED * skewed.of()) {
            faults.add("skewness");
        }
        // It lengthens droughts by putting more periods below the mean, which suits only a skewed record.
        if (faults.contains("skewness") && evidence.shortDroughts().beyondChance()) {
            faults.add("short droughts");
        }
        String caveat = "Floods get heavier, and Cobre cannot train on it.";
        boolean bringsLags = !faults.isEmpty() && law.ownLags().isPresent();
        if (bringsLags) {
            faults.addAll(annualFaults());
            caveat = TWELVE_LAGS + " " + caveat
                    + (annualFaults().isEmpty() ? "" : " For Cobre, try order_selection=pacf_annual.");
        }
        suggest("noise=" + law.label(), faults.stream().distinct().toList(), caveat);
        return bringsLags;
    }

    private void correlation() {
        boolean open =
                estimation.correlation() != CorrelationBasis.FLOWS && origin.correlation() != Provenance.Origin.GIVEN;
        if (open && (evidence.experiment().annualSpatial().isTooWeak() || evidence.failing("correlation") > 0)) {
            suggest("correlation=flows", List.of("the correlation between plants"), "Any solver can use it.");
        }
    }

    /** What lags of a whole year would mend. */
    private List<String> annualFaults() {
        List<String> faults = new ArrayList<>();
        if (fitsLags()
                && !estimation.annual()
                && estimation.maxOrder() > 0
                && estimation.noise().ownLags().isEmpty()) {
            if (evidence.persistent().beyondChance()) {
                faults.add("persistence from year to year");
            }
            if (evidence.shortDroughts().beyondChance()) {
                faults.add("short droughts");
            }
        }
        return faults;
    }

    private boolean fitsLags() {
        return origin.coefficients() == Provenance.Origin.FITTED_TO_HISTORY;
    }

    private void suggest(String setting, List<String> faults, String caveat) {
        if (!faults.isEmpty()) {
            remedies.add(
                    new Figures.Remedy("estimation." + setting, "For " + String.join(", ", faults) + ". " + caveat));
        }
    }
}
