package org.afluente.internal.streams.topology;

import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.afluente.internal.model.Text;
import org.afluente.internal.schemas.kafka.ClusterSettings;

/** Passes on a few warnings of each kind in a period, then a count of the rest. Each is one line of plain text. */
public final class BoundedLog {
    private static final int LINES_PER_PERIOD = 5;
    private static final Duration PERIOD = Duration.ofSeconds(10);
    private static final int LINE_LENGTH = 600;
    private static final int REMEMBERED = 1_000;

    private final Consumer<String> lines;
    private final LongSupplier nanoTime;
    private final Map<String, Period> periods = new HashMap<>();
    private final Set<String> said = new HashSet<>();

    private static final class Period {
        final long startNanos;
        long warnings;

        Period(long startNanos) {
            this.startNanos = startNanos;
        }
    }

    public BoundedLog(Consumer<String> lines, LongSupplier nanoTime) {
        this.lines = lines;
        this.nanoTime = nanoTime;
    }

    /** {@code kind} is a plural, and one of a fixed few. The message is built only if it is shown. */
    public synchronized void warn(String kind, Supplier<String> message) {
        Period period = periods.computeIfAbsent(kind, unused -> new Period(nanoTime.getAsLong()));
        if (++period.warnings <= LINES_PER_PERIOD) {
            lines.accept(asLine(message.get()));
        }
    }

    /** For a state that is met again and again. */
    synchronized void warnOnce(String kind, String message) {
        if (said.size() == REMEMBERED) {
            said.clear();
        }
        if (said.add(message)) {
            warn(kind, () -> message);
        }
    }

    /** Ends the periods that are over. Call it every second or more often. */
    public void tick() {
        end(PERIOD);
    }

    /** Ends all periods, so that no count is lost. */
    public void flush() {
        end(Duration.ZERO);
    }

    private synchronized void end(Duration age) {
        long now = nanoTime.getAsLong();
        periods.entrySet().removeIf(entry -> {
            Period period = entry.getValue();
            boolean over = now - period.startNanos >= age.toNanos();
            if (over && period.warnings > LINES_PER_PERIOD) {
                lines.accept("More " + entry.getKey() + ", not shown: " + (period.warnings - LINES_PER_PERIOD) + ".");
            }
            return over;
        });
    }

    public static String asLine(String message) {
        String text = ClusterSettings.withoutUser(message);
        return Text.masked(text.length() > LINE_LENGTH ? text.substring(0, LINE_LENGTH) + "..." : text);
    }
}
