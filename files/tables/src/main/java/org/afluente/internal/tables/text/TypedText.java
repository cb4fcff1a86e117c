package org.afluente.internal.tables.text;

import java.text.Normalizer;
import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;

/** Compares and cleans the text that people type. */
public final class TypedText {
    private static final int LONGEST_QUOTE = 60;
    private static final Pattern NOT_ALPHANUMERIC = Pattern.compile("[^\\p{L}\\p{N}]");
    private static final Pattern UNPRINTABLE = Pattern.compile("\u001B\\[[0-9;]*m|[\\p{Cc}\\p{Z}]");

    private TypedText() {}

    /** Without case, accents, spaces or punctuation, so that "Value (m³/s)" equals "value_m3s". */
    public static String key(String text) {
        return NOT_ALPHANUMERIC
                .matcher(Normalizer.normalize(text, Normalizer.Form.NFKD))
                .replaceAll("")
                .toLowerCase(Locale.ROOT);
    }

    /** One trimmed line in composed Unicode. Names are stored in this form, so it keeps direction marks. */
    public static String clean(String text) {
        return UNPRINTABLE
                .matcher(Normalizer.normalize(text, Normalizer.Form.NFC))
                .replaceAll(" ")
                .strip();
    }

    /** Ends in "..." where it was longer. */
    public static String clean(String text, int longest) {
        return text.length() > longest ? clean(text.substring(0, longest)) + "..." : clean(text);
    }

    public static String quote(String text) {
        return '"' + clean(text, LONGEST_QUOTE) + '"';
    }

    /** The candidate that {@code typed} is most likely a misspelling of, if any is close. */
    public static Optional<String> likely(String typed, Collection<String> candidates) {
        String key = key(typed);
        return candidates.stream()
                .filter(candidate -> Math.abs(key(candidate).length() - key.length()) <= 2)
                .filter(candidate -> edits(key, key(candidate)) <= (key.length() <= 5 ? 1 : 2))
                .min(Comparator.comparingInt(candidate -> edits(key, key(candidate))));
    }

    /** Insertions, deletions, substitutions and swaps of neighbours. */
    private static int edits(String from, String to) {
        int[][] cost = new int[from.length() + 1][to.length() + 1];
        for (int i = 0; i <= from.length(); i++) {
            for (int j = 0; j <= to.length(); j++) {
                if (i == 0 || j == 0) {
                    cost[i][j] = i + j;
                    continue;
                }
                int substitution = cost[i - 1][j - 1] + (from.charAt(i - 1) == to.charAt(j - 1) ? 0 : 1);
                cost[i][j] = Math.min(substitution, Math.min(cost[i - 1][j], cost[i][j - 1]) + 1);
                if (i > 1
                        && j > 1
                        && from.charAt(i - 1) == to.charAt(j - 2)
                        && from.charAt(i - 2) == to.charAt(j - 1)) {
                    cost[i][j] = Math.min(cost[i][j], cost[i - 2][j - 2] + 1);
                }
            }
        }
        return cost[from.length()][to.length()];
    }
}
