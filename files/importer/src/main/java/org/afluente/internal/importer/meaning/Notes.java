package org.afluente.internal.importer.meaning;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.afluente.internal.model.Finding;

/** What {@code init} tells its user, gathered on the way. */
public final class Notes {
    private static final int MOST_NAMED = 5;

    public final Set<String> found = new LinkedHashSet<>();
    public final Set<String> assumed = new LinkedHashSet<>();
    public final Set<Finding> warnings = new LinkedHashSet<>();

    public void warn(String code, String message) {
        warnings.add(new Finding(code, message));
    }

    public static String some(List<String> names) {
        String rest = names.size() > MOST_NAMED ? " and " + (names.size() - MOST_NAMED) + " more" : "";
        return String.join(", ", Lists.first(names, MOST_NAMED)) + rest;
    }
}
