package org.afluente.internal.report.verdict;

import java.util.ArrayList;
import java.util.List;
import org.afluente.internal.model.calendar.StudyCalendar;
import org.afluente.internal.model.input.CorrelationBasis;
import org.afluente.internal.model.input.Estimation;
import org.afluente.internal.model.run.Phase;
import org.afluente.internal.model.run.Provenance;
import org.afluente.internal.model.run.RunDescription;
import org.afluente.internal.report.figures.Figures;

/** The settings that would mend what the report found: only those that the case can take, and has not taken. */
public final class Remedies {
    private static final int MONTHS = 12;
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
            found.order();
            found.noise(shown.source(run.settings()).inflow().replays());
            found.correlation();
            found.annualTerm(calendar.cycles().stream().allMatch(cycle -> cycle.size() == MONTHS));
        }
        return found.remedies;
    }

    private void order() {
        int usual = Estimation.DEFAULT.maxOrder();
        if (fitsLags() && estimation.maxOrder() == 0 && evidence.failing("persistence") > 0) {
            suggest("max_order=" + usual, List.of("persistence"), "The solver's state grows with each lag.");
        }
    }

    /** Replayed inflows are the same under any law. */
    private void noise(boolean replays) {
        if (!estimation.noise().isClassical() || !fitsLags() || origin.statistics() == Provenance.Origin.GIVEN) {
            return;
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
        suggest("noise=multiplicative", faults, "Floods get heavier, and Cobre cannot train on it.");
    }

    private void correlation() {
        boolean open =
                estimation.correlation() != CorrelationBasis.FLOWS && origin.correlation() != Provenance.Origin.GIVEN;
        if (open && (evidence.experiment().annualSpatial().isTooWeak() || evidence.failing("correlation") > 0)) {
            suggest("correlation=flows", List.of("the correlation between plants"), "Any solver can use it.");
        }
    }

    private void annualTerm(boolean monthly) {
        if (monthly && fitsLags() && !estimation.annual() && estimation.maxOrder() > 0) {
            List<String> faults = new ArrayList<>();
            if (evidence.persistent().beyondChance()) {
                faults.add("persistence from year to year");
            }
            if (evidence.shortDroughts().beyondChance()) {
                faults.add("short droughts");
            }
            suggest("order_selection=pacf_annual", faults, "The solver's state grows to 12 lags a plant.");
        }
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
