package org.afluente.internal.edition;

import java.time.LocalDate;
import java.time.Period;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.BinaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.afluente.internal.model.EntityClass;
import org.afluente.internal.model.InputException;
import org.afluente.internal.model.SizeLimits;
import org.afluente.internal.model.calendar.SeasonCycle;
import org.afluente.internal.model.calendar.StudyCalendar;
import org.afluente.internal.model.input.CaseData;
import org.afluente.internal.model.input.CaseFile;
import org.afluente.internal.model.input.Stage;

/** A case's stages and, under a moving horizon, those that would follow them. For one thread. */
final class Continuation {
    private final CaseData data;
    private final StudyCalendar calendar;
    private final HorizonRule rule;
    private final List<Stage> stages;
    /** By season id, the position of its last stage in the case. */
    private final Map<Integer, Integer> lastOfSeason = new HashMap<>();

    Continuation(CaseData data, StudyCalendar calendar, HorizonRule rule) {
        this.data = data;
        this.calendar = calendar;
        this.rule = rule;
        stages = new ArrayList<>(calendar.stages());
        IntStream.range(0, stages.size())
                .forEach(position -> lastOfSeason.put(stages.get(position).seasonId(), position));
    }

    boolean has(int position) {
        return rule == HorizonRule.MOVING || position < data.stages().size();
    }

    Stage stage(int position) {
        if (position >= stages.size()) {
            extendTo(position + 1);
        }
        return stages.get(position);
    }

    /** The position of the case's own stage that gives this one its model. */
    int template(int position) {
        return position < data.stages().size()
                ? position
                : Objects.requireNonNull(lastOfSeason.get(stage(position).seasonId()));
    }

    /** Refuses now a case that would be refused at some time in the year after its end. */
    void requireEndless() {
        LocalDate until = stages.get(data.stages().size() - 1).end().plusYears(1);
        int position = data.stages().size();
        while (has(position) && stage(position).end().isBefore(until)) {
            position++;
        }
    }

    /** The case as it would be written for an edition that starts at this position. */
    CaseData caseFor(int first) {
        int own = data.stages().size();
        if (rule == HorizonRule.FIXED) {
            return data;
        }
        SortedMap<Integer, Integer> templateIds = new TreeMap<>();
        IntStream.range(own, own + first)
                .forEach(position -> templateIds.put(
                        stage(position).id(), stages.get(template(position)).id()));
        return new LongerCase(templateIds).of(data, List.copyOf(stages.subList(0, own + first)));
    }

    private void extendTo(int count) {
        requireNothingGivenByStage();
        SizeLimits.require(data.nameOf(CaseFile.STAGES), "stages", count, SizeLimits.STAGES);
        SeasonCycle cycle = calendar.cycle(0);
        UnaryOperator<LocalDate> step = step(cycle);
        BinaryOperator<LocalDate> decidingDay = decidingDay(cycle);
        while (stages.size() < count) {
            Stage last = stages.get(stages.size() - 1);
            LocalDate end = step.apply(last.end());
            int period = cycle.periodOf(decidingDay.apply(last.end(), end));
            int season = period == SeasonCycle.NO_PERIOD
                    ? Stage.NO_SEASON
                    : cycle.seasonIds().get(cycle.index(period));
            Integer template = lastOfSeason.get(season);
            if (template == null || !end.isAfter(last.end())) {
                throw refusal(CaseFile.STAGES, "no stage is of the season of " + last.end());
            }
            Stage like = stages.get(template);
            stages.add(
                    new Stage(last.id() + 1, last.end(), end, season, like.openings(), like.method(), like.blocks()));
        }
    }

    private void requireNothingGivenByStage() {
        if (!calendar.defined()) {
            throw refusal(CaseFile.STAGES, "there are no season_definitions");
        }
        if (data.suppliedTree() != null) {
            throw refusal(CaseFile.NOISE_OPENINGS, "the openings are given");
        }
        for (EntityClass entityClass : EntityClass.values()) {
            if (data.of(entityClass).external() != null) {
                throw refusal(CaseFile.external(entityClass), "the scenarios are given");
            }
        }
    }

    /** From a stage's start to its end, by the first rule that gives the case's own. The first stage may be cut short. */
    private UnaryOperator<LocalDate> step(SeasonCycle cycle) {
        List<Stage> own = calendar.stages();
        Stage last = own.get(own.size() - 1);
        return Stream.<UnaryOperator<LocalDate>>of(
                        start -> cycle.periodOf(start) == SeasonCycle.NO_PERIOD
                                ? start
                                : cycle.end(cycle.periodOf(start)),
                        start -> start.plus(Period.between(last.start(), last.end())),
                        start -> start.plusDays(ChronoUnit.DAYS.between(last.start(), last.end())))
                .filter(step -> calendar.cycles().size() == 1
                        && step.apply(last.start()).equals(last.end()))
                .filter(step -> IntStream.range(1, own.size())
                        .allMatch(position -> step.apply(own.get(position - 1).end())
                                .equals(own.get(position).end())))
                .findFirst()
                .orElseThrow(() -> refusal(CaseFile.STAGES, "the stages mix resolutions"));
    }

    /** The day that decides a stage's season, as in the case's own: its first, its middle or its last. */
    private BinaryOperator<LocalDate> decidingDay(SeasonCycle cycle) {
        List<Stage> own = calendar.stages();
        return Stream.<BinaryOperator<LocalDate>>of(
                        (start, end) -> start, Continuation::middle, (start, end) -> end.minusDays(1))
                .filter(day -> IntStream.range(0, own.size())
                        .allMatch(position -> cycle.periodOf(day.apply(
                                        own.get(position).start(),
                                        own.get(position).end()))
                                == calendar.period(position)))
                .findFirst()
                .orElseThrow(() -> refusal(CaseFile.STAGES, "the stages' seasons do not follow from their dates"));
    }

    static LocalDate middle(LocalDate start, LocalDate end) {
        return start.plusDays(ChronoUnit.DAYS.between(start, end) / 2);
    }

    private InputException refusal(CaseFile file, String cause) {
        return new InputException(
                data.nameOf(file),
                cause + ", so the horizon cannot move on",
                "Keep the study's end date with --horizon fixed.");
    }
}
