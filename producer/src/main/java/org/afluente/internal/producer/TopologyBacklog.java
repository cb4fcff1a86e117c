package org.afluente.internal.producer;

import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.IntToLongFunction;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.afluente.avro.OffsetRange;
import org.afluente.internal.model.FailureException;
import org.afluente.internal.runstore.kafka.ClusterClients;
import org.afluente.internal.runstore.log.OffsetRanges;
import org.afluente.internal.runstore.log.Undecoded;
import org.afluente.internal.schemas.kafka.KafkaErrors;
import org.afluente.internal.schemas.kafka.Topic;
import org.afluente.internal.schemas.kafka.TopicAdmin;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.AuthorizationException;

/** The records that the topology has yet to read. */
record TopologyBacklog(ClusterClients clients) {
    /** The topics are looked at in the order in which records pass through them, so none slips between two looks. */
    boolean holdsNothingOf(String run) {
        List<String> rekeyed = clients.topicAdmin().existing().stream()
                .filter(TopologyBacklog::isRekeyed)
                .toList();
        return !hasUnread(clients.name(Topic.OBSERVATIONS), record -> run.equals(Undecoded.runOf(record)))
                && rekeyed.stream().noneMatch(topic -> hasUnread(topic, record -> true));
    }

    /**
     * Stretches of the observations topic, cut short before what the topology has yet to read. They stay whole where there is
     * no sign of a topology, or no right to ask.
     */
    List<OffsetRange> alreadyRead(List<OffsetRange> stretches) {
        return unlessDenied(() -> {
                    Map<TopicPartition, Long> read = positions();
                    if (read.isEmpty() && !clients.topicAdmin().topologyIsRunning()) {
                        return stretches;
                    }
                    return OffsetRanges.before(stretches, positionOn(clients.name(Topic.OBSERVATIONS), read));
                })
                .orElse(stretches);
    }

    /** Removes the re-keyed observations that the topology has read. It does so itself, but only every half minute that it runs. */
    void purgeRekeyed() {
        var unused = unlessDenied(() -> {
            Map<TopicPartition, Long> read = positions();
            read.keySet().removeIf(partition -> !isRekeyed(partition.topic()));
            clients.topicAdmin().deleteRecords(read);
            return read;
        });
    }

    private static <T> Optional<T> unlessDenied(Supplier<T> request) {
        try {
            return Optional.of(request.get());
        } catch (FailureException e) {
            if (KafkaErrors.cause(e, AuthorizationException.class).isEmpty()) {
                throw e;
            }
            return Optional.empty();
        }
    }

    private static boolean isRekeyed(String topic) {
        return topic.endsWith("-repartition");
    }

    /** The next offset that the topology reads, on each partition where it has read any. */
    private Map<TopicPartition, Long> positions() {
        TopicAdmin topicAdmin = clients.topicAdmin();
        Map<TopicPartition, Long> positions = new HashMap<>();
        topicAdmin
                .await(topicAdmin
                        .admin()
                        .listConsumerGroupOffsets(clients.settings().applicationId())
                        .partitionsToOffsetAndMetadata())
                .forEach((partition, position) -> positions.put(partition, position == null ? 0 : position.offset()));
        return positions;
    }

    // Offsets alone would not do: the last ones are often commit markers, which the group never passes.
    private boolean hasUnread(String topic, Predicate<ConsumerRecord<ByteBuffer, ByteBuffer>> counts) {
        IntToLongFunction read = positionOn(topic, positions());
        AtomicBoolean found = new AtomicBoolean();
        Predicate<ConsumerRecord<ByteBuffer, ByteBuffer>> untilFound = record -> {
            found.compareAndSet(false, counts.test(record));
            return !found.get();
        };
        clients.scan(topic, OffsetRanges.from(clients.whole(topic), read), untilFound, () -> {});
        return found.get();
    }

    private static IntToLongFunction positionOn(String topic, Map<TopicPartition, Long> positions) {
        return partition -> positions.getOrDefault(new TopicPartition(topic, partition), 0L);
    }
}
