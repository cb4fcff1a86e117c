package org.afluente.internal.embedded;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * Everything that the registry knows, as it is stored in JSON. Changes are made on a copy, so readers need no lock.
 *
 * @param schemas by id, from 1; never removed, so that records stay readable after their subject is deleted
 * @param levels by subject, the global one under the empty name
 */
record RegistryState(List<StoredSchema> schemas, List<Version> versions, Map<String, Compatibility> levels) {
    static final String GLOBAL = "";
    static final RegistryState EMPTY = new RegistryState(List.of(), List.of(), Map.of());

    record Reference(String name, String subject, int version) {}

    record StoredSchema(int id, String guid, String schema, List<Reference> references) {}

    record Version(String subject, int version, int id, boolean deleted) {}

    RegistryState copy() {
        return new RegistryState(new ArrayList<>(schemas), new ArrayList<>(versions), new TreeMap<>(levels));
    }

    StoredSchema schema(int id) {
        if (id < 1 || id > schemas.size()) {
            throw new RegistryError(RegistryError.NO_SCHEMA, "Schema " + id + " not found");
        }
        return schemas.get(id - 1);
    }

    StoredSchema schemaByGuid(String guid) {
        return schemas.stream()
                .filter(entry -> entry.guid().equalsIgnoreCase(guid))
                .findFirst()
                .orElseThrow(() -> new RegistryError(RegistryError.NO_SCHEMA, "Schema " + guid + " not found"));
    }

    Stream<Version> all(boolean withDeleted) {
        return versions.stream().filter(version -> withDeleted || !version.deleted());
    }

    /** Oldest first; empty for an unknown subject. */
    List<Version> history(String subject, boolean withDeleted) {
        return all(withDeleted)
                .filter(version -> version.subject().equals(subject))
                .toList();
    }

    List<Version> subject(String subject, boolean withDeleted) {
        List<Version> history = history(subject, withDeleted);
        if (history.isEmpty()) {
            throw new RegistryError(RegistryError.NO_SUBJECT, "Subject '" + subject + "' not found");
        }
        return history;
    }

    /** {@code number} is a positive integer, or "latest" or -1 for the newest. */
    Version version(String subject, String number, boolean withDeleted) {
        boolean latest = number.equals("latest") || number.equals("-1");
        if (!latest && !number.matches("[1-9][0-9]{0,8}")) {
            throw new RegistryError(RegistryError.INVALID_VERSION, "A version is a positive integer or 'latest'");
        }
        return subject(subject, withDeleted).stream()
                .filter(version -> latest || version.version() == Integer.parseInt(number))
                .reduce((older, newer) -> newer)
                .orElseThrow(() -> new RegistryError(RegistryError.NO_VERSION, "Version " + number + " not found"));
    }

    Compatibility level(String subject) {
        return levels.getOrDefault(subject, levels.getOrDefault(GLOBAL, Compatibility.BACKWARD));
    }

    /** Ids of the schemas in use that refer to this version. */
    List<Integer> referrers(Version target) {
        return all(false)
                .map(Version::id)
                .distinct()
                .filter(id -> schema(id).references().stream()
                        .anyMatch(reference -> reference.subject().equals(target.subject())
                                && reference.version() == target.version()))
                .toList();
    }
}
