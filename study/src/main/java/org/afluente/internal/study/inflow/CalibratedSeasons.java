package org.afluente.internal.study.inflow;

import java.util.Collection;
import java.util.List;
import org.afluente.internal.model.Text;
import org.afluente.internal.model.law.CalibratedNoise;
import org.afluente.internal.model.law.FactorNoise;
import org.afluente.internal.model.par.Dynamics;

/** One hydro's months under the calibrated law. */
public final class CalibratedSeasons extends FactorSeasons {
    /** Under this, the error of the fit adds over a quarter to the noise's variance. */
    private static final int FEW_ROWS = 36;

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

    @Override
    void check(HydroStages hydro, FactorNoise law, Dynamics dynamics) {
        super.check(hydro, law, dynamics);
        int rows = cycles().get(0).seasons().stream()
                .filter(month -> month.shape() > 0)
                .mapToInt(FactorSeason::rows)
                .min()
                .orElse(FEW_ROWS);
        if (rows < FEW_ROWS) {
            hydro.model()
                    .warn(
                            "wide-noise",
                            "a month has only " + Text.count(rows, "date") + " with its lags on record, so the noise is"
                                    + " widened for the error of the fit, and inflows may vary more than the record's");
        }
    }
}
