package org.afluente.internal.embedded;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import org.afluente.internal.disk.AtomicFiles;
import org.afluente.internal.embedded.RegistryState.Reference;
import org.afluente.internal.embedded.RegistryState.StoredSchema;
import org.afluente.internal.embedded.RegistryState.Version;
import org.afluente.internal.model.FailureException;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;

/** The registry's rules. A change is written to disk before any client can see it. */
final class SchemaStore {
    static final int MAX_VERSIONS = 10_000;
    static final int MAX_STORED_BYTES = 32 << 20;
    static final int MAX_SUBJECT_LENGTH = 1_000;
    private static final ObjectMapper JSON = new ObjectMapper();

    private final Path file;
    private volatile RegistryState state;

    /** A schema as a client sent it. */
    record Candidate(String schema, List<Reference> references) {}

    SchemaStore(Path file) {
        this.file = file;
        try {
            state = Files.exists(file) ? JSON.readValue(file.toFile(), RegistryState.class) : RegistryState.EMPTY;
        } catch (IOException e) {
            throw new FailureException(
                    "Cannot read the schemas in " + file + ". Restore the file, or choose another --data-dir.", e);
        }
    }

    RegistryState state() {
        return state;
    }

    synchronized Version register(String subject, Candidate candidate) {
        requireValid(subject);
        Schema schema = parse(candidate);
        Optional<StoredSchema> known = find(schema, candidate);
        Optional<Version> registered = known.flatMap(entry -> within(state.history(subject, false), entry));
        if (registered.isPresent()) {
            return registered.get();
        }
        List<String> violations = violations(subject, candidate);
        if (!violations.isEmpty()) {
            throw new RegistryError(
                    RegistryError.INCOMPATIBLE,
                    "The schema is incompatible with an earlier one of subject '" + subject + "': " + violations);
        }
        RegistryState next = state.copy();
        StoredSchema entry = known.orElseGet(() -> {
            String text = text(schema, candidate);
            UUID guid = UUID.nameUUIDFromBytes((text + candidate.references()).getBytes(StandardCharsets.UTF_8));
            StoredSchema added =
                    new StoredSchema(next.schemas().size() + 1, guid.toString(), text, candidate.references());
            next.schemas().add(added);
            return added;
        });
        int last = next.history(subject, true).stream()
                .mapToInt(Version::version)
                .max()
                .orElse(0);
        Version version = new Version(subject, last + 1, entry.id(), false);
        next.versions().add(version);
        save(next);
        return version;
    }

    Version lookUp(String subject, Candidate candidate, boolean withDeleted) {
        List<Version> history = state.subject(subject, withDeleted);
        return find(parse(candidate), candidate)
                .flatMap(entry -> within(history, entry))
                .orElseThrow(() -> new RegistryError(RegistryError.NO_SCHEMA, "Schema not found"));
    }

    List<String> violations(String subject, Candidate candidate) {
        return violations(subject, candidate, state.level(subject).relevant(state.history(subject, false)));
    }

    List<String> violations(String subject, Candidate candidate, List<Version> against) {
        Schema schema = parse(candidate);
        return against.stream()
                .map(version -> state.schema(version.id()))
                .map(old -> parse(new Candidate(old.schema(), old.references())))
                .flatMap(old -> state.level(subject).violations(schema, old).stream())
                .toList();
    }

    /** A null level returns the subject to the global one. */
    synchronized void setLevel(String subject, @Nullable Compatibility level) {
        if (!subject.equals(RegistryState.GLOBAL)) {
            requireValid(subject);
        }
        RegistryState next = state.copy();
        next.levels().compute(subject, (name, old) -> level);
        save(next);
    }

    synchronized List<Integer> deleteSubject(String subject, boolean permanent) {
        List<Version> versions = state.subject(subject, permanent);
        delete(versions, permanent, RegistryError.SUBJECT_NOT_DELETED);
        return versions.stream().map(Version::version).toList();
    }

    synchronized int deleteVersion(String subject, String number, boolean permanent) {
        Version version = state.version(subject, number, permanent);
        delete(List.of(version), permanent, RegistryError.VERSION_NOT_DELETED);
        return version.version();
    }

    private void delete(List<Version> versions, boolean permanent, int notYetDeleted) {
        RegistryState next = state.copy();
        for (Version version : versions) {
            if (permanent && !version.deleted()) {
                throw new RegistryError(notYetDeleted, "Delete it without permanent=true first");
            }
            if (!state.referrers(version).isEmpty()) {
                throw new RegistryError(RegistryError.STILL_REFERENCED, "Another schema refers to it");
            }
            int index = next.versions().indexOf(version);
            if (permanent) {
                next.versions().remove(index);
            } else {
                next.versions().set(index, new Version(version.subject(), version.version(), version.id(), true));
            }
        }
        save(next);
    }

    private static void requireValid(String subject) {
        if (subject.isEmpty()
                || subject.length() > MAX_SUBJECT_LENGTH
                || subject.chars().anyMatch(Character::isISOControl)) {
            throw new RegistryError(
                    RegistryError.INVALID_SUBJECT,
                    "A subject has 1 to " + MAX_SUBJECT_LENGTH + " printable characters");
        }
    }

    private static Optional<Version> within(List<Version> history, StoredSchema entry) {
        return history.stream().filter(version -> version.id() == entry.id()).reduce((older, newer) -> newer);
    }

    private Optional<StoredSchema> find(Schema schema, Candidate candidate) {
        String text = text(schema, candidate);
        return state.schemas().stream()
                .filter(entry ->
                        entry.schema().equals(text) && entry.references().equals(candidate.references()))
                .findFirst();
    }

    /** Avro's own rendering ignores spacing and key order, but would spell out the types that are referred to. */
    private static String text(Schema schema, Candidate candidate) {
        return candidate.references().isEmpty() ? schema.toString() : candidate.schema();
    }

    private Schema parse(Candidate candidate) {
        try {
            return parse(candidate, new Schema.Parser(), new HashSet<>());
        } catch (RuntimeException | StackOverflowError e) {
            String cause = String.valueOf(e.getMessage());
            throw new RegistryError(
                    RegistryError.INVALID_SCHEMA,
                    "Invalid schema: " + cause.substring(0, Math.min(cause.length(), 300)));
        }
    }

    private Schema parse(Candidate candidate, Schema.Parser parser, Set<Integer> parsed) {
        for (Reference reference : candidate.references()) {
            Version version = state.version(reference.subject(), Integer.toString(reference.version()), true);
            StoredSchema entry = state.schema(version.id());
            if (parsed.add(entry.id())) {
                parse(new Candidate(entry.schema(), entry.references()), parser, parsed);
            }
        }
        return parser.parse(candidate.schema());
    }

    private void save(RegistryState next) {
        try {
            byte[] bytes = JSON.writeValueAsBytes(next);
            if (next.versions().size() > MAX_VERSIONS || bytes.length > MAX_STORED_BYTES) {
                throw new RegistryError(
                        RegistryError.NOT_PERMITTED,
                        "The embedded registry holds at most " + MAX_VERSIONS + " versions in "
                                + (MAX_STORED_BYTES >> 20) + " MB");
            }
            AtomicFiles.write(file, bytes);
            state = next;
        } catch (IOException e) {
            throw new RegistryError(RegistryError.STORE_FAILED, "Cannot write " + file + ": " + e.getMessage());
        }
    }
}
