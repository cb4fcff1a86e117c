package org.afluente.internal.model.study;

import java.util.List;
import java.util.SortedMap;
import org.afluente.internal.model.Finding;
import org.afluente.internal.model.fit.CycleModel;
import org.afluente.internal.model.fit.MultiplicativeCycle;
import org.afluente.internal.model.fit.MultiplicativeSeason;
import org.afluente.internal.model.fit.SeasonModel;
import org.afluente.internal.model.input.Entity;

/**
 * One hydro's resolved model.
 *
 * @param byStageId pre-study stages included; a stage without an entry has no inflow
 * @param cycles the same by season, for each cycle of {@link FitData}
 * @param forResiduals the sample's own statistics under the final coefficients, for each cycle
 * @param multiplicative for each cycle; empty under the normal law. Beside it, the others hold statistics alone.
 */
record HydroModel(
        Entity hydro,
        SortedMap<Integer, SeasonModel> byStageId,
        List<CycleModel> cycles,
        List<CycleModel> forResiduals,
        List<MultiplicativeCycle> multiplicative,
        List<Finding> findings) {

    /** The model of a season, which is unknown if the key is in no cycle. */
    SeasonModel ofSeason(FitData samples, int key) {
        int cycle = samples.cycleOf(key);
        return cycle < 0 ? SeasonModel.UNKNOWN : cycles.get(cycle).at(samples.indexOf(key));
    }

    MultiplicativeSeason multiplicativeSeason(FitData samples, int key) {
        int cycle = samples.cycleOf(key);
        return cycle < 0 ? MultiplicativeSeason.NONE : multiplicative.get(cycle).at(samples.indexOf(key));
    }

    /** The noise that a series of this cycle implies. */
    double[] noise(int cycle, double[] series) {
        return multiplicative.isEmpty()
                ? cycles.get(cycle).noise(series)
                : multiplicative.get(cycle).noise(series);
    }

    /** What the correlation of residuals is estimated from. */
    double[] residuals(int cycle, double[] series) {
        return multiplicative.isEmpty() ? forResiduals.get(cycle).residuals(series) : noise(cycle, series);
    }

    int lagCount() {
        return multiplicative.isEmpty()
                ? byStageId.values().stream()
                        .mapToInt(SeasonModel::lagCount)
                        .max()
                        .orElse(0)
                : multiplicative.stream()
                        .mapToInt(MultiplicativeCycle::lagCount)
                        .max()
                        .orElse(0);
    }
}
