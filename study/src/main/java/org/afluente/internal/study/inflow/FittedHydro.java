package org.afluente.internal.study.inflow;

import java.util.List;
import java.util.Map;
import org.afluente.internal.model.Finding;
import org.afluente.internal.model.input.Entity;

/**
 * One hydro's fit. Both maps are by the keys of the {@link FitSample}, and empty where the case gives the whole model.
 *
 * @param seasons those with an observation
 */
public record FittedHydro(
        Entity hydro,
        Map<Integer, SeasonModel> seasons,
        Map<Integer, Integer> observations,
        FittedLaw law,
        List<Finding> findings) {}
