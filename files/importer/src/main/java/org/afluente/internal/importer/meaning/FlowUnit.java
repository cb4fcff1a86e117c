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
        Optional<FlowUnit> unit = UnitText.exact(text).filter(FlowUnit::isWater);
        return unit.orElseThrow(() -> new InputException(
                "--unit",
                TypedText.quote(text) + " is not a unit that can be converted to m3/s",
                "Give " + CHOICES + ", or keep to leave the numbers as they are."));
    }

    static FlowUnit unknown(String label) {
        return new FlowUnit(label, Double.NaN, A_PERIOD, false);
    }

    public boolean isWater() {
        return !Double.isNaN(cubicMetres);
    }

    public boolean isVolumeOfAPeriod() {
        return seconds == A_PERIOD;
    }

    public boolean sameAs(FlowUnit other) {
        return isWater()
                ? cubicMetres == other.cubicMetres && seconds == other.seconds
                : label.equalsIgnoreCase(other.label);
    }

    /** {@code days} is the length of the period that the value stands for, from the epoch day {@code start}. */
    public double toM3s(double value, int start, int days) {
        double time =
                switch (seconds) {
                    case A_PERIOD -> (double) days * A_DAY;
                    case A_MONTH -> (double) LocalDate.ofEpochDay(start).lengthOfMonth() * A_DAY;
                    default -> seconds;
                };
        return value * cubicMetres / time;
    }
}
