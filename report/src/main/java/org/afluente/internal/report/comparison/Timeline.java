package org.afluente.internal.report.comparison;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.afluente.internal.model.calendar.SeasonCycle;
import org.afluente.internal.model.calendar.StudyCalendar;
import org.afluente.internal.model.history.History;
import org.afluente.internal.model.history.SeasonalRecord;
import org.afluente.internal.model.input.Seasons;
import org.afluente.internal.model.par.LagTransition;
import org.afluente.internal.report.figures.Figures;
import org.jspecify.annotations.Nullable;

/**
 * The periods over which record and model are compared, and the stage whose equation stands for each season. Index i
 * of a series belongs to season i mod {@link #seasons()}.
 */
public final class Timeline {
    public static final int NO_STAGE = -1;
    private static final int YEARS_WITHOUT_RECORD = 50;
    private static final int LEAP_YEAR = 2024;
    private static final double HM3_PER_M3S_DAY = 0.0864;

    private final StudyCalendar calendar;
    private final SeasonCycle cycle;
    private final int[] stageBySeason;
    private final int firstPeriod;
    private final double[][] record;
    private final double[] hm3PerM3s;

    public Timeline(StudyCalendar calendar, History history, int plants) {
        this.calendar = calendar;
        cycle = calendar.cycles().stream()
                .max(Comparator.comparingInt(this::daysCovered))
                .orElseThrow();
        stageBySeason = stagesOf(cycle);
        SeasonalRecord whole = history.isEmpty() ? null : history.fitted(cycle);
        int[] years = whole == null ? new int[0] : yearsOnRecord(whole);
        firstPeriod = (years.length == 0 ? LEAP_YEAR : years[0]) * seasons();
        int periods = (years.length == 0 ? YEARS_WITHOUT_RECORD : years[years.length - 1] - years[0] + 1) * seasons();
        record = new double[plants][periods];
        for (int plant = 0; plant < plants; plant++) {
            for (int index = 0; index < periods; index++) {
                record[plant][index] = whole == null ? Double.NaN : whole.at(plant, firstPeriod + index);
            }
        }
        hm3PerM3s = IntStream.range(0, periods)
                .mapToDouble(index -> cycle.days(firstPeriod + index) * HM3_PER_M3S_DAY)
                .toArray();
    }

    public SeasonCycle cycle() {
        return cycle;
    }

    /** The year of index 0. */
    public int firstYear() {
        return cycle.year(firstPeriod);
    }

    public int seasons() {
        return cycle.size();
    }

    public int periods() {
        return hm3PerM3s.length;
    }

    /** The stage position that stands for an index's season, or {@link #NO_STAGE}. */
    public int stage(int index) {
        return stageBySeason[Math.floorMod(index, seasons())];
    }

    /** The season of a stage position, or -1 where the stage has another resolution. */
    public int seasonOf(int stage) {
        return calendar.cycle(stage).equals(cycle) ? cycle.index(calendar.period(stage)) : -1;
    }

    /** The seasons that have a stage. Where they are only part of the year, they start at the first of that part. */
    public int[] studied() {
        int first = IntStream.range(0, seasons())
                .filter(season -> stage(season) != NO_STAGE && stage(season - 1) == NO_STAGE)
                .findFirst()
                .orElse(0);
        return IntStream.range(first, first + seasons())
                .map(index -> index % seasons())
                .filter(season -> stage(season) != NO_STAGE)
                .toArray();
    }

    /** What one period does to the lags. */
    public LagTransition transition() {
        return calendar.defined() ? LagTransition.SHIFT : LagTransition.HOLD;
    }

    /** NaN where nothing is on record. */
    public double[] record(int plant) {
        return record[plant];
    }

    /** By plant, the record without the seasons that the study lacks. */
    public double[][] compared() {
        double[][] compared = new double[record.length][periods()];
        for (int plant = 0; plant < record.length; plant++) {
            double[] series = record[plant];
            Arrays.setAll(compared[plant], index -> stage(index) == NO_STAGE ? Double.NaN : series[index]);
        }
        return compared;
    }

    /** The volume that 1 m³/s amounts to in each period. */
    double[] hm3PerM3s() {
        return hm3PerM3s;
    }

    public String date(int index) {
        return cycle.describe(firstPeriod + index);
    }

    public Figures.Compared span(int syntheticRecords) {
        List<String> dates = IntStream.range(0, periods())
                .filter(index -> Arrays.stream(record).anyMatch(series -> !Double.isNaN(series[index])))
                .mapToObj(this::date)
                .toList();
        String from = dates.isEmpty() ? null : dates.get(0);
        String to = dates.isEmpty() ? null : dates.get(dates.size() - 1);
        return new Figures.Compared(from, to, syntheticRecords, periods() / seasons());
    }

    public Figures.Calendar describe(@Nullable Seasons definitions) {
        List<String> dates = calendar.stages().stream()
                .map(stage -> stage.start().toString())
                .toList();
        return new Figures.Calendar(dates, labels(definitions), periodName(), seasons());
    }

    public String periodName() {
        if (IntStream.range(0, seasons()).allMatch(season -> cycle.isMonth(firstPeriod + season))) {
            return "month";
        }
        return cycle.days(firstPeriod) == 7 ? "week" : "season";
    }

    /** As the case names them, else by their id. */
    private List<String> labels(@Nullable Seasons definitions) {
        Seasons named = definitions != null && calendar.defined() ? definitions : Seasons.monthly();
        return Arrays.stream(studied())
                .mapToObj(season -> named.seasons().stream()
                        .filter(each -> each.id() == cycle.seasonIds().get(season)
                                && !each.label().isBlank())
                        .map(Seasons.Season::label)
                        .findFirst()
                        .orElseGet(() -> "Season " + cycle.seasonIds().get(season)))
                .toList();
    }

    /** For each season, the first stage of its latest year, whose lags are least likely to be of another resolution. */
    private int[] stagesOf(SeasonCycle seasons) {
        int[] stages = new int[seasons.size()];
        Arrays.fill(stages, NO_STAGE);
        for (int stage = 0; stage < calendar.stages().size(); stage++) {
            int season = seasons.index(calendar.period(stage));
            if (calendar.cycle(stage).equals(seasons)
                    && (stages[season] == NO_STAGE || calendar.period(stages[season]) != calendar.period(stage))) {
                stages[season] = stage;
            }
        }
        return stages;
    }

    private int daysCovered(SeasonCycle seasons) {
        int[] stages = stagesOf(seasons);
        return IntStream.range(0, stages.length)
                .filter(season -> stages[season] != NO_STAGE)
                .map(season -> seasons.days(LEAP_YEAR * stages.length + season))
                .sum();
    }

    private int[] yearsOnRecord(SeasonalRecord whole) {
        return IntStream.range(0, whole.periods())
                .filter(offset -> Arrays.stream(whole.values()).anyMatch(series -> !Double.isNaN(series[offset])))
                .map(offset -> cycle.year(whole.firstPeriod() + offset))
                .distinct()
                .toArray();
    }
}
