package org.afluente.internal.model.study;

import java.util.List;
import java.util.SortedMap;
import org.afluente.internal.model.Finding;
import org.afluente.internal.model.fit.CycleModel;
import org.afluente.internal.model.fit.SeasonModel;
import org.afluente.internal.model.input.Entity;

/**
 * One hydro's resolved model.
 *
 * @param byStageId pre-study stages included; a stage without an entry has no inflow
 * @param cycles the same by season, for each cycle of {@link FitData}
 * @param forResiduals the sample's own statistics under the final coefficients, for each cycle
 */
record HydroModel(
        Entity hydro,
        SortedMap<Integer, SeasonModel> byStageId,
        List<CycleModel> cycles,
        List<CycleModel> forResiduals,
        List<Finding> findings) {

    /** The model of a season, which is unknown if the key is in no cycle. */
    SeasonModel ofSeason(FitData samples, int key) {
        int cycle = samples.cycleOf(key);
        return cycle < 0 ? SeasonModel.UNKNOWN : cycles.get(cycle).at(samples.indexOf(key));
    }

    int lagCount() {
        return byStageId.values().stream().mapToInt(SeasonModel::lagCount).max().orElse(0);
    }
}
