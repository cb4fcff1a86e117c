package org.afluente.internal.fit.equations;

import java.util.ArrayList;
import java.util.List;
import org.afluente.internal.model.Finding;
import org.afluente.internal.model.Text;
import org.afluente.internal.model.history.Moments;
import org.afluente.internal.model.input.Entity;
import org.afluente.internal.model.input.Estimation;
import org.afluente.internal.study.inflow.CycleModel;
import org.afluente.internal.study.inflow.Stability;

/** Fits one hydro's series, and falls back to a simpler model where the fit is explosive. */
public final class HydroFit {
    private HydroFit() {}

    public record Result(CycleModel model, int[] observations, List<Finding> findings) {}

    /** Entry i of the series belongs to season i mod {@code seasons}; NaN marks a gap. */
    public static Result of(Entity hydro, double[] series, int seasons, Estimation estimation) {
        Moments moments = Moments.withConstantSeasons(series, seasons);
        int maxOrder = estimation.maxOrder();

        Autocorrelation rho = new Autocorrelation(series, moments, maxOrder, !estimation.asNovomodelo());
        List<Finding> findings = new ArrayList<>();
        if (estimation.annual()) {
            Regression annual = new AnnualRegression(
                    AnnualRegression.annualMeans(series), rho, maxOrder, estimation.asNovomodelo());
            CycleModel model = reduced(annual, seasons, maxOrder, estimation);
            double growth = Stability.growthPerCycle(model);
            if (growth < 1) {
                return new Result(model, moments.count(), findings);
            }
            findings.add(explosive(hydro, "annual fit", growth, "the classical fit"));
        }
        for (int order = maxOrder; ; order--) {
            CycleModel model = reduced(new YuleWalker(rho), seasons, order, estimation);
            double growth = Stability.growthPerCycle(model);
            if (growth < 1) {
                return new Result(model, moments.count(), findings);
            }
            findings.add(explosive(hydro, "fit up to order " + order, growth, "a lower order"));
        }
    }

    private static CycleModel reduced(Regression regression, int seasons, int maxOrder, Estimation estimation) {
        double bound = estimation.maxCoefficientMagnitude();
        return estimation.asNovomodelo()
                ? new FullReduction(regression, seasons).fit(maxOrder, bound)
                : OrderReduction.fit(regression, seasons, maxOrder, bound);
    }

    private static Finding explosive(Entity hydro, String fit, double growth, String fallback) {
        return hydro.warning(
                "explosive-fit",
                "the " + fit + " is explosive (a disturbance grows " + Text.number(growth)
                        + " times a cycle), so it falls back to " + fallback);
    }
}
