package org.afluente.internal.report.hindcast;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** A tally for each series and lead. The series are the case's hydros, and after them their sum. */
final class Scoreboard {
    private final Tally[][] byLead;

    Scoreboard(int hydros, int leads) {
        byLead = new Tally[leads][hydros + 1];
        for (Tally[] row : byLead) {
            Arrays.setAll(row, series -> new Tally());
        }
    }

    /** {@code lead} counts the judged leads from 0. */
    Tally at(int series, int lead) {
        return byLead[lead][series];
    }

    Tally ofSum(int lead) {
        return byLead[lead][byLead[lead].length - 1];
    }

    /** Of the series from {@code first} to before {@code end}. */
    List<Tally> at(int first, int end, int lead) {
        return Arrays.asList(byLead[lead]).subList(first, end);
    }

    /** By lead, those series as one. */
    List<Tally> pooled(int first, int end) {
        return IntStream.range(0, byLead.length)
                .mapToObj(lead -> Tally.sumOf(at(first, end, lead)))
                .toList();
    }

    void add(Scoreboard other) {
        for (int lead = 0; lead < byLead.length; lead++) {
            for (int series = 0; series < byLead[lead].length; series++) {
                at(series, lead).add(other.at(series, lead));
            }
        }
    }
}
