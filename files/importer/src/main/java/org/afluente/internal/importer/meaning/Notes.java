package org.afluente.internal.importer.meaning;

import java.util.LinkedHashSet;
import java.util.Set;
import org.afluente.internal.model.Finding;

/** What {@code init} tells its user, gathered on the way. */
public final class Notes {
    public final Set<String> found = new LinkedHashSet<>();
    public final Set<String> assumed = new LinkedHashSet<>();
    public final Set<Finding> warnings = new LinkedHashSet<>();

    /** Adds nothing where there is nothing to name. */
    public static void name(Set<String> sentences, String heading, String names) {
        if (!names.isEmpty()) {
            sentences.add(heading + ": " + names + ".");
        }
    }

    public void warn(String code, String message) {
        warnings.add(new Finding(code, message));
    }
}
