package org.afluente.internal.tables.text;

import java.util.regex.Pattern;

/** A user's text as a cell of a CSV file. */
public final class CsvCell {
    private static final Pattern FORMULA = Pattern.compile("\\s*[=+@-]");
    private static final Pattern NEEDS_QUOTES = Pattern.compile("[\",;\\s]");

    private CsvCell() {}

    /** An apostrophe keeps a spreadsheet from running it as a formula. */
    public static String of(String label) {
        String text = FORMULA.matcher(label).lookingAt() ? "'" + label : label;
        return NEEDS_QUOTES.matcher(text).find() ? '"' + text.replace("\"", "\"\"") + '"' : text;
    }
}
