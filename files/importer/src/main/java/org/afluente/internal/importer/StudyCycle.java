package org.afluente.internal.importer;

import java.time.LocalDate;
import org.afluente.internal.model.InputException;
import org.afluente.internal.model.Labelled;
import org.afluente.internal.model.calendar.SeasonCycle;
import org.afluente.internal.model.input.Seasons;

/** The length of a new study's stages, and so of the periods that its record is averaged to. */
@SuppressWarnings("ImmutableEnumChecker") // Seasons and their cycle hold only unmodifiable lists.
public enum StudyCycle implements Labelled {
    MONTHLY("month", Seasons.monthly()),
    /** ISO weeks, from Monday. A year's week 53 is part of its week 52. */
    WEEKLY("week", Seasons.weekly());

    final String unit; // "month" or "week".
    final Seasons seasons;
    final SeasonCycle periods;

    StudyCycle(String unit, Seasons seasons) {
        this.unit = unit;
        this.seasons = seasons;
        periods = SeasonCycle.of(seasons).get(0);
    }

    /** Refuses a record too coarse to tell one week from the next. Four values a month are up to 8 days apart. */
    void requireFineEnough(String file, String plant, int daysApart) {
        if (this == WEEKLY && daysApart > 8) {
            String problem = plant + " has a value every " + (daysApart >= 28 ? "month" : daysApart + " days");
            String fix = "Give a weekly or daily record, or leave out --cycle weekly.";
            throw new InputException(file, problem + ", which does not tell one week from the next", fix);
        }
    }

    int firstDay(int period) {
        return (int) periods.start(period).toEpochDay();
    }

    int periodOf(int epochDay) {
        return periods.periodOf(LocalDate.ofEpochDay(epochDay));
    }
}
