package org.afluente.internal.importer.meaning;

import java.time.LocalDate;
import java.util.Optional;
import org.afluente.internal.model.InputException;
import org.afluente.internal.tables.text.TypedText;

/**
 * The unit of a record's numbers: a volume in some time.
 *
 * @param label as it was written
 * @param cubicMetres NaN where the unit is not one of water, as for energy or depth
 * @param seconds or {@link #A_PERIOD} or {@link #A_MONTH}, whose length depends on the date
 * @param usual whether it is converted without {@code --unit}
 */
public record FlowUnit(String label, double cubicMetres, int seconds, boolean usual) {
    static final int A_PERIOD = 0;
    static final int A_MONTH = -1;
    static final int A_DAY = 86_400;

    public static final FlowUnit M3S = new FlowUnit("m3/s", 1, 1, true);
    public static final FlowUnit KEEP = new FlowUnit("keep", 1, 1, true);
    public static final String CHOICES = "m3/s, cfs, l/s, ML/d, acre-feet or hm3";

    /** The value of {@code --unit}. */
    public static FlowUnit ofFlag(String text) {
        if (text.strip().equalsIgnoreCase(KEEP.label)) {
            return KEEP;
        }
        String problem = TypedText.quote(text) + " is not a unit that can be converted to m3/s";
        String fix = "Give " + CHOICES + ", or keep to leave the numbers as they are.";
        Optional<FlowUnit> unit = UnitText.exact(text).filter(FlowUnit::isWater);
        return unit.orElseThrow(() -> new InputException("--unit", problem, fix));
    }

    static FlowUnit unknown(String label) {
        return new FlowUnit(label, Double.NaN, A_PERIOD, false);
    }

    public FlowUnit unusual() {
        return new FlowUnit(label, cubicMetres, seconds, false);
    }

    public boolean isWater() {
        return !Double.isNaN(cubicMetres);
    }

    public boolean isVolumeOfAPeriod() {
        return seconds == A_PERIOD;
    }

    public boolean sameAs(FlowUnit other) {
        boolean same = cubicMetres == other.cubicMetres && seconds == other.seconds;
        return isWater() ? same : label.equalsIgnoreCase(other.label);
    }

    /** {@code days} is the length of the period that the value stands for, from the epoch day {@code start}. */
    public double toM3s(double value, int start, int days) {
        int ofDate = seconds == A_MONTH ? LocalDate.ofEpochDay(start).lengthOfMonth() : days;
        return value * cubicMetres / (seconds > 0 ? seconds : (double) ofDate * A_DAY);
    }
}
