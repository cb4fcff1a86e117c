package org.afluente.internal.casefile.init;

import java.time.LocalDate;
import java.time.YearMonth;
import java.util.Arrays;
import java.util.stream.IntStream;

/** A plant's monthly inflows, with NaN in the gaps. Months count from January of year 0. */
record Plant(int id, String name, int firstMonth, double[] flowsM3s) {
    static int monthOf(LocalDate date) {
        return date.getYear() * 12 + date.getMonthValue() - 1;
    }

    static LocalDate firstDay(int month) {
        return LocalDate.of(month / 12, month % 12 + 1, 1);
    }

    static String describe(int month) {
        return YearMonth.from(firstDay(month)).toString();
    }

    /** Exclusive. */
    int endMonth() {
        return firstMonth + flowsM3s.length;
    }

    double flow(int month) {
        return month < firstMonth || month >= endMonth() ? Double.NaN : flowsM3s[month - firstMonth];
    }

    boolean has(int month) {
        return !Double.isNaN(flow(month));
    }

    /** The years on record for the calendar month that has fewest. */
    int years() {
        int[] counts = new int[12];
        IntStream.range(firstMonth, endMonth()).filter(this::has).forEach(month -> counts[month % 12]++);
        return Arrays.stream(counts).min().orElseThrow();
    }

    /** Cut to these months, the end exclusive, and to its first and last value among them. */
    Plant within(int from, int to) {
        int[] present = IntStream.range(Math.max(from, firstMonth), Math.min(to, endMonth()))
                .filter(this::has)
                .toArray();
        return present.length == 0
                ? new Plant(id, name, firstMonth, new double[0])
                : new Plant(
                        id,
                        name,
                        present[0],
                        Arrays.copyOfRange(
                                flowsM3s, present[0] - firstMonth, present[present.length - 1] - firstMonth + 1));
    }

    String label() {
        return name.isEmpty() ? "plant " + id : name + " (" + id + ")";
    }
}
