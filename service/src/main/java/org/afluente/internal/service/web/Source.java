package org.afluente.internal.service.web;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.afluente.internal.runstore.kafka.ClusterClients;
import org.afluente.internal.schemas.avro.BadRecordException;
import org.afluente.internal.schemas.kafka.KafkaErrors;
import org.afluente.internal.schemas.kafka.Topic;
import org.afluente.internal.schemas.kafka.TopicAdmin;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.errors.InterruptException;
import org.jspecify.annotations.Nullable;

/** What some topics say. They are read only when they have grown, and a failure here leaves the other sources alone. */
final class Source<T> implements AutoCloseable {
    private static final Duration RETRY_PAUSE = Duration.ofSeconds(2);
    /** Retention removes a run's records without a word on any topic. */
    static final Duration BETWEEN_READS = Duration.ofSeconds(30);

    /** Reads on from where it was, and waits for no open transaction. */
    interface Reader<T> extends AutoCloseable {
        T read();

        @Override
        void close();
    }

    /**
     * @param value the last that could be read; null before the first
     * @param version changes with the value
     * @param problem why the topics cannot be read now
     */
    record State<T>(
            @Nullable T value, long version, @Nullable String problem) {
        /** The clock keeps a restarted server from giving a version that a page has seen. */
        static <T> State<T> unread() {
            return new State<>(null, System.currentTimeMillis(), null);
        }
    }

    private final ClusterClients clients;
    private final List<Topic<?, ?>> topics;
    private final Function<ClusterClients, Reader<T>> opener;
    private State<T> state = State.unread();
    private @Nullable Reader<T> reader;
    private Map<String, Uuid> ids = Map.of();
    private Map<TopicPartition, Long> ends = Map.of();
    private long dueNanos = System.nanoTime();

    Source(ClusterClients clients, List<Topic<?, ?>> topics, Function<ClusterClients, Reader<T>> opener) {
        this.clients = clients;
        this.topics = topics;
        this.opener = opener;
    }

    /** {@code reading} runs once Kafka has answered, if there is something to read. */
    State<T> refresh(Runnable reading) {
        boolean due = System.nanoTime() - dueNanos >= 0;
        try {
            if ((due || state.problem == null) && (hasChanged() || due)) {
                reading.run();
                reader = reader == null ? opener.apply(clients) : reader;
                T value = reader.read();
                state = new State<>(value, state.version + (value.equals(state.value) ? 0 : 1), null);
                dueNanos = System.nanoTime() + BETWEEN_READS.toNanos();
            }
        } catch (RuntimeException e) {
            RuntimeException failure = e instanceof KafkaException ? KafkaErrors.explain(clients.settings(), e) : e;
            if (failure instanceof InterruptException || Thread.currentThread().isInterrupted()) {
                throw new InterruptException("The page is closing.");
            }
            close();
            state = new State<>(state.value, state.version, String.valueOf(failure.getMessage()));
            // A record that cannot be decoded stays, and each try reads its topic from the start.
            boolean lasts = KafkaErrors.cause(e, BadRecordException.class).isPresent();
            dueNanos = System.nanoTime() + (lasts ? BETWEEN_READS : RETRY_PAUSE).toNanos();
        }
        return state;
    }

    private boolean hasChanged() {
        var described = clients.topicAdmin().describe(topics).values();
        Map<TopicPartition, Long> earlier = ends;
        ends = clients.ask(
                        TopicAdmin.partitions(described),
                        OffsetSpec.latest(),
                        new ListOffsetsOptions(IsolationLevel.READ_COMMITTED))
                .get();
        var now = described.stream().collect(Collectors.toMap(TopicDescription::name, TopicDescription::topicId));
        if (!now.equals(ids)) {
            ids = now;
            close(); // What was read of a topic that has been deleted no longer holds.
        }
        return reader == null || !ends.equals(earlier);
    }

    @Override
    public void close() {
        if (reader != null) {
            reader.close();
            reader = null;
        }
    }
}
