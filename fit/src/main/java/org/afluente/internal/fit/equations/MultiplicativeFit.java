package org.afluente.internal.fit.equations;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.afluente.internal.model.input.Estimation;
import org.afluente.internal.study.inflow.FactorCycle;
import org.afluente.internal.study.inflow.FactorSeason.Span;
import org.afluente.internal.study.inflow.FitSample;
import org.afluente.internal.study.inflow.MultiplicativeSeasons;

/** Fits the multiplicative law to one hydro's series: a weight for each lag, and one for the last year. */
public final class MultiplicativeFit {
    private MultiplicativeFit() {}

    /** Stages that stand alone have no lags. */
    public static MultiplicativeSeasons of(FitSample sample, int hydro, Estimation asked) {
        return new MultiplicativeSeasons(IntStream.range(0, sample.cycles().size())
                .mapToObj(cycle -> of(
                        sample.series().get(cycle)[hydro],
                        sample.cycles().get(cycle).size(),
                        sample.byStage() ? 0 : asked.maxOrder(),
                        !sample.byStage() && asked.annual()))
                .toList());
    }

    static FactorCycle of(double[] series, int seasons, int order, boolean annual) {
        List<Span> spans = new ArrayList<>();
        IntStream.rangeClosed(1, order).forEach(lag -> spans.add(new Span(lag, lag)));
        if (annual) {
            spans.add(new Span(1, seasons));
        }
        FactorFit fit = new FactorFit(series, seasons, spans, 1);
        return new FactorCycle(IntStream.range(0, seasons)
                .mapToObj(season -> {
                    double[] weights = fit.weights(season);
                    return fit.season(season, weights, Math.sqrt(fit.logMeanSquare(season, weights)), 1);
                })
                .toList());
    }
}
