package org.afluente.internal.model.calendar;

import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.time.temporal.IsoFields;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.afluente.internal.model.input.Stage;
import org.afluente.internal.model.par.LagTransition;

/** Derives each stage's lag transition from the calendar. */
public final class LagSchedule {
    private static final int MONTHS_PER_QUARTER = 3;

    private LagSchedule() {}

    public static List<LagTransition> of(StudyCalendar calendar, int lagCount) {
        int stages = calendar.stages().size();
        if (!calendar.defined()) {
            return Collections.nCopies(stages, LagTransition.HOLD);
        }
        int firstQuarter = IntStream.range(1, stages)
                .filter(stage ->
                        isQuarter(calendar, stage) && calendar.cycle(stage - 1).isMonth(calendar.period(stage - 1)))
                .findFirst()
                .orElse(-1);
        return IntStream.range(0, stages)
                .mapToObj(stage -> transition(calendar, stage, firstQuarter, lagCount))
                .toList();
    }

    private static LagTransition transition(StudyCalendar calendar, int position, int firstQuarter, int lagCount) {
        Stage stage = calendar.stages().get(position);
        SeasonCycle cycle = calendar.cycle(position);
        int period = calendar.period(position);
        boolean closes = IntStream.range(position + 1, calendar.stages().size())
                .noneMatch(later -> calendar.period(later) == period
                        && calendar.cycle(later).equals(cycle));
        double coarseWeight = 0;
        boolean closesQuarter = false;
        if (position < firstQuarter && position >= firstQuarter - MONTHS_PER_QUARTER * lagCount) {
            LocalDate quarter = quarterStart(calendar, position);
            coarseWeight = (double) ChronoUnit.DAYS.between(stage.start(), stage.end())
                    / (double) ChronoUnit.DAYS.between(quarter, quarter.plusMonths(MONTHS_PER_QUARTER));
            closesQuarter = position + 1 == firstQuarter
                    || !quarterStart(calendar, position + 1).equals(quarter);
        }
        return new LagTransition(
                cycle.share(period, stage.start(), stage.end()),
                cycle.share(period + 1, stage.start(), stage.end()),
                closes,
                coarseWeight,
                closesQuarter,
                position == firstQuarter && lagCount > 0);
    }

    private static boolean isQuarter(StudyCalendar calendar, int stage) {
        return Math.abs(calendar.cycle(stage).days(calendar.period(stage)) - 91) <= 7;
    }

    private static LocalDate quarterStart(StudyCalendar calendar, int stage) {
        return calendar.cycle(stage).start(calendar.period(stage)).with(IsoFields.DAY_OF_QUARTER, 1);
    }
}
