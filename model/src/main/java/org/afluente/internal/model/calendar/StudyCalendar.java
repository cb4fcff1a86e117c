package org.afluente.internal.model.calendar;

import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.afluente.internal.model.InputException;
import org.afluente.internal.model.input.CaseData;
import org.afluente.internal.model.input.CaseFile;
import org.afluente.internal.model.input.Seasons;
import org.afluente.internal.model.input.Stage;

/** Places each stage in a season and a year. Without season definitions, seasons are months. */
public final class StudyCalendar {
    private static final int MAX_LENGTH_SPREAD_DAYS = 7;

    private final String file;
    private final boolean defined;
    private final List<SeasonCycle> cycles;
    private final List<Stage> stages;
    private final SeasonCycle[] cycleByStage;
    private final List<SeasonCycle> cyclesInUse;
    private final int[] periodByStage;

    public StudyCalendar(CaseData data) {
        file = data.nameOf(CaseFile.STAGES);
        Seasons seasons = data.calendar().seasons();
        defined = seasons != null && !seasons.seasons().isEmpty();
        cycles = SeasonCycle.of(seasons != null && defined ? seasons : Seasons.monthly());
        stages = data.stages().stream()
                .map(stage ->
                        defined && stage.seasonId() == Stage.NO_SEASON ? stage.withSeason(seasonByDate(stage)) : stage)
                .toList();
        cycleByStage = new SeasonCycle[stages.size()];
        periodByStage = new int[stages.size()];
        for (int position = 0; position < stages.size(); position++) {
            place(position);
        }
        cyclesInUse = Arrays.stream(cycleByStage).distinct().toList();
        checkLengths();
    }

    /** Whether the case has season definitions. */
    public boolean defined() {
        return defined;
    }

    /** The study stages, each with a season where the definitions give one. */
    public List<Stage> stages() {
        return stages;
    }

    /** The cycles that stages use, the first stage's first. */
    public List<SeasonCycle> cycles() {
        return cyclesInUse;
    }

    public SeasonCycle cycle(int stage) {
        return cycleByStage[stage];
    }

    public int period(int stage) {
        return periodByStage[stage];
    }

    /** For each cycle in use, its season ids in calendar order. */
    public List<List<Integer>> seasonOrders() {
        if (defined) {
            return cycles().stream().map(SeasonCycle::seasonIds).toList();
        }
        List<Integer> used = stages.stream()
                .map(Stage::seasonId)
                .filter(id -> id != Stage.NO_SEASON)
                .distinct()
                .sorted()
                .toList();
        return used.isEmpty() ? List.of() : List.of(used);
    }

    /** The season {@code back} seasons before that of the first stage. */
    public int seasonBeforeStudy(int back) {
        int first = stages.get(0).seasonId();
        return seasonOrders().stream()
                .filter(order -> order.contains(first))
                .map(order -> order.get(Math.floorMod(order.indexOf(first) - back, order.size())))
                .findFirst()
                .orElse(Stage.NO_SEASON);
    }

    /** Consecutive stages of one season and year share their noise. Gives each position its group's first. */
    public static int[] noiseGroups(List<Stage> stages) {
        int[] leaders = new int[stages.size()];
        for (int position = 1; position < leaders.length; position++) {
            Stage stage = stages.get(position);
            Stage previous = stages.get(position - 1);
            boolean shares = stage.seasonId() != Stage.NO_SEASON
                    && stage.seasonId() == previous.seasonId()
                    && stage.start().getYear() == previous.start().getYear();
            leaders[position] = shares ? leaders[position - 1] : position;
        }
        return leaders;
    }

    private void place(int position) {
        Stage stage = stages.get(position);
        Optional<SeasonCycle> cycle = cycles.stream()
                .filter(each -> each.seasonIds().contains(stage.seasonId()))
                .findFirst();
        if (cycle.isEmpty() && defined) {
            throw new InputException(
                    file,
                    "stage " + stage.id() + " has the undefined season " + stage.seasonId(),
                    "Add it to season_definitions, or correct the season_id.");
        }
        cycleByStage[position] = cycle.orElse(cycles.get(0));
        periodByStage[position] = cycle.map(found -> found.periodOf(stage.seasonId(), stage))
                .orElseGet(() -> cycles.get(0).periodOf(stage.start()));
    }

    /** Of the seasons that hold the stage's first day, the one most like it in length. */
    private int seasonByDate(Stage stage) {
        long days = ChronoUnit.DAYS.between(stage.start(), stage.end());
        SeasonCycle cycle = cycles.stream()
                .filter(each -> each.periodOf(stage.start()) != SeasonCycle.NO_PERIOD)
                .min(Comparator.comparingLong(each -> Math.abs(each.days(each.periodOf(stage.start())) - days)))
                .orElseThrow(() -> new InputException(
                        file,
                        "stage " + stage.id() + " starts on " + stage.start() + ", which is in no season",
                        "Give the stage a season_id, or extend season_definitions."));
        return cycle.seasonIds().get(cycle.index(cycle.periodOf(stage.start())));
    }

    /** A season has a single variance, so its stages must be of about the same length. */
    private void checkLengths() {
        Map<Integer, Stage> firstBySeason = new HashMap<>();
        for (Stage stage : defined ? stages : List.<Stage>of()) {
            Stage first = firstBySeason.computeIfAbsent(stage.seasonId(), season -> stage);
            long spread = ChronoUnit.DAYS.between(stage.start(), stage.end())
                    - ChronoUnit.DAYS.between(first.start(), first.end());
            if (Math.abs(spread) > MAX_LENGTH_SPREAD_DAYS) {
                throw new InputException(
                        file,
                        "stages " + first.id() + " and " + stage.id() + " share season " + stage.seasonId()
                                + " but differ in length by " + Math.abs(spread) + " days",
                        "Give stages of different resolutions seasons of their own.");
            }
        }
    }
}
