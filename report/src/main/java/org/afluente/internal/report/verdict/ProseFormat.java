package org.afluente.internal.report.verdict;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;
import org.afluente.internal.model.EntityClass;
import org.afluente.internal.model.Text;

/** Formats the numbers and plant names in the verdict's sentences, the same in every locale. */
final class ProseFormat {
    private static final MathContext DIGITS = new MathContext(3);
    private static final double HUGE = 1e12;

    private ProseFormat() {}

    static String number(double value) {
        if (!(Math.abs(value) < HUGE)) {
            return Text.number(value);
        }
        return Math.abs(value) >= 100
                ? String.format(Locale.ROOT, "%,d", Math.round(value))
                : new BigDecimal(value).round(DIGITS).stripTrailingZeros().toPlainString();
    }

    static String decimals(double value) {
        return String.format(Locale.ROOT, "%.2f", value).replace("-0.00", "0.00");
    }

    static String percent(double share) {
        return String.format(Locale.ROOT, share > 0 && share < 0.095 ? "%.1f%%" : "%.0f%%", 100 * share);
    }

    static String name(int id, String name) {
        return name.isBlank() ? EntityClass.INFLOW.describe(id) : name;
    }
}
