package org.afluente.internal.tables.text;

import com.fasterxml.jackson.core.io.NumberInput;

/** Reads a number in either decimal convention, without allocating. One instance serves one thread. */
public final class NumberText {
    /** What a text shows about the decimal mark of its file. */
    public enum Mark {
        NOT_A_NUMBER,
        NONE,
        POINT,
        COMMA,
        /** As in 1.234, where the point may also group thousands. */
        POINT_OR_GROUP,
        COMMA_OR_GROUP
    }

    private static final int LONGEST = 400;
    private static final char FIRST_FULL_WIDTH = '\uFF01';
    private static final char LAST_FULL_WIDTH = '\uFF5E';

    private final char[] plain = new char[LONGEST + 1];
    private int length;

    /** Where the only separator of an ambiguous number stands. */
    private int separator;

    public Mark scan(String text) {
        return scan(text.toCharArray(), 0, text.length());
    }

    /** Takes in a trimmed text, for {@link #value}. Full-width characters are overwritten with their ASCII forms. */
    public Mark scan(char[] text, int start, int end) {
        if (end - start > LONGEST || start == end) {
            return Mark.NOT_A_NUMBER;
        }
        for (int at = start; at < end; at++) {
            if (text[at] >= FIRST_FULL_WIDTH && text[at] <= LAST_FULL_WIDTH) {
                text[at] = (char) (text[at] - FIRST_FULL_WIDTH + '!');
            }
        }
        int from = start;
        int to = end;
        boolean negative = true;
        if (text[from] == '(' && text[to - 1] == ')') {
            from++;
            to--;
        } else if (isMinus(text[from])) {
            from++;
        } else if (isMinus(text[to - 1])) {
            to--;
        } else {
            negative = false;
            from += text[from] == '+' ? 1 : 0;
        }
        plain[0] = negative ? '-' : '+';
        length = 1;
        return scanUnsigned(text, from, to);
    }

    /** The number last scanned. {@code grouped} says that the separator of an ambiguous one groups thousands. */
    public double value(boolean grouped) {
        if (grouped) {
            System.arraycopy(plain, separator + 1, plain, separator, 3);
            length--;
        }
        return NumberInput.parseDouble(plain, 0, length, true);
    }

    private Mark scanUnsigned(char[] text, int from, int to) {
        int exponent = to;
        int last = -1;
        int separators = 0;
        boolean repeated = false;
        for (int at = from; at < exponent; at++) {
            char c = text[at];
            if (isDigit(c)) {
                continue;
            }
            if (c == 'e' || c == 'E') {
                exponent = at;
            } else if (c == '.' || c == ',' || isGap(c)) {
                repeated = last >= 0 && text[last] == c;
                last = at;
                separators++;
            } else {
                return Mark.NOT_A_NUMBER;
            }
        }
        int decimal = last < 0 || repeated || isGap(text[last]) ? exponent : last;
        boolean groups = separators > (decimal < exponent ? 1 : 0);
        if (exponent - from == separators || (groups && !isGrouped(text, from, decimal))) {
            return Mark.NOT_A_NUMBER;
        }
        for (int at = from; at < exponent; at++) {
            if (at == decimal) {
                separator = length;
                plain[length++] = '.';
            } else if (isDigit(text[at])) {
                plain[length++] = text[at];
            }
        }
        if (exponent < to && !copyExponent(text, exponent + 1, to)) {
            return Mark.NOT_A_NUMBER;
        }
        if (last < 0 || isGap(text[last])) {
            return Mark.NONE;
        }
        boolean point = (text[last] == '.') != repeated;
        if (separators == 1 && exponent == to && isGrouped(text, from, to)) {
            return point ? Mark.POINT_OR_GROUP : Mark.COMMA_OR_GROUP;
        }
        return point ? Mark.POINT : Mark.COMMA;
    }

    private boolean copyExponent(char[] text, int from, int to) {
        plain[length++] = 'e';
        int at = from;
        if (at < to && (text[at] == '+' || isMinus(text[at]))) {
            plain[length++] = text[at++] == '+' ? '+' : '-';
        }
        int first = at;
        while (at < to && isDigit(text[at])) {
            plain[length++] = text[at++];
        }
        return at == to && at > first;
    }

    /** Whether one and the same separator stands before every third digit from the right. */
    private static boolean isGrouped(char[] text, int from, int to) {
        if (to - from < 5 || text[from] == '0' || !isDigit(text[from])) {
            return false;
        }
        for (int at = from; at < to; at++) {
            boolean fits = (to - at) % 4 == 0 ? !isDigit(text[at]) && text[at] == text[to - 4] : isDigit(text[at]);
            if (!fits) {
                return false;
            }
        }
        return true;
    }

    private static boolean isDigit(char c) {
        return c >= '0' && c <= '9';
    }

    private static boolean isMinus(char c) {
        return c == '-' || c == '\u2212' || c == '\u2013';
    }

    private static boolean isGap(char c) {
        return c == ' ' || c == '\u00A0' || c == '\u202F' || c == '\u2009' || c == '\'';
    }
}
