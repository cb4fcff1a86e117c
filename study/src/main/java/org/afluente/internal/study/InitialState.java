package org.afluente.internal.study;

import java.time.LocalDate;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.afluente.internal.model.Parallel;
import org.afluente.internal.model.SizeLimits;
import org.afluente.internal.model.history.PastInflows;
import org.afluente.internal.model.input.CaseData;
import org.afluente.internal.model.par.PastInflowsDigest;
import org.afluente.internal.study.inflow.SeasonModel;

/**
 * The inflows before a study.
 *
 * @param start the first day of the study that it precedes
 * @param lags by hydro, newest first. One that is NaN or left out starts at its season's mean.
 * @param openPeriods by hydro
 * @param digest see {@link PastInflowsDigest}
 */
public record InitialState(
        LocalDate start, List<double[]> lags, List<PastInflows.OpenPeriod> openPeriods, long digest) {
    /** What the horizon's case knows, as far back as this model can reach. */
    public static InitialState of(FittedModel model, Horizon horizon, int threads) {
        CaseData data = horizon.data();
        PastInflows past = new PastInflows(data, horizon.calendar(), horizon.history());
        int count = Stream.of(
                        model.hydros().stream()
                                .map(hydro ->
                                        hydro.law().lagCount(hydro.seasons().values())),
                        Stream.ofNullable(data.inflows().autoregression())
                                .flatMap(List::stream)
                                .map(row -> row.coefficients().length),
                        data.inflows().annual().stream().map(row -> SeasonModel.ANNUAL_LAGS))
                .flatMap(Function.identity())
                .reduce(0, Math::max);
        int hydros = model.hydros().size();
        return new InitialState(
                data.stages().get(0).start(),
                Parallel.map(
                        hydros,
                        threads,
                        hydro -> IntStream.rangeClosed(1, Math.min(count, SizeLimits.LAGS))
                                .mapToDouble(lag -> past.lag(hydro, lag))
                                .toArray()),
                IntStream.range(0, hydros).mapToObj(past::openPeriod).toList(),
                PastInflowsDigest.of(data.inflows().pastInflows()));
    }
}
