package org.afluente.internal.study.inflow;

import java.util.Collection;
import java.util.List;
import org.afluente.internal.model.law.CalibratedNoise;
import org.afluente.internal.model.law.FactorNoise;

/** One hydro's months under the calibrated law. */
public final class CalibratedSeasons extends FactorSeasons {
    public CalibratedSeasons(FactorCycle months) {
        super(List.of(months), "t", "multiplicative noise with a low estimation.max_order needs fewer");
    }

    @Override
    public int lagCount(Collection<SeasonModel> classical) {
        return CalibratedNoise.LAGS;
    }

    @Override
    public FactorNoise law(List<FactorSeason> stages) {
        return new CalibratedNoise(
                each(stages, FactorSeason::mean),
                each(stages, FactorSeason::floor),
                each(stages, FactorSeason::shape),
                each(stages, FactorSeason::divisor));
    }
}
