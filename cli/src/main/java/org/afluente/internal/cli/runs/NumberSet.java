package org.afluente.internal.cli.runs;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.afluente.internal.model.InputException;

/** Whole numbers as a user lists them: {@code 0,3,5-7,100-}. */
record NumberSet(List<int[]> spans) implements IntPredicate {
    private static final Pattern ITEM = Pattern.compile("([0-9]{1,9})(-([0-9]{1,9})?)?");

    static NumberSet parse(String flag, String text) {
        List<int[]> spans = new ArrayList<>();
        for (String item : text.split(",", -1)) {
            Matcher span = ITEM.matcher(item.strip());
            if (!span.matches()) {
                throw new InputException(
                        flag, "'" + item + "' is not a number or a range", "Write a list such as 0,3,5-7,100-.");
            }
            int first = Integer.parseInt(span.group(1));
            int last = span.group(2) == null
                    ? first
                    : span.group(3) == null ? Integer.MAX_VALUE : Integer.parseInt(span.group(3));
            if (last < first) {
                throw new InputException(
                        flag, "the range " + item + " runs backwards", "Write " + last + "-" + first + ".");
            }
            spans.add(new int[] {first, last});
        }
        return new NumberSet(spans);
    }

    @Override
    public boolean test(int number) {
        for (int[] span : spans) {
            if (number >= span[0] && number <= span[1]) {
                return true;
            }
        }
        return false;
    }
}
