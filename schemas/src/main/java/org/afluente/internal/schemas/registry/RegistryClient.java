package org.afluente.internal.schemas.registry;

import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Supplier;
import org.afluente.internal.model.FailureException;
import org.afluente.internal.model.InputException;
import org.afluente.internal.schemas.avro.BadRecordException;
import org.afluente.internal.schemas.avro.EarlierVersion;
import org.afluente.internal.schemas.avro.UnknownSchemaException;
import org.apache.avro.Schema;
import org.apache.avro.SchemaNormalization;
import org.jspecify.annotations.Nullable;

/** The calls of the Schema Registry's REST protocol that a serde needs. */
public final class RegistryClient {
    private final RegistryHttp http;
    private final Map<String, String> properties;
    private volatile @Nullable GoodId good;

    /** An id that this registry has given or served, with which it can later be shown to work. */
    private record GoodId(int id, String subject, Schema schema) {}

    public RegistryClient(List<String> urls, Map<String, String> properties) {
        http = new RegistryHttp(urls, properties);
        this.properties = properties;
    }

    /** Registers the schema or, where the properties say so, only looks it up. */
    public int idOf(String topic, boolean key, Schema schema) {
        String subject = subject(topic, key, schema)
                .orElseThrow(() -> new InputException(
                        strategyProperty(key),
                        properties.get(strategyProperty(key)) + " is not supported",
                        "Use TopicNameStrategy, RecordNameStrategy or TopicRecordNameStrategy."));
        int id = idOf(subject, schema);
        remember(new GoodId(id, subject, schema));
        return id;
    }

    private int idOf(String subject, Schema schema) {
        String path = "/subjects/" + URLEncoder.encode(subject, StandardCharsets.UTF_8);
        String query = "?normalize=" + flag("normalize.schemas", false);
        String body = HttpTransport.JSON
                .createObjectNode()
                .put("schema", portable(schema))
                .toString();
        if (flag("auto.register.schemas", true)) {
            return id(subject, schema, http.call(path + "/versions" + query, body));
        }
        // Where a schema has several versions in use, only one of them can be the latest.
        if (!flag("use.latest.version", false)
                || (!EarlierVersion.of(schema).isEmpty()
                        && http.call(path + query, body).ok())) {
            return id(subject, schema, http.call(path + query, body));
        }
        RegistryHttp.Reply latest = http.call(path + "/versions/latest", null);
        int id = id(subject, schema, latest);
        Schema registered =
                new Schema.Parser().parse(latest.body().path("schema").asText());
        if (!same(registered, schema)) {
            throw new FailureException(
                    "The latest schema of " + subject + " is not the one that this release writes. Register "
                            + fileOf(schema) + ".avsc and set use.latest.version=false.");
        }
        return id;
    }

    /** The writer's schema of a record on {@code topic} that is to be read as {@code reader}. */
    public Schema schema(int id, String topic, boolean key, Schema reader) {
        String subject = subject(topic, key, reader).orElse(topic + "-" + side(key));
        Schema schema = find("id " + id, () -> byId(id, subject));
        remember(new GoodId(id, subject, schema));
        return schema;
    }

    public Schema schema(UUID guid) {
        return find("GUID " + guid, () -> http.call("/schemas/guids/" + guid, null));
    }

    /** Throws why, unless the registry still serves an id that is known to be good. Does nothing if none is known. */
    public void requireWorking() {
        GoodId known = good;
        if (known == null) {
            return;
        }
        try {
            if (same(parse("id " + known.id(), byId(known.id(), known.subject())), known.schema())) {
                return;
            }
        } catch (BadRecordException e) {
            // The id is gone or names something else, which is no fault of any record.
        }
        throw new FailureException(
                "The schema registry no longer has " + known.schema().getName() + " under id " + known.id()
                        + ". Restore its schemas, or check that its URL still leads to the same registry.");
    }

    private void remember(GoodId id) {
        if (good == null) {
            good = id;
        }
    }

    /** The subject tells a registry with contexts where to look. Copied records may have no subject of their topic. */
    private RegistryHttp.Reply byId(int id, String subject) {
        String path = "/schemas/ids/" + id;
        RegistryHttp.Reply reply =
                http.call(path + "?subject=" + URLEncoder.encode(subject, StandardCharsets.UTF_8), null);
        return reply.status() == 404 ? http.call(path, null) : reply;
    }

