package org.afluente.internal.fit.equations;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.afluente.internal.study.inflow.CycleModel;
import org.afluente.internal.study.inflow.ImpliedRatio;
import org.afluente.internal.study.inflow.SeasonModel;

/**
 * Novomodelo's order reduction. Unlike {@link OrderReduction}, it counts the annual term in each lag's effect, goes on
 * until no season fails, and also lowers a season whose terms explain more than all its variance.
 */
final class FullReduction {
    private final Regression regression;
    private final boolean annual;
    private final SeasonModel[] models;
    private final int[] ceilings;

    FullReduction(Regression regression, int seasons) {
        this.regression = regression;
        annual = regression instanceof AnnualRegression;
        models = new SeasonModel[seasons];
        ceilings = new int[seasons];
    }

    CycleModel fit(int maxOrder, double maxMagnitude) {
        Arrays.fill(ceilings, maxOrder);
        Arrays.setAll(models, season -> regression.solve(season, regression.select(season, maxOrder)));
        Arrays.setAll(
                models,
                season -> OrderReduction.exceeds(models[season], maxMagnitude)
                        ? models[season].withoutLags()
                        : admitted(season, models[season]));
        while (true) {
            CycleModel current = new CycleModel(List.of(models));
            if (!lower(season -> OrderReduction.worksAgainst(current, season, true), annual)
                    && !lower(overExplained(current), true)) {
                return current;
            }
        }
    }

    private static IntPredicate overExplained(CycleModel model) {
        ImpliedRatio ratios = new ImpliedRatio(model, model.lagCount());
        return season -> model.at(season).phi().length > 0 && Double.isNaN(ratios.of(season, model.at(season)));
    }

    /** Fits the failing seasons again, below their order or else below their last ceiling. False if none fails. */
    private boolean lower(IntPredicate fails, boolean belowOrder) {
        int[] failing = IntStream.range(0, models.length).filter(fails).toArray();
        for (int season : failing) {
            SeasonModel model = models[season];
            ceilings[season] = (belowOrder ? model.phi().length : ceilings[season]) - 1;
            models[season] = ceilings[season] == 0
                    ? model.withoutLags().withAnnual(0, model.annualMean(), model.annualStd())
                    : admitted(season, regression.solve(season, regression.select(season, ceilings[season])));
        }
        return failing.length > 0;
    }

    /** An annual fit loses lags that reach a constant season, and a classical one those that start negative. */
    private SeasonModel admitted(int season, SeasonModel model) {
        boolean refused = annual
                ? IntStream.rangeClosed(1, model.phi().length)
                        .anyMatch(lag -> models[Math.floorMod(season - lag, models.length)].std() == 0)
                : OrderReduction.startsNegative(model);
        return refused ? model.withoutLags() : model;
    }
}
