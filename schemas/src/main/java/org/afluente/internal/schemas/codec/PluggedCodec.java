package org.afluente.internal.schemas.codec;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.ServiceConfigurationError;
import java.util.stream.Stream;
import org.afluente.internal.model.FailureException;
import org.afluente.internal.schemas.avro.AvroBinary;
import org.afluente.internal.schemas.avro.BadRecordException;
import org.afluente.internal.schemas.avro.EarlierVersion;
import org.afluente.internal.schemas.avro.UnknownSchemaException;
import org.afluente.internal.schemas.kafka.ClusterSettings;
import org.afluente.internal.schemas.kafka.KafkaErrors;
import org.afluente.internal.schemas.registry.RegistryUnavailableException;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.IndexedRecord;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.AuthenticationException;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.serialization.Deserializer;
import org.apache.kafka.common.serialization.Serializer;
import org.jspecify.annotations.Nullable;

/** The user's own serializer or deserializer, such as Confluent's, named in the properties. */
final class PluggedCodec<T extends SpecificRecord> implements Codec<T> {
    private final RegistryCodec<T> own;
    private final SerdePlugins plugins;
    private final String topic;
    private final Class<T> type;
    private final @Nullable Serializer<Object> serializer;
    private final @Nullable Deserializer<?> deserializer;
    private volatile @Nullable GoodRecord good;

    /** Bytes that are known to be sound, with which the registry can later be shown to work. */
    private record GoodRecord(byte[] bytes, Headers headers) {}

    private PluggedCodec(RegistryCodec<T> own, SerdePlugins plugins, String topic, Class<T> type) {
        this.own = own;
        this.plugins = plugins;
        this.topic = topic;
        this.type = type;
        serializer = plugins.newSerializer();
        deserializer = plugins.newDeserializer();
    }

    /** {@code own} serves each direction for which the properties name no class. */
    static <T extends SpecificRecord> Codec<T> orElse(
            RegistryCodec<T> own, ClusterSettings settings, String topic, boolean key, Class<T> type) {
        PluggedCodec<T> plugged = new PluggedCodec<>(own, new SerdePlugins(settings, key), topic, type);
        return plugged.serializer == null && plugged.deserializer == null ? own : plugged;
    }

    boolean decodes() {
        return deserializer != null;
    }

    /** A serializer registers a schema only when it writes it, so it is given a blank record, which is never sent. */
    void register() {
        if (good != null) {
            return;
        }
        AvroBinary<T> binary = AvroBinary.of(type);
        Headers headers = Codec.noHeaders();
        byte[] bytes = encode(binary.convert((IndexedRecord) Objects.requireNonNull(blank(binary.schema()))), headers);
        if (deserializer == null) {
            // Our client does the reading, and so needs a good id of its own.
            T unused = own.decode(bytes, headers);
        }
        good = new GoodRecord(bytes, headers);
    }

    @Override
    public byte[] encode(T datum, Headers headers) {
        if (serializer == null) {
            return own.encode(datum, headers);
        }
        try {
            return serializer.serialize(
                    topic, headers, EarlierVersion.whereItFits(EarlierVersion.of(datum.getSchema()), datum));
        } catch (KafkaException e) {
            throw blameRegistry(serializer, e);
        } catch (LinkageError | ServiceConfigurationError e) {
            throw SerdePlugins.doesNotLink(e);
        }
    }

    @Override
    public Optional<byte[]> framing() {
        return serializer == null ? own.framing() : Optional.empty();
    }

    @Override
    public T decode(byte @Nullable [] bytes, Headers headers) {
        if (deserializer == null || bytes == null) {
            return own.decode(bytes, headers);
        }
        Object datum;
        try {
            datum = deserialize(deserializer, bytes, headers);
        } catch (SerdeFailure first) {
            datum = decodeAgain(deserializer, bytes, headers, first.error);
        }
        if (type.isInstance(datum)) {
            return type.cast(datum);
        }
        if (datum instanceof IndexedRecord generic) {
            return AvroBinary.of(type).convert(generic);
        }
        throw new BadRecordException("it is not an Avro record");
    }

