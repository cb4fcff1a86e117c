package org.afluente.internal.embedded;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.util.RawValue;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.afluente.internal.embedded.RegistryState.Reference;
import org.afluente.internal.embedded.RegistryState.StoredSchema;
import org.afluente.internal.embedded.RegistryState.Version;
import org.afluente.internal.embedded.SchemaStore.Candidate;

/** The part of Confluent's REST protocol that serializers and browsing tools use. Replies are written as JSON. */
final class RegistryRoutes {
    private static final String AVRO = "AVRO";
    private static final String DEFAULT_CONTEXT = ".";

    private final SchemaStore store;
    private final List<Route> routes = new ArrayList<>();

    record Request(String method, List<String> path, Map<String, String> query, JsonNode body) {
        boolean flag(String name) {
            return Boolean.parseBoolean(query.get(name));
        }

        String at(int segment) {
            return path.get(segment);
        }

        boolean withDeleted() {
            return flag("deleted");
        }

        boolean permanent() {
            return flag("permanent");
        }

        String configSubject() {
            return path.size() > 1 ? at(1) : RegistryState.GLOBAL;
        }
    }

    private record Route(String method, List<String> pattern, Function<Request, Object> handler) {
        boolean covers(List<String> path) {
            return path.size() == pattern.size()
                    && IntStream.range(0, path.size())
                            .allMatch(i ->
                                    pattern.get(i).equals("*") || pattern.get(i).equals(path.get(i)));
        }
    }

    RegistryRoutes(SchemaStore store) {
        this.store = store;
        add("GET", "", r -> Map.of());
        add("GET", "mode", r -> Map.of("mode", "READWRITE"));
        add("GET", "associations/resources/*/*", r -> List.of());
        add("GET", "contexts", r -> List.of(DEFAULT_CONTEXT));
        add("GET", "schemas", this::schemas);
        add("GET", "schemas/types", r -> List.of(AVRO));
        add("GET", "schemas/ids/*", r -> describe(byId(r)));
        add(
                "GET",
                "schemas/ids/*/versions",
                r -> uses(r).map(RegistryRoutes::name).toList());
        add("GET", "schemas/ids/*/schema", r -> text(byId(r)));
        add("GET", "schemas/ids/*/subjects", r -> subjects(uses(r)));
        add("GET", "schemas/guids/*", r -> describe(store.state().schemaByGuid(r.at(2))));
        add("GET", "subjects", r -> page(r, subjects(withPrefix(r)).stream()));
        add("POST", "subjects/*", r -> describe(store.lookUp(r.at(1), candidate(r), r.withDeleted())));
        add("DELETE", "subjects/*", r -> store.deleteSubject(r.at(1), r.permanent()));
        add("GET", "subjects/*/versions", this::versionNumbers);
        add("POST", "subjects/*/versions", r -> describe(store.register(r.at(1), candidate(r))));
        add("GET", "subjects/*/versions/*", r -> describe(version(r)));
        add(
                "GET",
                "subjects/*/versions/*/schema",
                r -> text(store.state().schema(version(r).id())));
        add("GET", "subjects/*/versions/*/referencedby", r -> store.state().referrers(version(r)));
        add("DELETE", "subjects/*/versions/*", r -> store.deleteVersion(r.at(1), r.at(3), r.permanent()));
        add("POST", "compatibility/subjects/*/versions", r -> verdict(store.violations(r.at(2), candidate(r))));
        add("POST", "compatibility/subjects/*/versions/*", this::checkAgainstVersion);
        for (String path : List.of("config", "config/*")) {
            add("GET", path, this::level);
            add("PUT", path, this::setLevel);
            add("DELETE", path, this::resetLevel);
        }
    }

    private void add(String method, String path, Function<Request, Object> handler) {
        routes.add(new Route(method, path.isEmpty() ? List.of() : List.of(path.split("/")), handler));
    }

    Object answer(Request request) {
        List<Route> onPath =
                routes.stream().filter(route -> route.covers(request.path())).toList();
        return onPath.stream()
                .filter(route -> route.method().equals(request.method()))
                .findFirst()
                .orElseThrow(() -> onPath.isEmpty()
                        ? new RegistryError(404, "Not found")
                        : new RegistryError(405, "Method not allowed"))
                .handler()
                .apply(request);
    }

    private StoredSchema byId(Request request) {
        if (!request.at(2).matches("[0-9]{1,9}")) {
            throw new RegistryError(RegistryError.NO_SCHEMA, "Schema not found");
        }
        return store.state().schema(Integer.parseInt(request.at(2)));
    }

    private Stream<Version> uses(Request request) {
        int id = byId(request).id();
        return store.state().all(request.withDeleted()).filter(version -> version.id() == id);
    }

