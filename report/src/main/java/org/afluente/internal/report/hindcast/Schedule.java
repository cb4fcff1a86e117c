package org.afluente.internal.report.hindcast;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.afluente.internal.model.InputException;
import org.afluente.internal.model.Text;
import org.afluente.internal.report.comparison.Timeline;
import org.jspecify.annotations.Nullable;

/** Which years a hindcast fits and judges, for which hydros, and at which leads. It depends on the record alone. */
final class Schedule {
    static final int YEARS_PER_FIT = 5;
    /** With fewer values of a season, the scores would judge the sample and not the model. */
    static final int FEWEST_VALUES = 10;

    private static final int USUAL_YEARS_FITTED = 46;
    private static final int FEWEST_YEARS_FITTED = 20;
    private static final int USUAL_YEARS_JUDGED = 20;
    private static final int WEEKS = 52;
    private static final int NEVER = Integer.MAX_VALUE;

    private final Timeline timeline;
    /** By hydro, the first year that has enough values before it. */
    private final int[] readyIn;

    private final int from;

    /** {@code asked} is the first year to judge, or null for the default; {@code flag} is how users give it. */
    Schedule(Timeline timeline, int hydros, String file, @Nullable Integer asked, String flag) {
        this.timeline = timeline;
        readyIn = IntStream.range(0, hydros).map(this::firstYearWithEnough).toArray();
        int first = timeline.firstYear();
        int earliest = Arrays.stream(readyIn).min().orElse(NEVER);
        if (earliest > lastYear()) {
            throw new InputException(
                    file,
                    "no hydro has " + FEWEST_VALUES + " values of every season before the record's last year",
                    "Give a longer history. A hindcast fits the earlier years and judges the later ones.");
        }
        String range = earliest == lastYear() ? "" + earliest : "a year from " + earliest + " to " + lastYear();
        int usual = Math.min(first + USUAL_YEARS_FITTED, lastYear() + 1 - USUAL_YEARS_JUDGED);
        from = asked != null ? asked : Math.max(Math.max(usual, first + FEWEST_YEARS_FITTED), earliest);
        if (asked == null && from > lastYear()) {
            throw new InputException(
                    file,
                    "the record has " + Text.count(lastYear() + 1 - first, "year") + ", and by default the first "
                            + FEWEST_YEARS_FITTED + " are only fitted",
                    "Give a longer history, or fit fewer years: set " + flag + " to " + range + ".");
        }
        if (from < earliest || from > lastYear()) {
            throw new InputException(
                    flag,
                    from < earliest
                            ? "no hydro has " + FEWEST_VALUES + " values of every season before " + from + " to fit"
                            : "the record ends in " + lastYear() + ", before " + from,
                    "Give " + range + ".");
        }
    }

    int from() {
        return from;
    }

    int lastYear() {
        return timeline.firstYear() + timeline.periods() / timeline.seasons() - 1;
    }

    /** The first year that each fit is judged on, and does not see. */
    List<Integer> fits() {
        return IntStream.iterate(from, year -> year <= lastYear(), year -> year + YEARS_PER_FIT)
                .boxed()
                .toList();
    }

    /** The hydros that a fit to the years before this one takes. */
    int[] hydrosIn(int year) {
        return IntStream.range(0, readyIn.length)
                .filter(hydro -> isFitted(hydro, year))
                .toArray();
    }

    boolean isFitted(int hydro, int year) {
        return readyIn[hydro] <= year;
    }

    /** In periods: the next one, a quarter of a year, a half and a whole. Weeks have a month in place of the half. */
    int[] leads() {
        int year = timeline.seasons();
        return IntStream.of(1, year / 4, year == WEEKS ? 4 : year / 2, year)
                .filter(lead -> lead > 0)
                .distinct()
                .sorted()
                .toArray();
    }

    private int firstYearWithEnough(int hydro) {
        double[] record = timeline.record(hydro);
        int[] counts = new int[timeline.seasons()];
        int lacking = counts.length;
        for (int index = 0; index < record.length; index++) {
            if (!Double.isNaN(record[index]) && ++counts[index % counts.length] == FEWEST_VALUES && --lacking == 0) {
                return timeline.firstYear() + index / counts.length + 1;
            }
        }
        return NEVER;
    }
}
