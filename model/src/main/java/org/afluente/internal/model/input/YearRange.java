package org.afluente.internal.model.input;

/** Calendar years, both ends included. */
public record YearRange(int from, int to) {
    public YearRange {
        if (from > to) {
            throw new IllegalArgumentException("The years run backwards, from " + from + " to " + to);
        }
    }

    public boolean contains(int year) {
        return from <= year && year <= to;
    }

    public String describe() {
        return from + " to " + to;
    }
}
