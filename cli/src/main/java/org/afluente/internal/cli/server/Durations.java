package org.afluente.internal.cli.server;

import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.afluente.internal.schemas.kafka.ClusterSettings;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** Reads durations such as 90s, 12h and 7d. */
final class Durations implements ITypeConverter<Duration> {
    private static final Pattern AMOUNT = Pattern.compile("([1-9][0-9]{0,8}) ?(ms|s|m|h|d)");
    private static final Map<String, ChronoUnit> UNITS = Map.of(
            "ms",
            ChronoUnit.MILLIS,
            "s",
            ChronoUnit.SECONDS,
            "m",
            ChronoUnit.MINUTES,
            "h",
            ChronoUnit.HOURS,
            "d",
            ChronoUnit.DAYS);

    @Override
    public Duration convert(String text) {
        Matcher amount = AMOUNT.matcher(text.strip().toLowerCase(Locale.ROOT));
        if (!amount.matches()) {
            throw new TypeConversionException(
                    "'" + text + "' is not a duration. Write a positive whole number and ms, s, m, h or d, as in 7d.");
        }
        return Duration.of(Long.parseLong(amount.group(1)), UNITS.get(amount.group(2)));
    }

    /** Milliseconds, as Kafka counts retention. */
    static final class Retention implements ITypeConverter<Long> {
        @Override
        public Long convert(String text) {
            return text.equals("forever") || text.equals("-1")
                    ? ClusterSettings.FOR_EVER
                    : new Durations().convert(text).toMillis();
        }
    }
}
