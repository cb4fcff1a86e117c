package org.afluente.internal.schemas.codec;

import java.util.HashMap;
import java.util.Map;
import java.util.ServiceConfigurationError;
import java.util.function.Consumer;
import org.afluente.internal.model.FailureException;
import org.afluente.internal.model.InputException;
import org.afluente.internal.schemas.kafka.ClusterSettings;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.common.serialization.Deserializer;
import org.apache.kafka.common.serialization.Serializer;
import org.jspecify.annotations.Nullable;

/** Makes the serializers and deserializers that the properties name for keys, or for values. */
record SerdePlugins(ClusterSettings settings, boolean key) {
    @SuppressWarnings("unchecked") // Kafka's serializers are chosen by name, so their type cannot be checked.
    @Nullable
    Serializer<Object> newSerializer() {
        return load("serializer", Serializer.class, made -> made.configure(config(), key));
    }

    @SuppressWarnings("unchecked") // As above.
    @Nullable
    Deserializer<?> newDeserializer() {
        return load("deserializer", Deserializer.class, made -> made.configure(config(), key));
    }

    /** Jars that do not fit together fail when a class is first used, which may be long after the start. */
    static FailureException doesNotLink(Throwable error) {
        String cause = String.valueOf(error instanceof ExceptionInInitializerError ? error.getCause() : error);
        return new FailureException(
                "The plugged-in serde cannot be loaded (" + cause.replaceAll("\\s+", " ")
                        + "). Put all its jars in AFLUENTE_CLASSPATH, in a version made for Kafka's clients 4.1 or later.",
                error);
    }

    private Map<String, Object> config() {
        Map<String, Object> config =
                new HashMap<>(Map.of("specific.avro.reader", "true", "avro.remove.java.properties", "true"));
        config.putAll(settings.properties());
        config.put("schema.registry.url", String.join(",", settings.registryUrls()));
        return config;
    }

    /** Null where none is named. */
    private <S> @Nullable S load(String role, Class<S> kind, Consumer<S> configure) {
        String property = (key ? "key." : "value.") + role;
        String name = settings.properties().get(property);
        if (name == null) {
            return null;
        }
        try {
            S made = instantiate(property, name, kind);
            configure.accept(made);
            return made;
        } catch (LinkageError | ServiceConfigurationError e) {
            throw doesNotLink(e);
        }
    }

    private static <S> S instantiate(String property, String name, Class<S> kind) {
        try {
            Class<?> named = (Class<?>) ConfigDef.parseType(property, name.strip(), ConfigDef.Type.CLASS);
            return named.asSubclass(kind).getConstructor().newInstance();
        } catch (ConfigException e) {
            throw new InputException(
                    property,
                    "the class " + name + " is not on the class path",
                    "Add its jar, or remove the property.");
        } catch (ClassCastException | ReflectiveOperationException e) {
            if (e.getCause() instanceof LinkageError inConstructor) {
                throw inConstructor;
            }
            throw new InputException(
                    property,
                    name + " is not a " + kind.getSimpleName() + " with a public constructor",
                    "Name one that is, or remove the property.");
        }
    }
}
