package org.afluente.internal.fit.equations;

import java.util.Arrays;
import java.util.List;
import org.afluente.internal.study.inflow.CycleModel;
import org.afluente.internal.study.inflow.SeasonModel;

/** Lowers orders until no lag has a negative total effect on its season (Maceira and Damázio, 2006). */
final class OrderReduction {
    private OrderReduction() {}

    static CycleModel fit(Regression regression, int seasons, int maxOrder, double maxMagnitude) {
        SeasonModel[] models = new SeasonModel[seasons];
        int[] ceilings = new int[seasons];
        for (int season = 0; season < seasons; season++) {
            ceilings[season] = maxOrder;
            SeasonModel model = regression.solve(season, regression.select(season, maxOrder));
            models[season] = exceeds(model, maxMagnitude) || startsNegative(model) ? model.withoutLags() : model;
        }
        boolean refitted = true;
        while (refitted) {
            refitted = false;
            CycleModel current = new CycleModel(List.of(models));
            for (int season = 0; season < seasons; season++) {
                if (worksAgainst(current, season, false)) {
                    int ceiling = --ceilings[season];
                    SeasonModel model = regression.solve(season, regression.select(season, ceiling));
                    boolean kept = ceiling > 0 && !startsNegative(model);
                    models[season] = kept ? model : regression.solve(season, 0);
                    refitted |= kept && regression.countsAsRefit(model);
                }
            }
        }
        return new CycleModel(List.of(models));
    }

    static boolean exceeds(SeasonModel model, double maxMagnitude) {
        return Arrays.stream(model.phi()).anyMatch(phi -> Math.abs(phi) > maxMagnitude);
    }

    static boolean worksAgainst(CycleModel model, int season, boolean withAnnualTerm) {
        return Arrays.stream(contributions(model, season, withAnnualTerm)).anyMatch(contribution -> contribution < 0);
    }

    /** Each lag's effect on the season, directly and through the seasons in between. */
    static double[] contributions(CycleModel model, int season, boolean withAnnualTerm) {
        double[] contributions = new double[model.at(season).phi().length];
        for (int lag = 1; lag <= contributions.length; lag++) {
            double total = weight(model, season, lag, withAnnualTerm);
            for (int through = 1; through < lag; through++) {
                total += contributions[through - 1] * weight(model, season - through, lag - through, withAnnualTerm);
            }
            contributions[lag - 1] = total;
        }
        return contributions;
    }

    private static double weight(CycleModel model, int season, int lag, boolean withAnnualTerm) {
        SeasonModel terms = model.at(season);
        double lagStd = model.at(season - lag).std();
        double coefficient =
                withAnnualTerm ? terms.standardised(lag, lagStd) : lag <= terms.phi().length ? terms.phi()[lag - 1] : 0;
        return lagStd > 0 ? coefficient * terms.std() / lagStd : 0;
    }

    static boolean startsNegative(SeasonModel model) {
        return model.phi().length > 0 && model.phi()[0] < 0;
    }
}
