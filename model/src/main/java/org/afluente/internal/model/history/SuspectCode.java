package org.afluente.internal.model.history;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * A number in a plant's record that looks like a code for "no measurement", such as -999. It lies far outside the
 * plant's other values, and is repeated or spelled as codes are. Zero is never suspect, since rivers run dry.
 *
 * @param count how many values of the record it is
 */
public record SuspectCode(double value, int count) {
    private static final Pattern USUAL_SPELLING =
            Pattern.compile("-[19]|-([789])\\1+(\\.\\1+)?|-9\\.9+|([89])\\3{2,}(\\.\\3+)?|-?3276[78]|-?1\\d{20,}");

    /** A record may use one code for "missing", another for "ice", and so on. */
    private static final int MOST_CODES = 3;

    /** How many of the next distinct values show how closely real values lie at the record's low end. */
    private static final int NEIGHBOURS = 5;

    private static final double FAR_BELOW_IN_SPREADS = 3;
    private static final double FAR_ABOVE_RATIO = 10;
    private static final double FAR_ABOVE_RATIO_IF_SPELLED = 2;

    /** The suspects among one plant's values, ascending. NaN is ignored, and the array is not changed. */
    public static List<SuspectCode> among(double[] values) {
        if (hasOrdinaryEnds(values)) {
            return List.of();
        }
        List<SuspectCode> distinct = tally(values);
        int from = 0;
        for (int low = 0; low < Math.min(MOST_CODES, distinct.size() - 1); low++) {
            from = isFarBelow(distinct, low) ? low + 1 : from;
        }
        int to = distinct.size();
        for (int high = to - 1; high > from && high >= distinct.size() - MOST_CODES; high--) {
            to = isFarAbove(distinct, high) ? high : to;
        }
        List<SuspectCode> suspects = new ArrayList<>(distinct.subList(0, from));
        suspects.addAll(distinct.subList(to, distinct.size()));
        suspects.removeIf(suspect -> !suspect.isRepeated() && !suspect.isSpelledAsCode());
        return suspects;
    }

    /** A lone suspect is weaker evidence: it may be a real value. */
    public boolean isRepeated() {
        return count > 1;
    }

    /** As a record would write it: -999, not -999.0. */
    public String text() {
        return BigDecimal.valueOf(value).stripTrailingZeros().toPlainString();
    }

    public boolean isSpelledAsCode() {
        return USUAL_SPELLING.matcher(text()).matches();
    }

    /** Real negative flows, which are differences between gauges, trail off from the others without such a jump. */
    private static boolean isFarBelow(List<SuspectCode> distinct, int index) {
        SuspectCode low = distinct.get(index);
        double next = distinct.get(index + 1).value;
        int neighbours = Math.min(NEIGHBOURS, distinct.size() - index - 2);
        double spread = distinct.get(index + 1 + neighbours).value - next;
        double jump = next - low.value;
        if (low.value >= 0 || (neighbours < NEIGHBOURS && !(low.isSpelledAsCode() && jump > 1))) {
            return false;
        }
        if (next >= 0 && (low.isSpelledAsCode() || low.count > 2) && jump > 1 && (jump > spread || low.value < -9)) {
            return true;
        }
        return jump > FAR_BELOW_IN_SPREADS * spread && low.value < 2 * next;
    }

    /** A regulated flow repeats a few values that may lie far apart, so only a spelling makes one of those suspect. */
    private static boolean isFarAbove(List<SuspectCode> distinct, int index) {
        SuspectCode high = distinct.get(index);
        double next = distinct.get(index - 1).value;
        if (next <= 0) {
            return false;
        }
        if (high.isSpelledAsCode()) {
            return high.value > FAR_ABOVE_RATIO_IF_SPELLED * next;
        }
        int others =
                distinct.subList(0, index).stream().mapToInt(SuspectCode::count).sum();
        return index > NEIGHBOURS && high.count < others && high.value > FAR_ABOVE_RATIO * next;
    }

    /** Spares most records a sort: nothing is negative, and each of the largest values is near the next. */
    private static boolean hasOrdinaryEnds(double[] values) {
        double[] largest = new double[MOST_CODES + 1];
        for (double value : values) {
            if (value < 0) {
                return false;
            }
            if (value > largest[0] && Arrays.binarySearch(largest, value) < 0) {
                largest[0] = value;
                Arrays.sort(largest);
            }
        }
        return IntStream.range(0, MOST_CODES)
                .allMatch(at -> largest[at + 1] <= FAR_ABOVE_RATIO_IF_SPELLED * largest[at]);
    }

    private static List<SuspectCode> tally(double[] values) {
        double[] sorted =
                Arrays.stream(values).filter(Double::isFinite).sorted().toArray();
        List<SuspectCode> distinct = new ArrayList<>();
        int first = 0;
        for (int index = 1; index <= sorted.length; index++) {
            if (index == sorted.length || sorted[index] != sorted[first]) {
                distinct.add(new SuspectCode(sorted[first], index - first));
                first = index;
            }
        }
        return distinct;
    }
}
