package org.afluente.internal.study;

import java.time.LocalDate;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.afluente.internal.model.Parallel;
import org.afluente.internal.model.SizeLimits;
import org.afluente.internal.model.history.PastInflows;
import org.afluente.internal.model.input.ArTerms;
import org.afluente.internal.model.input.CaseData;
import org.afluente.internal.model.input.InflowData;
import org.afluente.internal.model.par.PastInflowsDigest;
import org.afluente.internal.study.inflow.FittedHydro;
import org.afluente.internal.study.inflow.SeasonModel;

/**
 * The inflows before a case.
 *
 * @param start the first day of the case that it precedes
 * @param lags by hydro, newest first. One that is NaN or left out starts at its season's mean.
 * @param openPeriods by hydro
 * @param digest see {@link PastInflowsDigest}
 */
public record InitialState(
        LocalDate start, List<double[]> lags, List<PastInflows.OpenPeriod> openPeriods, long digest) {
    /** What the horizon's case knows, as far back as this model can reach. */
    public static InitialState of(FittedModel model, Horizon horizon, int threads) {
        CaseData data = horizon.whole();
        PastInflows past = new PastInflows(data, horizon.wholeCalendar(), horizon.history());
        int count = Math.min(SizeLimits.LAGS, reach(model, data.inflows()));
        int hydros = model.hydros().size();
        return new InitialState(
                data.stages().get(0).start(),
                Parallel.map(hydros, threads, hydro -> past.lags(hydro, count)),
                IntStream.range(0, hydros).mapToObj(past::openPeriod).toList(),
                PastInflowsDigest.of(data.inflows().pastInflows()));
    }

    private static int reach(FittedModel model, InflowData given) {
        int lags = given.annual().isEmpty() ? 0 : SeasonModel.ANNUAL_LAGS;
        for (ArTerms row : Objects.requireNonNullElse(given.autoregression(), List.<ArTerms>of())) {
            lags = Math.max(lags, row.coefficients().length);
        }
        for (FittedHydro hydro : model.hydros()) {
            lags = Math.max(lags, hydro.law().lagCount(hydro.seasons().values()));
        }
        return lags;
    }
}
