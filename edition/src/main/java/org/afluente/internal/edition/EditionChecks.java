package org.afluente.internal.edition;

import java.util.ArrayList;
import java.util.List;
import org.afluente.internal.model.Finding;
import org.afluente.internal.model.Text;
import org.afluente.internal.model.input.SamplingMethod;
import org.afluente.internal.model.par.LagTransition;
import org.afluente.internal.model.run.EntityModel;
import org.afluente.internal.study.Horizon;
import org.afluente.internal.study.InflowModel;

/** What a planner should know of an edition, beyond its run's own warnings and its drift. */
final class EditionChecks {
    /** A measured flow under this share of the lowest on record may be in another unit, though its noise is ordinary. */
    private static final double LOW_SHARE = 0.1;

    private EditionChecks() {}

    static List<Finding> of(Horizon horizon, InflowModel model, List<PastStage> past, Judge judge) {
        List<Finding> findings = new ArrayList<>();
        for (int position = past.size() - 1; position >= 0; position--) {
            for (EntityModel hydro : model.entities()) {
                check(hydro, position, past.get(position), judge, findings);
            }
        }
        if (!past.isEmpty()
                && !horizon.stagesOn(SamplingMethod.HISTORICAL_RESIDUALS).isEmpty()) {
            findings.add(
                    new Finding(
                            "openings-move",
                            "historical_residuals openings depend on the initial lags, so they differ between editions, and a solver's cuts do not carry over"));
        }
        List<LagTransition> transitions = model.transitions();
        if (transitions.stream().limit(past.size()).anyMatch(transition -> transition.coarseWeight() > 0)
                && transitions.stream().skip(past.size()).anyMatch(LagTransition::switchesToCoarse)) {
            findings.add(new Finding(
                    "coarse-lags-partial",
                    "the first quarterly stages' lags leave out the closed months, as in a case that starts on "
                            + horizon.stages().get(0).start()));
        }
        return findings;
    }

    private static void check(EntityModel hydro, int position, PastStage past, Judge judge, List<Finding> findings) {
        double value = past.valuesM3s()[hydro.slot()];
        double lowest = judge.lowestOnRecord(hydro.entity().id());
        boolean belowFloor = hydro.dynamics().isBelowFloor(position, value);
        if (belowFloor || (lowest > 0 && value < LOW_SHARE * lowest)) {
            findings.add(hydro.entity()
                    .warning(
                            "low-measurement",
                            (past.estimated().get(hydro.slot()) ? "the estimate of " : "") + Text.number(value)
                                    + " m3/s from " + past.stage().start()
                                    + (belowFloor
                                            ? " is below its floor, so the stages after it may not be affine in their lags"
                                            : " is under a tenth of the lowest on record, " + Text.number(lowest))));
        }
    }
}