    /**
     * Registries refuse an unknown id with 403, 404 or 500, and so do broken ones and their proxies any id. So the record
     * is blamed only if a good id is served before and after a second refusal. Until an id is known to be good, only the
     * registry's own code for a missing schema is believed.
     */
    private Schema find(String name, Supplier<RegistryHttp.Reply> request) {
        for (int attempt = 1; ; attempt++) {
            try {
                return parse(name, request.get());
            } catch (UnknownSchemaException | FailureException | RegistryUnavailableException e) {
                if (good == null || (e instanceof RegistryUnavailableException outage && outage.status() != 500)) {
                    throw e;
                }
                requireWorking();
                if (attempt == 2) {
                    // Twice running, in case a balancer alternates between a sound server and a broken one.
                    requireWorking();
                    throw e instanceof UnknownSchemaException
                            ? e
                            : new UnknownSchemaException("the registry serves other schemas, but none with " + name);
                }
            }
        }
    }

    private static boolean same(Schema one, Schema other) {
        return SchemaNormalization.toParsingForm(one).equals(SchemaNormalization.toParsingForm(other));
    }

    /** The schema as its .avsc file has it: the generator's Java hints would give it another id. */
    public static String portable(Schema schema) {
        return EarlierVersion.load(fileOf(schema)).orElseThrow().toString();
    }

    private static String fileOf(Schema schema) {
        int version = EarlierVersion.of(schema).indexOf(schema) + 1;
        if (version > 0) {
            return "v" + version + "/" + schema.getName();
        }
        String ofGraphs = "graph/" + schema.getName();
        return EarlierVersion.load(ofGraphs).isPresent() ? ofGraphs : schema.getName();
    }

    /** Empty under a naming strategy that is not one of Confluent's three. */
    private Optional<String> subject(String topic, boolean key, Schema schema) {
        String strategy = properties
                .getOrDefault(strategyProperty(key), "TopicNameStrategy")
                .strip();
        return switch (strategy.substring(strategy.lastIndexOf('.') + 1)) {
            case "TopicNameStrategy" -> Optional.of(topic + "-" + side(key));
            case "RecordNameStrategy" -> Optional.of(schema.getFullName());
            case "TopicRecordNameStrategy" -> Optional.of(topic + "-" + schema.getFullName());
            default -> Optional.empty();
        };
    }

    private static String strategyProperty(boolean key) {
        return side(key) + ".subject.name.strategy";
    }

    private static String side(boolean key) {
        return key ? "key" : "value";
    }

    private boolean flag(String name, boolean otherwise) {
        String value =
                properties.getOrDefault(name, Boolean.toString(otherwise)).strip();
        if (!value.equalsIgnoreCase("true") && !value.equalsIgnoreCase("false")) {
            throw new InputException(name, "'" + value + "' is neither true nor false", "Write one of the two.");
        }
        return Boolean.parseBoolean(value);
    }

    private static int id(String subject, Schema schema, RegistryHttp.Reply reply) {
        if (reply.ok() && reply.body().path("id").isInt()) {
            return reply.body().path("id").intValue();
        }
        String fix =
                switch (reply.status()) {
                    case 404 ->
                        "Check its URL; with auto.register.schemas=false, register Afluente's " + fileOf(schema)
                                + ".avsc first.";
                    case 409 -> "Use another --prefix, or delete the subject.";
                    default -> "Check its URL.";
                };
        throw new FailureException(
                "The schema registry gave no id for " + subject + " (" + reply.describe() + "). " + fix);
    }

    private static Schema parse(String name, RegistryHttp.Reply reply) {
        // A 404 without the registry's error code comes from a proxy or a wrong URL, so the record may be valid.
        if (reply.status() == 404 && reply.body().path("error_code").asInt() == 40403) {
            throw new UnknownSchemaException("the registry has no schema with " + name);
        }
        if (!reply.ok() || !reply.body().has("schema")) {
            throw new FailureException(
                    "The schema registry gave no schema for " + name + " (" + reply.describe() + "). Check its URL.");
        }
        String type = reply.body().path("schemaType").asText("AVRO");
        if (!type.equals("AVRO")) {
            throw new BadRecordException("the schema with " + name + " is " + type + ", not Avro");
        }
        try {
            return new Schema.Parser(org.apache.avro.NameValidator.NO_VALIDATION)
                    .setValidateDefaults(false)
                    .parse(reply.body().path("schema").asText());
        } catch (RuntimeException e) {
            throw new BadRecordException(
                    "the schema with " + name + " cannot be parsed on its own: " + e.getMessage(), e);
        }
    }
}
