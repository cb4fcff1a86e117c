package org.afluente.internal.schemas.registry;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.afluente.avro.ModelValue;
import org.afluente.avro.RunKey;
import org.afluente.internal.model.FailureException;
import org.afluente.internal.model.InputException;
import org.afluente.internal.schemas.avro.BadRecordException;
import org.afluente.internal.schemas.avro.FirstModelValue;
import org.apache.avro.Schema;
import org.apache.avro.SchemaNormalization;

/** The calls of the Schema Registry's REST protocol that a serde needs. */
public final class RegistryClient {
    private final RegistryHttp http;
    private final Map<String, String> properties;

    public RegistryClient(List<String> urls, Map<String, String> properties) {
        http = new RegistryHttp(urls, properties);
        this.properties = properties;
    }

    /** Registers the schema or, where the properties say so, only looks it up. */
    public int idOf(String topic, boolean key, Schema schema) {
        String subject = subject(topic, key, schema);
        String path = "/subjects/" + URLEncoder.encode(subject, StandardCharsets.UTF_8);
        String query = "?normalize=" + flag("normalize.schemas", false);
        String body = HttpTransport.JSON
                .createObjectNode()
                .put("schema", portable(schema))
                .toString();
        if (flag("auto.register.schemas", true)) {
            return id(subject, http.call(path + "/versions" + query, body));
        }
        // A model is written in one of two versions, and only one of them can be the latest.
        if (!flag("use.latest.version", false)
                || (isModel(schema) && http.call(path + query, body).ok())) {
            return id(subject, http.call(path + query, body));
        }
        RegistryHttp.Reply latest = http.call(path + "/versions/latest", null);
        int id = id(subject, latest);
        Schema registered =
                new Schema.Parser().parse(latest.body().path("schema").asText());
        if (!SchemaNormalization.toParsingForm(registered).equals(SchemaNormalization.toParsingForm(schema))) {
            throw new FailureException(
                    "The latest schema of " + subject + " is not the one that this release writes. Register "
                            + schema.getName() + ".avsc and set use.latest.version=false.");
        }
        return id;
    }

    public Schema schema(int id) {
        return parse("id " + id, http.call("/schemas/ids/" + id, null));
    }

    public Schema schema(UUID guid) {
        return parse("GUID " + guid, http.call("/schemas/guids/" + guid, null));
    }

    /** The schema as its .avsc file has it: the generator's Java hints would give it another id. */
    public static String portable(Schema schema) {
        if (isModel(schema) && schema.equals(FirstModelValue.SCHEMA)) {
            return FirstModelValue.SCHEMA.toString();
        }
        try (InputStream file = RunKey.class.getResourceAsStream(schema.getName() + ".avsc")) {
            return new Schema.Parser().parse(file).toString();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static boolean isModel(Schema schema) {
        return schema.getName().equals(ModelValue.class.getSimpleName());
    }

    private String subject(String topic, boolean key, Schema schema) {
        String side = key ? "key" : "value";
        String strategy = properties
                .getOrDefault(side + ".subject.name.strategy", "TopicNameStrategy")
                .strip();
        return switch (strategy.substring(strategy.lastIndexOf('.') + 1)) {
            case "TopicNameStrategy" -> topic + "-" + side;
            case "RecordNameStrategy" -> schema.getFullName();
            case "TopicRecordNameStrategy" -> topic + "-" + schema.getFullName();
            default ->
                throw new InputException(
                        side + ".subject.name.strategy",
                        strategy + " is not supported",
                        "Use TopicNameStrategy, RecordNameStrategy or TopicRecordNameStrategy.");
        };
    }

    private boolean flag(String name, boolean otherwise) {
        String value =
                properties.getOrDefault(name, Boolean.toString(otherwise)).strip();
        if (!value.equalsIgnoreCase("true") && !value.equalsIgnoreCase("false")) {
            throw new InputException(name, "'" + value + "' is neither true nor false", "Write one of the two.");
        }
        return Boolean.parseBoolean(value);
    }

    private static int id(String subject, RegistryHttp.Reply reply) {
        if (reply.ok() && reply.body().path("id").isInt()) {
            return reply.body().path("id").intValue();
        }
        String fix =
                switch (reply.status()) {
                    case 404 ->
                        "Check its URL; with auto.register.schemas=false, register Afluente's .avsc files first.";
                    case 409 -> "Use another --prefix, or delete the subject.";
                    default -> "Check its URL.";
                };
        throw new FailureException(
                "The schema registry gave no id for " + subject + " (" + reply.describe() + "). " + fix);
    }

    private static Schema parse(String name, RegistryHttp.Reply reply) {
        // A 404 without the registry's error code comes from a proxy or a wrong URL, so the record may be valid.
        if (reply.status() == 404 && reply.body().path("error_code").asInt() == 40403) {
            throw new BadRecordException("the registry has no schema with " + name);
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
