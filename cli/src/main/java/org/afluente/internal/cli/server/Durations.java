package org.afluente.internal.cli.server;

import java.time.Duration;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.afluente.internal.schemas.kafka.ClusterSettings;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** Reads durations such as 90s, 12h and 7d. */
final class Durations implements ITypeConverter<Duration> {
    private static final Pattern AMOUNT = Pattern.compile("([1-9][0-9]{0,8}) ?(ms|s|m|h|d)");

    @Override
    public Duration convert(String text) {
        Matcher amount = AMOUNT.matcher(text.strip().toLowerCase(Locale.ROOT));
        if (!amount.matches()) {
            throw new TypeConversionException(
                    "'" + text + "' is not a duration. Write a positive whole number and ms, s, m, h or d, as in 7d.");
        }
        long count = Long.parseLong(amount.group(1));
        return switch (amount.group(2)) {
            case "ms" -> Duration.ofMillis(count);
            case "s" -> Duration.ofSeconds(count);
            case "m" -> Duration.ofMinutes(count);
            case "h" -> Duration.ofHours(count);
            default -> Duration.ofDays(count);
        };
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
