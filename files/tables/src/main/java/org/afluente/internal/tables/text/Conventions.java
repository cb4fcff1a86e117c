package org.afluente.internal.tables.text;

import java.time.LocalDate;
import java.util.BitSet;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** What the cells of a table show about its decimal mark and the order of day and month. */
public final class Conventions {
    private static final int MOST_DATES = 1 << 16;

    private final char delimiter;
    private final NumberText numbers = new NumberText();
    private final Map<Integer, Clues> columns = new HashMap<>();
    private final Clues table = new Clues();
    private int seenDates;

    /** {@code delimiter} separates the fields of a CSV file; it is 0 for any other source. */
    public Conventions(char delimiter) {
        this.delimiter = delimiter;
    }

    public void observe(int column, String text) {
        Clues evidence = columns.computeIfAbsent(column, unused -> new Clues());
        NumberText.Mark mark = numbers.scan(text);
        evidence.marks.add(mark);
        table.marks.add(mark);
        if (mark != NumberText.Mark.NOT_A_NUMBER || seenDates >= MOST_DATES || !evidence.seen.add(text)) {
            return;
        }
        seenDates++;
        int dayFirst = DateText.parse(text, true);
        int monthFirst = DateText.parse(text, false);
        if (dayFirst != monthFirst) {
            evidence.addDate(dayFirst, monthFirst);
            table.addDate(dayFirst, monthFirst);
        }
    }

    Optional<NumberText.Mark> decimalMark(int column, NumberText.Mark ambiguous) {
        Optional<NumberText.Mark> shown = evidence(column).decimalMark().or(table::decimalMark);
        if (shown.isPresent()) {
            return shown;
        }
        // Semicolon files usually have decimal commas, and comma files decimal points. Any other pair stays ambiguous.
        if (delimiter == ';' && ambiguous == NumberText.Mark.COMMA_OR_GROUP) {
            return Optional.of(NumberText.Mark.COMMA);
        }
        boolean point = delimiter == ',' && ambiguous == NumberText.Mark.POINT_OR_GROUP;
        return point ? Optional.of(NumberText.Mark.POINT) : Optional.empty();
    }

    /** Empty where the dates leave it open, or contradict each other. */
    public Optional<Boolean> dayFirst(int column) {
        return evidence(column).dayFirst().or(table::dayFirst);
    }

    private Clues evidence(int column) {
        return columns.getOrDefault(column, table);
    }

    private static final class Clues {
        private final Set<NumberText.Mark> marks = EnumSet.noneOf(NumberText.Mark.class);
        private final Set<String> seen = new HashSet<>();
        private final BitSet firstFields = new BitSet();
        private final BitSet secondFields = new BitSet();
        private boolean dayFirstFails;
        private boolean monthFirstFails;

        void addDate(int dayFirst, int monthFirst) {
            dayFirstFails |= dayFirst == DateText.INVALID;
            monthFirstFails |= monthFirst == DateText.INVALID;
            if (!dayFirstFails && !monthFirstFails) {
                firstFields.set(LocalDate.ofEpochDay(monthFirst).getMonthValue());
                secondFields.set(LocalDate.ofEpochDay(dayFirst).getMonthValue());
            }
        }

        Optional<NumberText.Mark> decimalMark() {
            boolean point = marks.contains(NumberText.Mark.POINT);
            return point == marks.contains(NumberText.Mark.COMMA)
                    ? Optional.empty()
                    : Optional.of(point ? NumberText.Mark.POINT : NumberText.Mark.COMMA);
        }

        Optional<Boolean> dayFirst() {
            if (dayFirstFails || monthFirstFails) {
                return dayFirstFails == monthFirstFails ? Optional.empty() : Optional.of(monthFirstFails);
            }
            // In a monthly table the day is constant and the month varies, so the constant field is the day.
            boolean firstIsFixed = firstFields.cardinality() == 1;
            return firstIsFixed == (secondFields.cardinality() == 1) ? Optional.empty() : Optional.of(firstIsFixed);
        }
    }
}
