package org.afluente.internal.model.history;

import java.time.LocalDate;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.afluente.internal.model.calendar.SeasonCycle;
import org.afluente.internal.model.calendar.StudyCalendar;
import org.afluente.internal.model.input.CaseData;
import org.afluente.internal.model.input.FlowSeries;
import org.jspecify.annotations.Nullable;

/** Finds the inflows before the study: past_inflows, then recent observations, then the history. */
public final class PastInflows {
    private final CaseData data;
    private final StudyCalendar calendar;
    private final History history;
    private final Map<Integer, FlowSeries> recent = new HashMap<>();
    private final Map<Integer, FlowSeries> historyRows = new HashMap<>();

    public PastInflows(CaseData data, StudyCalendar calendar, History history) {
        this.data = data;
        this.calendar = calendar;
        this.history = history;
        data.inflows().recentObservations().forEach(series -> recent.put(series.hydroId(), series));
        data.inflows().history().forEach(series -> historyRows.put(series.hydroId(), series));
    }

    /** The part of the first period that lies before the study. */
    public record OpenPeriod(double weightedSum, double share) {}

    /** Newest first. NaN where nothing is known. */
    public double[] lags(int hydro, int count) {
        return IntStream.rangeClosed(1, count)
                .mapToDouble(lag -> lag(hydro, lag))
                .toArray();
    }

    private double lag(int hydro, int lag) {
        int id = data.hydros().entities().get(hydro).id();
        double[] past = data.inflows().pastInflows().get(id);
        if (past != null && lag <= past.length) {
            return past[lag - 1];
        }
        SeasonCycle cycle = calendar.cycle(0);
        int period = calendar.period(0) - lag;
        double onRecord = history.isEmpty() ? Double.NaN : history.by(cycle).at(hydro, period);
        return observed(id, cycle.start(period), cycle.end(period), onRecord).mean(0);
    }

    public OpenPeriod openPeriod(int hydro) {
        SeasonCycle cycle = calendar.cycle(0);
        int period = calendar.period(0);
        int id = data.hydros().entities().get(hydro).id();
        WeightedMeans mean =
                observed(id, cycle.start(period), calendar.stages().get(0).start(), Double.NaN);
        double share = mean.weight(0) / cycle.days(period);
        return share == 0 ? new OpenPeriod(0, 0) : new OpenPeriod(mean.mean(0) * share, share);
    }

    /** The mean over [from, to), day by day; {@code fallback} stands for the days that no row with an end covers. */
    private WeightedMeans observed(int hydroId, LocalDate from, LocalDate to, double fallback) {
        int first = (int) from.toEpochDay();
        double[] daily = new double[Math.max(0, (int) to.toEpochDay() - first)];
        Arrays.fill(daily, Double.NaN);
        FlowSeries rows = historyRows.get(hydroId);
        if (rows == null || rows.endDays() == null) {
            Arrays.fill(daily, fallback);
        }
        paint(rows, first, daily);
        paint(recent.get(hydroId), first, daily);
        WeightedMeans mean = new WeightedMeans(1);
        int day = 0;
        while (day < daily.length) {
            int start = day;
            do {
                day++;
            } while (day < daily.length && daily[day] == daily[start]);
            mean.add(0, daily[start], day - start);
        }
        return mean;
    }

    private static void paint(@Nullable FlowSeries series, int firstDay, double[] daily) {
        int[] ends = series == null ? null : series.endDays();
        if (series == null || ends == null) {
            return;
        }
        for (int row = 0; row < ends.length; row++) {
            int from = Math.max(0, series.startDays()[row] - firstDay);
            int to = Math.min(daily.length, ends[row] - firstDay);
            if (from < to && !Double.isNaN(series.valuesM3s()[row])) {
                Arrays.fill(daily, from, to, series.valuesM3s()[row]);
            }
        }
    }
}
