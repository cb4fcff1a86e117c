package org.afluente.internal.study.inflow;

import java.util.List;
import java.util.SortedMap;
import org.afluente.internal.model.Finding;
import org.afluente.internal.model.input.Entity;

/**
 * One hydro's model over a horizon, with what the case gives and what was fitted combined.
 *
 * @param byStageId pre-study stages included; a stage without an entry has no inflow
 * @param cycles the same by season, for each cycle of {@link StageKeys}
 */
public record HydroModel(
        Entity hydro,
        SortedMap<Integer, SeasonModel> byStageId,
        List<CycleModel> cycles,
        FittedLaw law,
        List<Finding> findings) {
    /** The model of a season, which is unknown if the key is in no cycle. */
    SeasonModel ofSeason(StageKeys keys, int key) {
        int cycle = keys.cycleOf(key);
        return cycle < 0 ? SeasonModel.UNKNOWN : cycles.get(cycle).at(keys.indexOf(key));
    }

    /** The noise that a series of this cycle implies. */
    public double[] noise(int cycle, double[] series) {
        return law.noise(cycles.get(cycle), cycle, series);
    }

    void warn(String code, String text) {
        findings.add(hydro.warning(code, text));
    }
}