    private Stream<Version> withPrefix(Request request) {
        // A prefix may start by naming all contexts, or the default one, which is the only one here.
        String prefix = request.query().getOrDefault("subjectPrefix", "").replaceFirst("^:[*.]:", "");
        return store.state()
                .all(request.withDeleted())
                .filter(version -> version.subject().startsWith(prefix));
    }

    private Object schemas(Request request) {
        List<Version> versions = withPrefix(request)
                .sorted(Comparator.comparing(Version::subject).thenComparingInt(Version::version))
                .toList();
        Map<String, Version> latest = new TreeMap<>();
        versions.forEach(version -> latest.put(version.subject(), version));
        return page(
                request,
                (request.flag("latestOnly") ? latest.values() : versions)
                        .stream().map(this::describe));
    }

    /** A negative limit, or none, means all. */
    private static List<?> page(Request request, Stream<?> items) {
        long offset = number(request, "offset");
        long limit = number(request, "limit");
        return items.skip(Math.max(0, offset))
                .limit(limit < 0 ? Long.MAX_VALUE : limit)
                .toList();
    }

    private static long number(Request request, String name) {
        try {
            return Long.parseLong(request.query().getOrDefault(name, "-1"));
        } catch (NumberFormatException e) {
            throw new RegistryError(400, "'" + name + "' must be a whole number");
        }
    }

    /** The schema as the whole reply, not as a string inside one. */
    private static Object text(StoredSchema entry) {
        return new RawValue(entry.schema());
    }

    private static List<String> subjects(Stream<Version> versions) {
        return versions.map(Version::subject).distinct().sorted().toList();
    }

    private List<Integer> versionNumbers(Request request) {
        return store.state().subject(request.at(1), request.withDeleted()).stream()
                .map(Version::version)
                .toList();
    }

    private Version version(Request request) {
        return store.state().version(request.at(1), request.at(3), request.withDeleted());
    }

    private Object checkAgainstVersion(Request request) {
        String subject = request.at(2);
        boolean first = request.at(4).equals("latest")
                && store.state().history(subject, false).isEmpty();
        List<Version> against = first ? List.of() : List.of(store.state().version(subject, request.at(4), false));
        return verdict(store.violations(subject, candidate(request), against));
    }

    private static Object verdict(List<String> violations) {
        return Map.of("is_compatible", violations.isEmpty(), "messages", violations);
    }

    private Object level(Request request) {
        String subject = request.configSubject();
        boolean inherits = subject.equals(RegistryState.GLOBAL) || request.flag("defaultToGlobal");
        if (!inherits && !store.state().levels().containsKey(subject)) {
            throw new RegistryError(
                    RegistryError.NO_SUBJECT_LEVEL, "Subject '" + subject + "' has no level of its own");
        }
        return Map.of("compatibilityLevel", store.state().level(subject));
    }

    private Object setLevel(Request request) {
        Compatibility level =
                Compatibility.parse(request.body().path("compatibility").asText());
        store.setLevel(request.configSubject(), level);
        return Map.of("compatibility", level);
    }

    private Object resetLevel(Request request) {
        Object previous = level(request);
        store.setLevel(request.configSubject(), null);
        return previous;
    }

    private static Candidate candidate(Request request) {
        JsonNode body = request.body();
        if (!body.path("schema").isTextual()) {
            throw new RegistryError(RegistryError.INVALID_SCHEMA, "'schema' must be a string");
        }
        if (body.hasNonNull("schemaType") && !body.path("schemaType").asText().equals(AVRO)) {
            throw new RegistryError(RegistryError.INVALID_SCHEMA, "The embedded registry holds Avro schemas only");
        }
        List<Reference> references = new ArrayList<>();
        for (JsonNode reference : body.path("references")) {
            references.add(new Reference(
                    reference.path("name").asText(),
                    reference.path("subject").asText(),
                    reference.path("version").asInt()));
        }
        return new Candidate(body.path("schema").asText(), references);
    }

    private static Map<String, Object> name(Version version) {
        return Map.of("subject", version.subject(), "version", version.version());
    }

    private Map<String, Object> describe(Version version) {
        Map<String, Object> reply = describe(store.state().schema(version.id()));
        reply.putAll(name(version));
        return reply;
    }

    private static Map<String, Object> describe(StoredSchema entry) {
        Map<String, Object> reply = new TreeMap<>(
                Map.of("id", entry.id(), "guid", entry.guid(), "schemaType", AVRO, "schema", entry.schema()));
        if (!entry.references().isEmpty()) {
            reply.put("references", entry.references());
        }
        return reply;
    }
}
