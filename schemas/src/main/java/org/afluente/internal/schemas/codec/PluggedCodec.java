package org.afluente.internal.schemas.codec;

import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;
import org.afluente.internal.model.FailureException;
import org.afluente.internal.model.InputException;
import org.afluente.internal.schemas.avro.AvroBinary;
import org.afluente.internal.schemas.avro.BadRecordException;
import org.afluente.internal.schemas.avro.FirstModelValue;
import org.afluente.internal.schemas.kafka.ClusterSettings;
import org.afluente.internal.schemas.kafka.KafkaErrors;
import org.afluente.internal.schemas.registry.RegistryUnavailableException;
import org.apache.avro.generic.IndexedRecord;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.common.errors.AuthenticationException;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.serialization.Deserializer;
import org.apache.kafka.common.serialization.Serializer;
import org.jspecify.annotations.Nullable;

/** The user's own serializer or deserializer, such as Confluent's, named in the properties. */
record PluggedCodec<T extends SpecificRecord>(
        Codec<T> fallback,
        String topic,
        Class<T> type,
        @Nullable Serializer<Object> serializer,
        @Nullable Deserializer<?> deserializer)
        implements Codec<T> {
    /** {@code own} serves each direction for which the properties name no class. */
    @SuppressWarnings("unchecked") // Kafka's serializers are chosen by name, so their type cannot be checked.
    static <T extends SpecificRecord> Codec<T> orElse(
            Codec<T> own, ClusterSettings settings, String topic, boolean key, Class<T> type) {
        String side = key ? "key." : "value.";
        Serializer<Object> serializer = load(settings, side + "serializer", Serializer.class);
        Deserializer<?> deserializer = load(settings, side + "deserializer", Deserializer.class);
        if (serializer == null && deserializer == null) {
            return own;
        }
        Map<String, Object> config =
                new HashMap<>(Map.of("specific.avro.reader", "true", "avro.remove.java.properties", "true"));
        config.putAll(settings.properties());
        config.put("schema.registry.url", String.join(",", settings.registryUrls()));
        if (serializer != null) {
            serializer.configure(config, key);
        }
        if (deserializer != null) {
            deserializer.configure(config, key);
        }
        return new PluggedCodec<>(own, topic, type, serializer, deserializer);
    }

    @Override
    public byte[] encode(T datum, Headers headers) {
        if (serializer == null) {
            return fallback.encode(datum, headers);
        }
        try {
            return serializer.serialize(topic, headers, FirstModelValue.whereItFits(datum));
        } catch (KafkaException e) {
            throwIfRegistryFailed(e);
            throw new FailureException(
                    serializer.getClass().getName() + " failed on " + topic + ": " + e.getMessage(), e);
        }
    }

    @Override
    public T decode(byte @Nullable [] bytes, Headers headers) {
        if (deserializer == null || bytes == null) {
            return fallback.decode(bytes, headers);
        }
        Object datum;
        try {
            datum = deserializer.deserialize(topic, headers, bytes);
        } catch (RuntimeException e) {
            throwIfRegistryFailed(e);
            throw new BadRecordException(deserializer.getClass().getSimpleName() + " refused it: " + e.getMessage(), e);
        }
        if (type.isInstance(datum)) {
            return type.cast(datum);
        }
        if (datum instanceof IndexedRecord generic) {
            return AvroBinary.of(type).convert(generic);
        }
        throw new BadRecordException("it is not an Avro record");
    }

    void close() {
        try (serializer) {
            if (deserializer != null) {
                deserializer.close();
            }
        } catch (RuntimeException e) {
            // The work is done by now, and a failure to close must not hide its result.
        }
    }

    private static void throwIfRegistryFailed(RuntimeException error) {
        // Avro reports a record that is cut short as an IOException too, so only network errors mean an outage.
        boolean outage = Stream.of(
                        RetriableException.class,
                        java.net.SocketException.class,
                        java.io.InterruptedIOException.class,
                        java.net.UnknownHostException.class,
                        javax.net.ssl.SSLException.class,
                        RegistryUnavailableException.class)
                .anyMatch(kind -> KafkaErrors.cause(error, kind).isPresent());
        if (outage) {
            throw new RegistryUnavailableException("The schema registry did not answer: " + error.getMessage(), error);
        }
        if (error instanceof AuthenticationException || error instanceof AuthorizationException) {
            throw new FailureException(
                    "The schema registry refused the credentials. Check the basic.auth.* or bearer.auth.* properties.",
                    error);
        }
    }

    private static <S> @Nullable S load(ClusterSettings settings, String property, Class<S> kind) {
        String name = settings.properties().get(property);
        if (name == null) {
            return null;
        }
        try {
            Class<?> named = (Class<?>) ConfigDef.parseType(property, name.strip(), ConfigDef.Type.CLASS);
            return named.asSubclass(kind).getConstructor().newInstance();
        } catch (ConfigException e) {
            throw new InputException(
                    property,
                    "the class " + name + " is not on the class path",
                    "Add its jar, or remove the property.");
        } catch (ClassCastException | ReflectiveOperationException e) {
            throw new InputException(
                    property,
                    name + " is not a " + kind.getSimpleName() + " with a public constructor",
                    "Name one that is, or remove the property.");
        }
    }
}