    /**
     * A deserializer throws the same for a bad record as for a proxy's error page. So the record is blamed only if the
     * registry works before and after a second failure.
     */
    private @Nullable Object decodeAgain(
            Deserializer<?> reader, byte[] bytes, Headers headers, RuntimeException first) {
        if (isOutage(first)) {
            throw blameRegistry(reader, first);
        }
        requireWorkingRegistry();
        try {
            return deserialize(reader, bytes, headers);
        } catch (SerdeFailure second) {
            if (isOutage(second.error) || (good == null && isRefusal(second.error))) {
                throw blameRegistry(reader, second.error);
            }
            // Twice running, in case a balancer alternates between a sound server and a broken one.
            requireWorkingRegistry();
            requireWorkingRegistry();
            requireKnownSchema(bytes, headers);
            throw new BadRecordException(
                    reader.getClass().getSimpleName() + " refused it: " + describe(second.error), second.error);
        }
    }

    /** Asks our own client, which tells a missing schema from junk and, without a good record, from a broken registry. */
    private void requireKnownSchema(byte[] bytes, Headers headers) {
        try {
            T unused = own.decode(bytes, headers);
        } catch (BadRecordException e) {
            if (e instanceof UnknownSchemaException) {
                throw e;
            }
        } catch (FailureException | RegistryUnavailableException e) {
            if (good == null) {
                throw e;
            }
        }
    }

    /** Decodes the good record, if there is one, with a new deserializer: the usual one would answer from its cache. */
    void requireWorkingRegistry() {
        GoodRecord known = good;
        if (known == null) {
            return;
        }
        Deserializer<?> fresh = Objects.requireNonNull(plugins.newDeserializer());
        try (fresh) {
            deserialize(fresh, known.bytes(), known.headers());
        } catch (SerdeFailure failure) {
            throw blameRegistry(fresh, failure.error);
        }
    }

    private @Nullable Object deserialize(Deserializer<?> reader, byte[] bytes, Headers headers) throws SerdeFailure {
        try {
            return reader.deserialize(topic, headers, bytes);
        } catch (RuntimeException e) {
            throw new SerdeFailure(e);
        } catch (LinkageError | ServiceConfigurationError e) {
            throw SerdePlugins.doesNotLink(e);
        }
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

    /** For a failure that is not the record's. */
    private RuntimeException blameRegistry(Object serde, RuntimeException error) {
        if (isOutage(error)) {
            return new RegistryUnavailableException("The schema registry did not answer: " + describe(error), error);
        }
        String message = isRefusal(error)
                ? "The schema registry refused the credentials. Check the basic.auth.* or bearer.auth.* properties."
                : serde.getClass().getName() + " failed on " + topic + ": " + describe(error)
                        + ". Check the schema registry and its URL.";
        return new FailureException(message, error);
    }

    private static boolean isOutage(RuntimeException error) {
        // Avro reports a record that is cut short as an IOException too, so only network errors mean an outage.
        return Stream.of(
                        RetriableException.class,
                        java.net.SocketException.class,
                        java.io.InterruptedIOException.class,
                        java.net.UnknownHostException.class,
                        javax.net.ssl.SSLException.class,
                        RegistryUnavailableException.class)
                .anyMatch(kind -> KafkaErrors.cause(error, kind).isPresent());
    }

    private static boolean isRefusal(RuntimeException error) {
        return error instanceof AuthenticationException || error instanceof AuthorizationException;
    }

    /** The serde's message may quote the registry's URL, with its password. */
    private static String describe(RuntimeException error) {
        return ClusterSettings.withoutUser(String.valueOf(error.getMessage())).replaceAll("\\s+", " ");
    }

    private static @Nullable Object blank(Schema schema) {
        return switch (schema.getType()) {
            case RECORD -> {
                GenericData.Record record = new GenericData.Record(schema);
                schema.getFields().forEach(field -> record.put(field.pos(), blank(field.schema())));
                yield record;
            }
            case UNION -> blank(schema.getTypes().get(0));
            case ARRAY -> List.of();
            case MAP -> Map.of();
            case STRING -> "";
            case BYTES -> java.nio.ByteBuffer.allocate(0);
            case BOOLEAN -> false;
            case INT, LONG, FLOAT, DOUBLE -> 0;
            case NULL -> null;
            case ENUM, FIXED -> throw new IllegalArgumentException("No topic has a field of " + schema);
        };
    }

    /** What a deserializer threw, kept apart from our own exceptions. */
    private static final class SerdeFailure extends Exception {
        private static final long serialVersionUID = 1;

        private final RuntimeException error;

        SerdeFailure(RuntimeException error) {
            super(error);
            this.error = error;
        }
    }
}
