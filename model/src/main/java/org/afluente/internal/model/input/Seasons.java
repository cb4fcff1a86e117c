package org.afluente.internal.model.input;

import java.time.Month;
import java.time.format.TextStyle;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.afluente.internal.model.Labelled;

/** Season definitions, by ascending id. */
public record Seasons(Cycle cycle, List<Season> seasons) {
    public enum Cycle implements Labelled {
        MONTHLY,
        WEEKLY,
        CUSTOM
    }

    /** The inclusive range may wrap the year. A day beyond its month's end means the last day. */
    public record Season(int id, String label, int monthStart, int dayStart, int monthEnd, int dayEnd) {}

    public static Seasons monthly() {
        return new Seasons(
                Cycle.MONTHLY,
                IntStream.rangeClosed(1, 12).mapToObj(Seasons::month).toList());
    }

    /** A week's dates follow from its id, so its months and days are not used. */
    public static Seasons weekly() {
        return new Seasons(
                Cycle.WEEKLY,
                IntStream.range(0, 52)
                        .mapToObj(week -> new Season(week, "Week " + (week + 1), 1, 1, 1, 31))
                        .toList());
    }

    private static Season month(int month) {
        return new Season(
                month - 1, Month.of(month).getDisplayName(TextStyle.FULL, Locale.ENGLISH), month, 1, month, 31);
    }
}
