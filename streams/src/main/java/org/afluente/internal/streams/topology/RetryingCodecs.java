package org.afluente.internal.streams.topology;

import java.time.Duration;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.afluente.internal.model.FailureException;
import org.afluente.internal.schemas.codec.Codec;
import org.afluente.internal.schemas.codec.TopicCodecs;
import org.afluente.internal.schemas.kafka.KafkaErrors;
import org.afluente.internal.schemas.kafka.Topic;
import org.afluente.internal.schemas.registry.RegistryUnavailableException;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.header.Headers;
import org.jspecify.annotations.Nullable;

/** Codecs that retry while the registry is down or refuses them, so that an outage never rejects a good record. */
public final class RetryingCodecs {
    private static final Duration RETRY_PAUSE = Duration.ofMillis(250);

    private final TopicCodecs wire;
    private final BooleanSupplier stopping;
    private final Consumer<String> warnings;
    private final AtomicBoolean warned = new AtomicBoolean();

    public RetryingCodecs(TopicCodecs wire, BooleanSupplier stopping, Consumer<String> warnings) {
        this.wire = wire;
        this.stopping = stopping;
        this.warnings = warnings;
    }

    public <K extends SpecificRecord> Codec<K> keys(Topic<K, ?> topic) {
        return new Retrying<>(wire.keys(topic));
    }

    public <V extends SpecificRecord> Codec<V> values(Topic<?, V> topic) {
        return new Retrying<>(wire.values(topic));
    }

    private <T> T persist(Supplier<T> call) {
        boolean reported = false;
        try {
            while (true) {
                try {
                    return call.get();
                } catch (RegistryUnavailableException | FailureException e) {
                    if (stopping.getAsBoolean()) {
                        throw e;
                    }
                    if (warned.compareAndSet(false, true)) {
                        reported = true;
                        warnings.accept(e.getMessage() + " The topology keeps trying.");
                    }
                    KafkaErrors.pause(RETRY_PAUSE);
                }
            }
        } finally {
            if (reported) {
                warned.set(false);
            }
        }
    }

    private final class Retrying<T> implements Codec<T> {
        private final Codec<T> codec;

        Retrying(Codec<T> codec) {
            this.codec = codec;
        }

        @Override
        public byte[] encode(T datum, Headers headers) {
            return persist(() -> codec.encode(datum, headers));
        }

        @Override
        public T decode(byte @Nullable [] bytes, Headers headers) {
            return persist(() -> codec.decode(bytes, headers));
        }
    }
}
