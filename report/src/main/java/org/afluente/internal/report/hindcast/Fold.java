package org.afluente.internal.report.hindcast;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.afluente.internal.fit.Fit;
import org.afluente.internal.model.EntityClass;
import org.afluente.internal.model.Finding;
import org.afluente.internal.model.history.Moments;
import org.afluente.internal.model.input.CaseData;
import org.afluente.internal.model.input.Entity;
import org.afluente.internal.model.input.RunOptions;
import org.afluente.internal.model.par.Dynamics;
import org.afluente.internal.model.run.EntityModel;
import org.afluente.internal.model.run.RunDescription;
import org.afluente.internal.report.comparison.Experiment;
import org.afluente.internal.report.comparison.Timeline;
import org.afluente.internal.study.FittedModel;
import org.afluente.internal.study.Horizon;
import org.afluente.internal.study.InitialState;
import org.afluente.internal.study.Study;
import org.afluente.internal.study.correlation.CorrelationFactors;

/**
 * All that is learnt from the years before one year: the model, and the climatology that it must beat. Slots number
 * the hydros that it takes; {@code climatologies} has their sum after them.
 *
 * @param hydros each slot's index in the case
 * @param equations by slot, with a season's index as the stage position
 * @param findings on the model
 */
record Fold(
        int[] hydros,
        List<Dynamics> equations,
        CorrelationFactors factors,
        List<Climatology> climatologies,
        List<Finding> findings) {

    /** One series in the fitted years. {@code sorted} is by season, and empty for a season that is not judged. */
    record Climatology(double[] means, double[][] sorted) {
        static Climatology of(double[] series, int seasons) {
            Moments moments = Moments.withConstantSeasons(series, seasons);
            double[][] sorted = new double[seasons][];
            Arrays.setAll(
                    sorted,
                    season -> moments.std()[season] == 0 || moments.count()[season] < Schedule.FEWEST_VALUES
                            ? new double[0]
                            : IntStream.iterate(season, index -> index < series.length, index -> index + seasons)
                                    .mapToDouble(index -> series[index])
                                    .filter(value -> !Double.isNaN(value))
                                    .sorted()
                                    .toArray());
            return new Climatology(moments.mean(), sorted);
        }
    }

    static Fold before(int year, CaseData own, Timeline timeline, int[] hydros, int threads) {
        int periods = (year - timeline.firstYear()) * timeline.seasons();
        double[][] history = Arrays.stream(hydros)
                .mapToObj(hydro -> Arrays.copyOf(timeline.record(hydro), periods))
                .toArray(double[][]::new);
        List<Climatology> climatologies = Arrays.stream(Experiment.withSum(history, periods))
                .map(series -> Climatology.of(series, timeline.seasons()))
                .toList();
        List<Entity> entities =
                Arrays.stream(hydros).mapToObj(own.hydros().entities()::get).toList();
        CaseData earlier = EarlierCase.of(own, timeline.cycle(), year, entities, history);
        Horizon horizon = Horizon.of(earlier, RunOptions.NONE, RunOptions.Names.PLAIN);
        FittedModel model = Fit.of(earlier, horizon.history(), threads);
        RunDescription run =
                new Study(model, horizon, atTheMeans(model, horizon, climatologies, threads), threads).description();
        return new Fold(
                hydros,
                run.entities(EntityClass.INFLOW).stream()
                        .map(EntityModel::dynamics)
                        .toList(),
                model.correlation().factors(run.correlation(), run.stages(), entities, threads),
                climatologies,
                run.findings().stream()
                        .filter(finding -> !horizon.history().findings().contains(finding))
                        .toList());
    }

    /** Every start brings its own lags. These only keep the study from warning of lags that nothing uses. */
    private static InitialState atTheMeans(
            FittedModel model, Horizon horizon, List<Climatology> climatologies, int threads) {
        InitialState state = InitialState.of(model, horizon, threads);
        for (int slot = 0; slot < state.lags().size(); slot++) {
            double[] means = climatologies.get(slot).means();
            Arrays.setAll(state.lags().get(slot), lag -> means[Math.floorMod(-1 - lag, means.length)]);
        }
        return state;
    }
}
