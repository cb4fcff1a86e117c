package org.afluente.internal.benchmarks;

/** Prints results. A figure is a median, and the indented line below it gives the lowest and the highest round. */
final class Lines {
    private Lines() {}

    static void ratio(String work, Rounds ours, Rounds beside, String unit, String target) {
        ratio(work, ours.median(), beside.median(), unit, target);
        Rounds ratios = ours.with(beside, (one, other) -> one / other);
        System.out.printf(
                "    %d rounds: %s, beside %s; ratios %s%n",
                ours.values().length, range(ours), range(beside), range(ratios));
    }

    /** Of two figures that were measured once. */
    static void ratio(String work, double ours, double beside, String unit, String target) {
        String number = Math.min(ours, beside) >= 100 ? "%,.0f" : "%.2f";
        String result = String.format(number + " / " + number + " %s = %s", ours, beside, unit, number(ours / beside));
        line(work, result, target);
    }

    static void figure(String work, Rounds rounds, String unit, String target) {
        line(work, number(rounds.median()) + " " + unit, target);
        spread(rounds);
    }

    static void spread(Rounds rounds) {
        System.out.printf("    %d rounds: %s%n", rounds.values().length, range(rounds));
    }

    static void line(String work, String result, String target) {
        System.out.printf("%-52s %-46s %s%n", work, result, target.isEmpty() ? "" : "target " + target);
    }

    private static String range(Rounds rounds) {
        return number(rounds.quantile(0)) + " to " + number(rounds.quantile(1));
    }

    private static String number(double value) {
        return String.format(value >= 100 ? "%,.0f" : value >= 0.1 ? "%.2f" : "%.3f", value);
    }
}
