package org.afluente.internal.tables.json;

import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/**
 * The keys that a file's readers know at one place in it, and below. All entries of a list share one place, so its size
 * does not grow with the file's.
 */
final class KnownKeys {
    private final Map<String, KnownKeys> members = new TreeMap<>();

    /** Whether a reader asked for the key that leads here. */
    boolean asked;

    /** Whether the key that leads here needs no reader, and neither does anything below it. */
    boolean passedOver;

    KnownKeys member(String key) {
        return members.computeIfAbsent(key, absent -> new KnownKeys());
    }

    Set<String> names(Predicate<KnownKeys> which) {
        return members.entrySet().stream()
                .filter(member -> which.test(member.getValue()))
                .map(Map.Entry::getKey)
                .collect(Collectors.toCollection(TreeSet::new));
    }

    boolean isKnown() {
        return asked || passedOver;
    }
}
