package org.afluente.internal.producer;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import org.afluente.avro.RunValue;
import org.afluente.internal.model.InputException;
import org.afluente.internal.model.run.RunDescription;
import org.afluente.internal.runstore.kafka.ClusterClients;
import org.afluente.internal.runstore.section.Section;
import org.afluente.internal.runstore.section.Sections;
import org.afluente.internal.schemas.avro.AvroBinary;
import org.afluente.internal.schemas.kafka.Topic;
import org.apache.kafka.clients.producer.ProducerConfig;

/** Compares the sizes of a run's records with what Kafka accepts, before any is drawn. */
final class MessageLimits {
    private MessageLimits() {}

    /** Refuses a run that has a record which Kafka would refuse. Returns the lowest of the topics' limits. */
    static int check(ClusterClients clients, RunDescription run, RunValue manifest) {
        Map<Topic<?, ?>, Long> sizes = new LinkedHashMap<>();
        for (Section<?> section : Sections.of(run.id(), manifest).all()) {
            if (section.records() > 0) {
                sizes.put(section.kind.topic, section.largestBytes(run));
            }
        }
        long manifestBytes = AvroBinary.of(RunValue.class).encode(new byte[0], manifest).length;
        sizes.put(Topic.RUNS, Section.OVERHEAD_BYTES + manifestBytes);
        Map<Topic<?, ?>, Integer> limits = clients.topicAdmin().maxMessageBytes(sizes.keySet());
        String given = clients.settings().properties().getOrDefault(ProducerConfig.MAX_REQUEST_SIZE_CONFIG, "");
        long requestLimit = given.strip().matches("[0-9]{1,18}") ? Long.parseLong(given.strip()) : Long.MAX_VALUE;
        sizes.forEach((topic, size) -> {
            String name = clients.name(topic);
            String setting = "the topic's max.message.bytes, or the brokers' message.max.bytes,";
            require(name, size, "the topic accepts", limits.getOrDefault(topic, Integer.MAX_VALUE), setting);
            require(name, size, "the producer may send", requestLimit, "max.request.size in --command-config");
        });
        return limits.values().stream().min(Comparator.naturalOrder()).orElse(1 << 20);
    }

    private static void require(String topic, long size, String who, long limit, String setting) {
        if (size > limit) {
            String cause = String.format(
                    Locale.ROOT, "a record of this run takes up to %,d bytes and %s %,d", size, who, limit);
            throw new InputException(topic, cause, "Raise " + setting + " to " + size + " or more.");
        }
    }
}
