package org.afluente.internal.casefile;

import java.util.List;
import java.util.stream.IntStream;
import org.afluente.internal.model.input.YearRange;
import org.afluente.internal.tables.json.JsonValue;

/** The years that a key of config.json names. */
final class Years {
    private static final int LAST = 9999;

    private Years() {}

    /** Ascending, from a list or a range. Empty where the key is absent. */
    static List<Integer> list(JsonValue years) {
        if (years.isObject()) {
            YearRange range = range(years);
            return IntStream.rangeClosed(range.from(), range.to()).boxed().toList();
        }
        if (years.isPresent() && years.list().isEmpty()) {
            throw years.error("the list is empty", "Name some years, or remove the key to replay all of them.");
        }
        return years.list().stream()
                .map(year -> year.integer(1, LAST))
                .sorted()
                .distinct()
                .toList();
    }

    static YearRange range(JsonValue years) {
        if (!years.isObject()) {
            throw years.error("the years are not a range", "Write them as {\"from\": 1931, \"to\": 2000}.");
        }
        if (years.isOverridden()
                && !(years.get("from").isPresent() && years.get("to").isPresent())) {
            throw years.error("a range needs both from and to", "Set the other one too.");
        }
        int from = years.get("from").integer(1, LAST);
        int to = years.get("to").integer(1, LAST);
        if (from > to) {
            throw years.error("the range runs backwards, from " + from + " to " + to, "Swap the two years.");
        }
        return new YearRange(from, to);
    }
}
