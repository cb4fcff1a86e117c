package org.afluente.internal.fit;

import java.util.Map;
import org.afluente.internal.model.run.ForecastBand;
import org.afluente.internal.study.FittedModel;
import org.afluente.internal.study.Horizon;
import org.afluente.internal.study.Study;

/**
 * A study, with the parts that it was made from and does not keep.
 *
 * @param forecast that which it follows, by the hydro's slot; the slot after the last hydro is their sum
 */
public record Prepared(FittedModel model, Horizon horizon, Study study, Map<Integer, ForecastBand> forecast) {}
