package org.afluente.internal.importer;

import java.util.ArrayList;
import java.util.List;

/** What {@code init} tells its user, gathered on the way. */
final class Notes {
    private static final int MOST_NAMED = 5;

    final List<String> found = new ArrayList<>();
    final List<String> assumed = new ArrayList<>();

    static String some(List<String> names) {
        return String.join(", ", names.subList(0, Math.min(MOST_NAMED, names.size())))
                + (names.size() > MOST_NAMED ? " and " + (names.size() - MOST_NAMED) + " more" : "");
    }
}
