package org.afluente.internal.streams.topology;

import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.afluente.internal.schemas.codec.Codec;
import org.afluente.internal.schemas.codec.TopicCodecs;
import org.afluente.internal.schemas.kafka.Topic;
import org.afluente.internal.schemas.registry.RegistryRetry;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.header.Headers;
import org.jspecify.annotations.Nullable;

/** Codecs that retry while the registry is down or refuses them, so that an outage never rejects a good record. */
public record RetryingCodecs(TopicCodecs codecs, RegistryRetry retry) {
    public RetryingCodecs(TopicCodecs codecs, BooleanSupplier stopping, Consumer<String> warnings) {
        this(
                codecs,
                RegistryRetry.untilStopped(stopping, cause -> warnings.accept(cause + " The topology keeps trying.")));
    }

    public <K extends SpecificRecord> Codec<K> keys(Topic<K, ?> topic) {
        return new Retrying<>(codecs.keys(topic), retry);
    }

    public <V extends SpecificRecord> Codec<V> values(Topic<?, V> topic) {
        return new Retrying<>(codecs.values(topic), retry);
    }

    private record Retrying<T>(Codec<T> codec, RegistryRetry retry) implements Codec<T> {
        @Override
        public byte[] encode(T datum, Headers headers) {
            return retry.call(() -> codec.encode(datum, headers));
        }

        @Override
        public T decode(byte @Nullable [] bytes, Headers headers) {
            return retry.call(() -> codec.decode(bytes, headers));
        }
    }
}
