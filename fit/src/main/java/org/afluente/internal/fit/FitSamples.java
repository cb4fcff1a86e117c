package org.afluente.internal.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.afluente.internal.model.EntityClass;
import org.afluente.internal.model.InputException;
import org.afluente.internal.model.SizeLimits;
import org.afluente.internal.model.calendar.SeasonCycle;
import org.afluente.internal.model.calendar.StudyCalendar;
import org.afluente.internal.model.history.History;
import org.afluente.internal.model.input.CaseData;
import org.afluente.internal.model.input.CaseFile;
import org.afluente.internal.model.input.Entity;
import org.afluente.internal.model.input.ExternalValues;
import org.afluente.internal.model.input.Stage;
import org.afluente.internal.model.run.Provenance;
import org.afluente.internal.study.ExternalSet;
import org.afluente.internal.study.inflow.FitSample;

/** Chooses what a model is fitted to or judged against: the history, or else the external inflows. */
final class FitSamples {
    private FitSamples() {}

    static FitSample of(CaseData data, StudyCalendar calendar, History history) {
        boolean statsGiven = !data.hydros().stats().isEmpty();
        if (!history.isEmpty() && calendar.defined()) {
            List<double[][]> series = calendar.cycles().stream()
                    .map(cycle -> history.fitted(cycle).values())
                    .toList();
            return new FitSample(Provenance.Origin.FITTED_TO_HISTORY, calendar.seasonOrders(), series, List.of());
        }
        if (!history.isEmpty() && (!statsGiven || data.inflows().autoregression() == null)) {
            throw new InputException(
                    data.nameOf(CaseFile.STAGES),
                    "fitting the history needs season_definitions, and there are none",
                    "Add season_definitions, or give both the seasonal statistics and the AR coefficients.");
        }
        ExternalValues values = data.hydros().external();
        List<Entity> hydros = data.hydros().entities();
        if (values == null || hydros.isEmpty() || statsGiven) {
            return new FitSample(Provenance.Origin.NONE, calendar.seasonOrders(), List.of(), List.of());
        }
        // The horizon reports what is amiss in the scenarios.
        ExternalSet external = ExternalSet.of(data, EntityClass.INFLOW, values, hydros, new ArrayList<>());
        int stages = data.stages().size();
        // In a graph, a scenario's values at two stages need not lie on one path, so they cannot be paired as lags.
        boolean steps = !data.nodesNameScenarios()
                && calendar.defined()
                && calendar.cycles().size() == 1
                && IntStream.range(0, stages).allMatch(stage -> calendar.period(stage) == calendar.period(0) + stage);
        if (!steps) {

            List<double[][]> series = Collections.singletonList(ensemble(data, external, 0, stages));
            List<Integer> keys = IntStream.range(0, stages).boxed().toList();
            return new FitSample(
                    Provenance.Origin.FITTED_TO_EXTERNAL,
                    List.of(keys),
                    series,
                    data.stages().stream().map(Stage::id).toList());
        }
        // The scenarios are laid end to end, with gaps between them so that no lag reaches into the previous one.
        SeasonCycle cycle = calendar.cycle(0);
        int first = cycle.index(calendar.period(0));
        int blank = Math.max(1, data.settings().estimation().maxOrder());
        int stride = Math.floorDiv(first + stages + blank + cycle.size() - 1, cycle.size()) * cycle.size();
        List<double[][]> series = Collections.singletonList(ensemble(data, external, first, stride));
        return new FitSample(Provenance.Origin.FITTED_TO_EXTERNAL, calendar.seasonOrders(), series, List.of());
    }

    private static double[][] ensemble(CaseData data, ExternalSet external, int first, int stride) {
        double[][][] given = external.given();
        int hydros = given[0].length;
        SizeLimits.requireHeap(
                data.nameOf(CaseFile.EXTERNAL_INFLOW), "fitting the ensemble", 24.0 * hydros * given.length * stride);
        double[][] series = new double[hydros][given.length * stride];
        for (int hydro = 0; hydro < hydros; hydro++) {
            Arrays.fill(series[hydro], Double.NaN);
            for (int scenario = 0; scenario < given.length; scenario++) {
                double[] values = given[scenario][hydro];
                System.arraycopy(values, 0, series[hydro], scenario * stride + first, values.length);
            }
        }
        return series;
    }
}
