package org.afluente.internal.study.inflow;

import java.util.Collection;
import java.util.List;
import org.afluente.internal.model.law.FactorNoise;
import org.afluente.internal.model.law.MultiplicativeNoise;

/** One hydro's seasons under the multiplicative law. */
public final class MultiplicativeSeasons extends FactorSeasons {
    public MultiplicativeSeasons(List<FactorCycle> cycles) {
        super(cycles, "tau", "a lower estimation.max_order, without pacf_annual, needs fewer");
    }

    @Override
    public int lagCount(Collection<SeasonModel> classical) {
        return cycles().stream().mapToInt(FactorCycle::lagCount).max().orElse(0);
    }

    @Override
    public FactorNoise law(List<FactorSeason> stages) {
        return new MultiplicativeNoise(
                each(stages, FactorSeason::mean), each(stages, FactorSeason::floor), each(stages, FactorSeason::shape));
    }
}
