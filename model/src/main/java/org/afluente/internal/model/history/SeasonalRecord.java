package org.afluente.internal.model.history;

import java.time.LocalDate;
import java.util.Arrays;
import java.util.HashMap;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.afluente.internal.model.Finding;
import org.afluente.internal.model.SizeLimits;
import org.afluente.internal.model.calendar.SeasonCycle;
import org.afluente.internal.model.input.CaseData;
import org.afluente.internal.model.input.CaseFile;
import org.afluente.internal.model.input.Entity;
import org.afluente.internal.model.input.FlowSeries;
import org.afluente.internal.model.input.YearRange;

/**
 * The history as one value per hydro and period, from the first season of its first year.
 *
 * @param values by hydro and period since {@code firstPeriod}; NaN where nothing is on record
 */
public record SeasonalRecord(SeasonCycle cycle, int firstPeriod, double[][] values) {
    private static final int MAX_YEARS = 5_000;

    /** {@code findings} receives what a reader should know about the record's gaps and its end. */
    public static SeasonalRecord of(CaseData data, SeasonCycle cycle, List<Finding> findings) {
        String file = data.nameOf(CaseFile.INFLOW_HISTORY);
        Map<Integer, FlowSeries> byHydro = new HashMap<>();
        data.inflows().history().stream()
                .filter(series -> series.startDays().length > 0)
                .forEach(series -> byHydro.put(series.hydroId(), series));
        int firstDay = byHydro.values().stream()
                .mapToInt(series -> series.startDays()[0])
                .min()
                .orElse(0);
        int lastDay = byHydro.values().stream()
                .mapToInt(SeasonalRecord::lastDay)
                .max()
                .orElse(0);
        int firstYear = LocalDate.ofEpochDay(firstDay).getYear() - 1;
        int years = LocalDate.ofEpochDay(lastDay).getYear() + 2 - firstYear;
        SizeLimits.require(file, "years of history", years - 2, MAX_YEARS);
        List<Entity> hydros = data.hydros().entities();
        SizeLimits.requireHeap(file, "the history", 16.0 * years * cycle.size() * hydros.size());
        PeriodAverager averager = new PeriodAverager(cycle, firstYear * cycle.size(), years * cycle.size());
        double[][] values = new double[hydros.size()][];
        for (int hydro = 0; hydro < values.length; hydro++) {
            FlowSeries none = new FlowSeries(hydros.get(hydro).id(), new int[0], null, new double[0]);
            values[hydro] = averager.ofHistory(file, hydros.get(hydro), byHydro.getOrDefault(none.hydroId(), none));
        }
        SeasonalRecord record = new SeasonalRecord(cycle, firstYear * cycle.size(), values);
        findings.addAll(RecordChecks.of(record, hydros, file));
        return record;
    }

    public int periods() {
        return values.length == 0 ? 0 : values[0].length;
    }

    /** NaN where nothing is on record. */
    public double at(int hydro, int period) {
        int offset = period - firstPeriod;
        return offset >= 0 && offset < values[hydro].length ? values[hydro][offset] : Double.NaN;
    }

    /** From the year in which the first period with a value starts, to that of the last. */
    Optional<YearRange> years() {
        IntSummaryStatistics years = IntStream.range(0, periods())
                .filter(offset -> Arrays.stream(values).anyMatch(series -> !Double.isNaN(series[offset])))
                .map(this::startYear)
                .summaryStatistics();
        return years.getCount() == 0 ? Optional.empty() : Optional.of(new YearRange(years.getMin(), years.getMax()));
    }

    /** The same periods, with gaps for those that start in other years. */
    SeasonalRecord within(YearRange years) {
        double[][] kept = Arrays.stream(values).map(double[]::clone).toArray(double[][]::new);
        for (int offset = 0; offset < periods(); offset++) {
            if (!years.contains(startYear(offset))) {
                for (double[] series : kept) {
                    series[offset] = Double.NaN;
                }
            }
        }
        return new SeasonalRecord(cycle, firstPeriod, kept);
    }

    private int startYear(int offset) {
        return cycle.start(firstPeriod + offset).getYear();
    }

    private static int lastDay(FlowSeries series) {
        int[] ends = series.endDays();
        return ends == null
                ? series.startDays()[series.startDays().length - 1]
                : Arrays.stream(ends).max().orElseThrow();
    }
}
