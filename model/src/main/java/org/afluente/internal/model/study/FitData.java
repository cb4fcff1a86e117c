package org.afluente.internal.model.study;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.afluente.internal.model.InputException;
import org.afluente.internal.model.SizeLimits;
import org.afluente.internal.model.calendar.SeasonCycle;
import org.afluente.internal.model.calendar.StudyCalendar;
import org.afluente.internal.model.history.History;
import org.afluente.internal.model.input.CaseData;
import org.afluente.internal.model.input.CaseFile;
import org.afluente.internal.model.input.Stage;
import org.afluente.internal.model.run.Provenance;
import org.jspecify.annotations.Nullable;

/**
 * The series that the inflow model is fitted to or judged against, laid out by season.
 *
 * @param cycles the keys of the seasons that follow each other, for each cycle
 * @param keyByStage each stage position's season id, or the position itself where {@code byStage}
 * @param series by cycle, hydro and period; empty where there is nothing to fit to
 * @param byStage whether each stage stands alone, because the stages do not step from season to season
 */
record FitData(
        Provenance.Origin origin,
        List<List<Integer>> cycles,
        int[] keyByStage,
        List<double[][]> series,
        boolean byStage) {
    static FitData of(CaseData data, StudyCalendar calendar, History history, @Nullable ExternalSet external) {
        int[] seasons = calendar.stages().stream().mapToInt(Stage::seasonId).toArray();
        boolean statsGiven = !data.hydros().stats().isEmpty();
        if (!history.isEmpty() && calendar.defined()) {
            List<double[][]> series = calendar.cycles().stream()
                    .map(cycle -> history.by(cycle).values())
                    .toList();
            return new FitData(Provenance.Origin.FITTED_TO_HISTORY, calendar.seasonOrders(), seasons, series, false);
        }
        if (!history.isEmpty() && (!statsGiven || data.inflows().autoregression() == null)) {
            throw new InputException(
                    data.nameOf(CaseFile.STAGES),
                    "fitting the history needs season_definitions, and there are none",
                    "Add season_definitions, or give both the seasonal statistics and the AR coefficients.");
        }
        if (external == null || statsGiven) {
            return new FitData(Provenance.Origin.NONE, calendar.seasonOrders(), seasons, List.of(), false);
        }
        int stages = seasons.length;
        boolean steps = calendar.defined()
                && calendar.cycles().size() == 1
                && IntStream.range(0, stages).allMatch(stage -> calendar.period(stage) == calendar.period(0) + stage);
        if (!steps) {
            int[] positions = IntStream.range(0, stages).toArray();
            List<double[][]> series = Collections.singletonList(ensemble(data, external, 0, stages));
            List<Integer> keys = Arrays.stream(positions).boxed().toList();
            return new FitData(Provenance.Origin.FITTED_TO_EXTERNAL, List.of(keys), positions, series, true);
        }
        // The scenarios are laid end to end, with gaps between them so that no lag reaches into the previous one.
        SeasonCycle cycle = calendar.cycle(0);
        int first = cycle.index(calendar.period(0));
        int blank = Math.max(1, data.settings().estimation().maxOrder());
        int stride = Math.floorDiv(first + stages + blank + cycle.size() - 1, cycle.size()) * cycle.size();
        List<double[][]> series = Collections.singletonList(ensemble(data, external, first, stride));
        return new FitData(Provenance.Origin.FITTED_TO_EXTERNAL, calendar.seasonOrders(), seasons, series, false);
    }

    boolean isEmpty() {
        return series.isEmpty();
    }

    /** The cycle that holds a key, or -1. */
    int cycleOf(int key) {
        for (int cycle = 0; cycle < cycles.size(); cycle++) {
            if (cycles.get(cycle).contains(key)) {
                return cycle;
            }
        }
        return -1;
    }

    int indexOf(int key) {
        return cycles.get(cycleOf(key)).indexOf(key);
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
