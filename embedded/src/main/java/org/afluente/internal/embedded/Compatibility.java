package org.afluente.internal.embedded;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.apache.avro.Schema;
import org.apache.avro.SchemaCompatibility;

/** What a new version of a subject must be able to read, and be read by. */
enum Compatibility {
    NONE(false, false, false),
    BACKWARD(true, false, false),
    BACKWARD_TRANSITIVE(true, false, true),
    FORWARD(false, true, false),
    FORWARD_TRANSITIVE(false, true, true),
    FULL(true, true, false),
    FULL_TRANSITIVE(true, true, true);

    private final boolean readsOld;
    private final boolean readByOld;
    private final boolean transitive;

    Compatibility(boolean readsOld, boolean readByOld, boolean transitive) {
        this.readsOld = readsOld;
        this.readByOld = readByOld;
        this.transitive = transitive;
    }

    static Compatibility parse(String name) {
        try {
            return valueOf(name.toUpperCase(Locale.ROOT));
        } catch (IllegalArgumentException e) {
            throw new RegistryError(
                    RegistryError.INVALID_LEVEL, "The compatibility level must be one of " + List.of(values()));
        }
    }

    /** The versions, oldest first, that a new one is checked against. */
    <T> List<T> relevant(List<T> versions) {
        return transitive || versions.isEmpty() ? versions : versions.subList(versions.size() - 1, versions.size());
    }

    List<String> violations(Schema candidate, Schema old) {
        List<String> violations = new ArrayList<>();
        if (readsOld) {
            collect("The new schema cannot read the old", candidate, old, violations);
        }
        if (readByOld) {
            collect("The old schema cannot read the new", old, candidate, violations);
        }
        return violations;
    }

    private static void collect(String lead, Schema reader, Schema writer, List<String> violations) {
        SchemaCompatibility.checkReaderWriterCompatibility(reader, writer)
                .getResult()
                .getIncompatibilities()
                .forEach(found -> violations.add(lead + ": " + found.getType() + " at " + found.getLocation() + " ("
                        + found.getMessage() + ")"));
    }
}
