package org.afluente.internal.tables.table;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.BitSet;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import org.afluente.internal.tables.text.DateText;
import org.afluente.internal.tables.text.TypedText;
import org.jspecify.annotations.Nullable;

/**
 * Turns one column's timestamps into local time. Where the file names no zone, one value a day is taken for a local
 * midnight, which is stored as the same morning west of Greenwich and as the evening before east of it.
 */
final class ParquetClock {
    static final long DAY = 86_400;
    private static final long HOUR = 3_600;

    /** From UTC+14 to UTC+12 midnight falls at the same hours as from UTC-10 to UTC-12, a day apart. */
    private static final long FIRST_AMBIGUOUS = 10 * HOUR;

    private static final long LAST_AMBIGUOUS = 12 * HOUR;

    /** Summer time, and a country's several zones, spread its midnights over fewer hours. */
    private static final int MOST_HOURS_OF_MIDNIGHTS = 5;

    private final @Nullable String zoneName;
    private final @Nullable ZoneId zone;
    private final BitSet hours = new BitSet();
    private final BitSet daysOfMonth = new BitSet();
    private boolean onlyEvesOfMonths = true;

    /** {@code instants} hands over every value of the column, in seconds since 1970, if they are needed. */
    ParquetClock(@Nullable String zoneName, Consumer<LongConsumer> instants) {
        this.zoneName = zoneName;
        zone = zoneName == null ? null : zone(zoneName);
        if (zone == null || isUtc()) {
            instants.accept(this::observe);
        }
    }

    /** For timestamps that are local already. */
    static ParquetClock ofLocalTimes() {
        return new ParquetClock("UTC", unused -> {});
    }

    /** In seconds since local midnight of 1 January 1970. */
    long local(long instant) {
        if (zone != null && isInCalendar(instant) && !holdsConvertedMonths()) {
            return instant
                    + zone.getRules().getOffset(Instant.ofEpochSecond(instant)).getTotalSeconds();
        }
        long time = Math.floorMod(instant, DAY);
        boolean easternMidnight = time > LAST_AMBIGUOUS && time < DAY - 60 && !hasReadingsWithinADay();
        return easternMidnight ? instant - time + DAY : instant;
    }

    /** Why this timestamp's day cannot be told, if so. Values on one day of each month keep their month either way. */
    Optional<String> ambiguity(long instant) {
        long time = Math.floorMod(instant, DAY);
        boolean monthly = daysOfMonth.cardinality() == 1 && daysOfMonth.length() <= 28;
        if (zone != null || time < FIRST_AMBIGUOUS || time > LAST_AMBIGUOUS || monthly || hasReadingsWithinADay()) {
            return Optional.empty();
        }
        return Optional.of(lackOfZone() + ", and " + LocalTime.ofSecondOfDay(time)
                + " UTC may be a time of that day or midnight of the next, as in New Zealand");
    }

    /** What the user should know of how the column was read, where another reading is plausible. */
    Optional<String> doubt() {
        if (hours.isEmpty()) {
            return Optional.empty();
        }
        if (holdsConvertedMonths()) {
            return Optional.of("every value falls after 12:00 UTC on a month's last day, and is taken for local"
                    + " midnight of the next month. If that is wrong, store the column as dates");
        }
        if (zone != null) {
            return onlyEvesOfMonths
                    ? Optional.of("it is read in UTC, as the file says, where every value falls late on a month's"
                            + " last day. If they are local midnights of the next month, store them as dates")
                    : eveningDoubt();
        }
        if (hasReadingsWithinADay()) {
            return Optional.of(lackOfZone() + ", so its days are those of UTC");
        }
        return hours.length() > LAST_AMBIGUOUS / HOUR + 1
                ? Optional.of(lackOfZone() + ", so a time after 12:00 UTC is taken for local midnight of the next day")
                : Optional.empty();
    }

    /** Months that start at midnight east of Greenwich look so once they are converted to UTC. */
    private boolean holdsConvertedMonths() {
        return zone != null && onlyEvesOfMonths && isAfterNoon();
    }

    private Optional<String> eveningDoubt() {
        return isAfterNoon() && !hasReadingsWithinADay()
                ? Optional.of("it is read in UTC, as the file says, where every value falls after 12:00. If they are"
                        + " local midnights of the next day, store them as dates")
                : Optional.empty();
    }

    private boolean isAfterNoon() {
        return hours.nextSetBit(0) > LAST_AMBIGUOUS / HOUR;
    }

    private String lackOfZone() {
        return zoneName == null
                ? "the file names no time zone"
                : "the file's time zone " + TypedText.quote(zoneName) + " is unknown";
    }

    private boolean isUtc() {
        return zone != null && zone.normalized().equals(ZoneOffset.UTC);
    }

    private void observe(long instant) {
        if (isInCalendar(instant)) {
            LocalDate date = LocalDate.ofEpochDay(Math.floorDiv(instant, DAY));
            long time = Math.floorMod(instant, DAY);
            hours.set((int) (time / HOUR));
            daysOfMonth.set(date.getDayOfMonth());
            onlyEvesOfMonths &=
                    date.getDayOfMonth() == date.lengthOfMonth() && time >= FIRST_AMBIGUOUS && time < DAY - 60;
        }
    }

    /** Whether no few consecutive hours of the clock hold all the values. */
    private boolean hasReadingsWithinADay() {
        int longestPause = hours.nextSetBit(0) + 24 - hours.length();
        for (int hour = hours.nextSetBit(0); hour >= 0; hour = hours.nextSetBit(hour + 1)) {
            longestPause = Math.max(longestPause, hours.nextSetBit(hour + 1) - hour - 1);
        }
        return 24 - longestPause > MOST_HOURS_OF_MIDNIGHTS;
    }

    private static boolean isInCalendar(long instant) {
        return instant >= DateText.FIRST_DAY * DAY && instant < (DateText.LAST_DAY + 1) * DAY;
    }

    private static @Nullable ZoneId zone(String name) {
        try {
            return ZoneId.of(name.equals("utc") ? "UTC" : name);
        } catch (DateTimeException unknown) {
            return null;
        }
    }
}
