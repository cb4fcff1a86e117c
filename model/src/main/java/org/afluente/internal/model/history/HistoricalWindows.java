package org.afluente.internal.model.history;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.afluente.internal.model.Finding;
import org.afluente.internal.model.InputException;
import org.afluente.internal.model.Text;
import org.afluente.internal.model.calendar.StudyCalendar;
import org.afluente.internal.model.input.CaseData;
import org.afluente.internal.model.input.CaseFile;
import org.afluente.internal.model.input.Entity;
import org.afluente.internal.model.run.Phase;

/** Maps stretches of the record onto the study's stages. A window is named by the year of its first stage. */
public final class HistoricalWindows {
    private final CaseData data;
    private final StudyCalendar calendar;
    private final SeasonalRecord[] recordByStage;
    private final int[] periodInYearZero;

    public HistoricalWindows(CaseData data, StudyCalendar calendar, History history) {
        this.data = data;
        this.calendar = calendar;
        if (history.isEmpty()) {
            throw new InputException(
                    data.nameOf(CaseFile.INFLOW_HISTORY),
                    "there is no inflow history to replay",
                    "Add the history, or choose a scheme and sampling method that do not replay it.");
        }
        int stages = calendar.stages().size();
        int firstYear = calendar.cycle(0).year(calendar.period(0));
        recordByStage = IntStream.range(0, stages)
                .mapToObj(stage -> history.by(calendar.cycle(stage)))
                .toArray(SeasonalRecord[]::new);
        periodInYearZero = IntStream.range(0, stages)
                .map(stage -> calendar.period(stage)
                        - firstYear * calendar.cycle(stage).size())
                .toArray();
    }

    /** The usable ones among {@code wanted}, or among all years if it is empty, ascending. */
    public int[] years(List<Integer> wanted, List<Finding> findings) {
        SeasonalRecord record = recordByStage[0];
        List<Integer> candidates = wanted.isEmpty()
                ? IntStream.range(0, record.periods() / record.cycle().size())
                        .mapToObj(offset -> record.cycle().year(record.firstPeriod()) + offset)
                        .toList()
                : wanted.stream().distinct().sorted().toList();
        List<Integer> usable = new ArrayList<>();
        SortedMap<Integer, String> skipped = new TreeMap<>();
        candidates.forEach(
                year -> missing(year).ifPresentOrElse(reason -> skipped.put(year, reason), () -> usable.add(year)));
        if (usable.isEmpty()) {
            throw noWindow(wanted, skipped);
        }
        // The record's first and last years seldom hold a whole window, so they are reported only if asked for.
        SortedMap<Integer, String> notable =
                wanted.isEmpty() ? skipped.subMap(usable.get(0), usable.get(usable.size() - 1)) : skipped;
        if (!notable.isEmpty()) {
            findings.add(new Finding(
                    "window-skipped",
                    "cannot replay " + Text.list(notable.keySet()) + ": for " + notable.firstKey() + ", "
                            + notable.get(notable.firstKey())));
        }
        return usable.stream().mapToInt(Integer::intValue).toArray();
    }

    /** By stage position. */
    public double[] series(int year, int hydro) {
        double[] series = new double[recordByStage.length];
        for (int stage = 0; stage < series.length; stage++) {
            series[stage] = recordByStage[stage].at(hydro, period(year, stage));
        }
        return series;
    }

    private int period(int year, int stage) {
        return periodInYearZero[stage] + year * calendar.cycle(stage).size();
    }

    private Optional<String> missing(int year) {
        List<Entity> hydros = data.hydros().entities();
        for (int stage = 0; stage < recordByStage.length; stage++) {
            int period = period(year, stage);
            for (int hydro = 0; hydro < hydros.size(); hydro++) {
                if (Double.isNaN(recordByStage[stage].at(hydro, period))) {
                    return Optional.of(hydros.get(hydro).describe() + " has no inflow for "
                            + calendar.cycle(stage).describe(period));
                }
            }
        }
        return Optional.empty();
    }

    private InputException noWindow(List<Integer> wanted, SortedMap<Integer, String> skipped) {
        if (wanted.isEmpty()) {
            // The first and last candidates lie outside the record altogether.
            int example = skipped.keySet().stream()
                    .skip(Math.min(2, skipped.size() - 1))
                    .findFirst()
                    .orElseThrow();
            return new InputException(
                    data.nameOf(CaseFile.INFLOW_HISTORY),
                    "no stretch of the record covers all " + recordByStage.length + " stages for every hydro: from "
                            + example + ", " + skipped.get(example),
                    "Fill the record's gaps, extend it, or shorten the study.");
        }
        return new InputException(
                placeOf(wanted),
                "cannot replay " + Text.list(skipped.keySet()) + ": for " + skipped.firstKey() + ", "
                        + skipped.get(skipped.firstKey()),
                "Choose first years whose whole horizon is on record.");
    }

    /** Either phase may have named the years, since simulation takes training's source where it has none. */
    private String placeOf(List<Integer> years) {
        return Arrays.stream(Phase.values())
                .filter(phase -> phase.source(data.settings()).historicalYears().equals(years))
                .flatMap(phase ->
                        data
                                .reading()
                                .overrides()
                                .placeOf(phase.label() + ".scenario_source.historical_years")
                                .stream())
                .findFirst()
                .orElseGet(() -> data.placeOf("historical_years"));
    }
}
