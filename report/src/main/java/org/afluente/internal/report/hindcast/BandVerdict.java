package org.afluente.internal.report.hindcast;

import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.afluente.internal.model.Text;
import org.afluente.internal.report.hindcast.HindcastFigures.Status;
import org.afluente.internal.report.hindcast.HindcastFigures.Verdict;

/**
 * Whether the bands hold: they do if at every lead the 90% band holds 85 to 95% of the inflows. A share outside that
 * range counts against them only if it is also over two standard errors from 90%.
 */
final class BandVerdict {
    private static final int BAND = 90;
    private static final double CLAIM = BAND / 100.0;
    /** With room for rounding, so that exactly 85% holds. */
    private static final double TOLERANCE = 0.05 + 1e-12;

    private static final double STANDARD_ERRORS = 2;
    /** Fewer years give no usable standard error. */
    private static final int FEWEST_YEARS = 5;

    private record Coverage(double share, double standardError, int years) {
        /** Neighbouring hydros and months are wet or dry together, so the error is taken between whole years. */
        static Coverage of(List<Tally> byYear) {
            List<Tally> judged =
                    byYear.stream().filter(year -> year.values() > 0).toList();
            Tally all = Tally.sumOf(judged);
            double share = all.coverage(BAND);
            double squares = 0;
            for (Tally year : judged) {
                double gap = (year.coverage(BAND) - share) * year.values() / all.values();
                squares += gap * gap;
            }
            return new Coverage(share, Math.sqrt(squares * judged.size() / (judged.size() - 1)), judged.size());
        }

        double miss() {
            return Math.abs(share - CLAIM);
        }

        boolean fails() {
            return years >= FEWEST_YEARS && miss() > TOLERANCE && miss() > STANDARD_ERRORS * standardError;
        }
    }

    private BandVerdict() {}

    /** {@code years} has a tally for each lead of each year; {@code subject} is such as "the sum". */
    static Verdict of(String subject, List<List<Tally>> years, List<String> notes) {
        List<Coverage> leads = IntStream.range(0, years.get(0).size())
                .mapToObj(lead ->
                        Coverage.of(years.stream().map(year -> year.get(lead)).toList()))
                .filter(lead -> lead.years() > 0)
                .toList();
        if (leads.isEmpty()) {
            return new Verdict(Status.UNSURE, "For " + subject + " no inflow could be judged.", notes);
        }
        int judgedYears = leads.get(0).years();
        boolean holds = judgedYears >= FEWEST_YEARS && leads.stream().allMatch(lead -> lead.miss() <= TOLERANCE);
        Status status = leads.stream()
                .filter(Coverage::fails)
                .max(Comparator.comparingDouble(Coverage::miss))
                .map(worst -> worst.share() < CLAIM ? Status.NARROW : Status.WIDE)
                .orElse(holds ? Status.HOLD : Status.UNSURE);
        String outcome =
                switch (status) {
                    case HOLD -> "the bands hold";
                    case NARROW -> "the bands are too narrow";
                    case WIDE -> "the bands are too wide";
                    case UNSURE -> Text.count(judgedYears, "year") + " cannot show whether the bands hold";
                };
        return new Verdict(
                status,
                "For " + subject + " " + outcome + ": the " + BAND + "% band held " + range(leads)
                        + " of what followed.",
                notes);
    }

    private static String range(List<Coverage> leads) {
        DoubleSummaryStatistics shares =
                leads.stream().mapToDouble(Coverage::share).summaryStatistics();
        String least = String.format(Locale.ROOT, "%.1f", 100 * shares.getMin());
        String most = String.format(Locale.ROOT, "%.1f", 100 * shares.getMax());
        return (least.equals(most) ? "" : least + " to ") + most + "%";
    }
}
