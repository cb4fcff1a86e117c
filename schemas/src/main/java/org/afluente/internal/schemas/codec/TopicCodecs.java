package org.afluente.internal.schemas.codec;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.afluente.internal.schemas.avro.AvroBinary;
import org.afluente.internal.schemas.avro.FlatWriter;
import org.afluente.internal.schemas.kafka.ClusterSettings;
import org.afluente.internal.schemas.kafka.Topic;
import org.afluente.internal.schemas.registry.RegistryClient;
import org.apache.avro.specific.SpecificRecord;

/** The codecs of a cluster's topics. Nothing reaches the registry until a record is encoded or decoded. */
public final class TopicCodecs implements AutoCloseable {
    private record Side(Topic<?, ?> topic, boolean key) {}

    private final ClusterSettings settings;
    private final RegistryClient registry;
    private final Map<Side, Codec<?>> codecs = new ConcurrentHashMap<>();

    public TopicCodecs(ClusterSettings settings) {
        this.settings = settings;
        registry = new RegistryClient(settings.registryUrls(), settings.properties());
    }

    public <K extends SpecificRecord> Codec<K> keys(Topic<K, ?> topic) {
        return codec(new Side(topic, true), topic.keyType());
    }

    public <V extends SpecificRecord> Codec<V> values(Topic<?, V> topic) {
        return codec(new Side(topic, false), topic.valueType());
    }

    /** Empty where a plugged-in serializer must be given the generated classes. */
    public Optional<FlatWriter.Forward> forwardWriter(String run) {
        return keys(Topic.FORWARD)
                .framing()
                .flatMap(key -> values(Topic.FORWARD).framing().map(value -> new FlatWriter.Forward(run, key, value)));
    }

    /** Registers the topic's schemas now, so that other clients find them before its first record. */
    public void register(Topic<?, ?> topic) {
        for (Codec<?> codec : List.of(keys(topic), values(topic))) {
            if (codec instanceof RegistryCodec<?> own) {
                own.register();
            } else if (codec instanceof PluggedCodec<?> plugged) {
                plugged.register();
            }
        }
    }

    /** Throws why, unless a registered topic's records could be decoded now by a process that has cached nothing. */
    public void requireWorkingRegistry(Topic<?, ?> registered) {
        if (values(registered) instanceof PluggedCodec<?> plugged && plugged.decodes()) {
            plugged.requireWorkingRegistry();
        } else {
            registry.requireWorking();
        }
    }

    @Override
    public void close() {
        for (Codec<?> codec : codecs.values()) {
            if (codec instanceof PluggedCodec<?> plugged) {
                plugged.close();
            }
        }
    }

    @SuppressWarnings("unchecked") // A side always has the same type.
    private <T extends SpecificRecord> Codec<T> codec(Side side, Class<T> type) {
        return (Codec<T>) codecs.computeIfAbsent(side, unused -> {
            String topic = settings.name(side.topic());
            RegistryCodec<T> own = new RegistryCodec<>(registry, topic, side.key(), AvroBinary.of(type));
            return PluggedCodec.orElse(own, settings, topic, side.key(), type);
        });
    }
}
