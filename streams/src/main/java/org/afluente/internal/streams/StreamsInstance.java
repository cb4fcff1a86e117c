package org.afluente.internal.streams;

import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.atomic.AtomicReference;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.afluente.internal.runstore.kafka.ClusterClients;
import org.afluente.internal.schemas.kafka.ClusterSettings;
import org.afluente.internal.schemas.kafka.Topic;
import org.afluente.internal.schemas.kafka.TopicAdmin;
import org.afluente.internal.streams.state.ProgressStore;
import org.afluente.internal.streams.topology.InversionTopology;
import org.afluente.internal.streams.topology.TopologyActivity;
import org.apache.kafka.clients.admin.DescribeTopicsOptions;
import org.apache.kafka.clients.admin.MemberToRemove;
import org.apache.kafka.clients.admin.RemoveMembersFromConsumerGroupOptions;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.Metric;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.errors.GroupIdNotFoundException;
import org.apache.kafka.common.errors.UnknownMemberIdException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.apache.kafka.streams.CloseOptions;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.errors.StreamsUncaughtExceptionHandler.StreamThreadExceptionResponse;

/** One Kafka Streams client, which runs the topology until it fails, its topics are deleted, or it is closed. */
final class StreamsInstance implements AutoCloseable {
    private static final Duration CLOSE_TIMEOUT = Duration.ofSeconds(4);
    private static final int CHECK_TIMEOUT_MS = 1_000;
    /** Observation partitions for each state partition. The state has fewer, because each opens three databases. */
    private static final int PARTITIONS_PER_STATE = 3;

    private static final Duration LONGEST_STEP = Duration.ofSeconds(15);
    private static final Pattern THREAD_CONSUMER = Pattern.compile("StreamThread-[0-9]+-consumer$");

    enum TopicState {
        SAME,
        DELETED,
        NO_ANSWER
    }

    private final ClusterSettings cluster;
    private final TopicAdmin topics;
    private final Uuid observationsId;
    private final RemainsReader remains;
    private final KafkaStreams streams;
    private final AtomicReference<Throwable> failure = new AtomicReference<>();

    StreamsInstance(
            ClusterClients clients, StateFolder state, InversionService.Options options, TopologyActivity activity) {
        cluster = clients.settings();
        topics = clients.topicAdmin();
        TopicDescription observations =
                Objects.requireNonNull(topics.ensure(Topic.ALL).get(Topic.OBSERVATIONS));
        observationsId = observations.topicId();
        if (state.wasUsed()) {
            evictPredecessor(state.instanceId());
        }
        remains = new RemainsReader(clients);
        streams = new KafkaStreams(
                InversionTopology.build(
                        cluster,
                        clients.codecs(),
                        remains,
                        options.retention(),
                        statePartitions(clients, observations, options.mostStatePartitions()),
                        activity),
                StreamsSettings.of(cluster, state.stores(observationsId), state.instanceId(), options.threads()));
        streams.setUncaughtExceptionHandler(error -> {
            failure.compareAndSet(null, error);
            return StreamThreadExceptionResponse.SHUTDOWN_CLIENT;
        });
    }

    /** A killed or failed instance stays in the group, and would keep its partitions until its session timed out. */
    private void evictPredecessor(String instanceId) {
        String group = cluster.applicationId();
        List<MemberToRemove> stale = topics
                .awaitUnless(
                        GroupIdNotFoundException.class,
                        topics.admin().describeConsumerGroups(List.of(group)).all())
                .stream()
                .flatMap(groups -> groups.values().stream())
                .flatMap(description -> description.members().stream())
                .flatMap(member -> member.groupInstanceId().stream())
                .filter(id -> id.startsWith(instanceId))
                .map(MemberToRemove::new)
                .toList();
        if (!stale.isEmpty()) {
            topics.awaitUnless(
                    UnknownMemberIdException.class,
                    topics.admin()
                            .removeMembersFromConsumerGroup(group, new RemoveMembersFromConsumerGroupOptions(stale))
                            .all());
        }
    }

    /** Once state exists its partitions cannot change, whatever becomes of the observations topic. */
    private int statePartitions(ClusterClients clients, TopicDescription observations, int most) {
        return Stream.of(
                        InversionTopology.changelog(cluster, ProgressStore.NAME),
                        InversionTopology.repartitionTopic(cluster))
                .flatMap(name -> clients.topicAdmin().describe(name).stream())
                .map(topic -> topic.partitions().size())
                .findFirst()
                .orElse(Math.min(
                        most, (observations.partitions().size() + PARTITIONS_PER_STATE - 1) / PARTITIONS_PER_STATE));
    }

    /** Returns once the manifests and models that exist have been read. */
    void start() {
        streams.start();
    }

    boolean isRunning() {
        return streams.state() == KafkaStreams.State.RUNNING;
    }

    Optional<Throwable> failure() {
        if (streams.state() == KafkaStreams.State.ERROR) {
            failure.compareAndSet(null, new KafkaException("Kafka Streams shut down"));
        }
        return Optional.ofNullable(failure.get());
    }

    Collection<? extends Metric> metrics() {
        return streams.metrics().values();
    }

    /** Whether a thread is stuck in its work, which Streams still calls running. */
    boolean hasStuckThread() {
        return metrics().stream()
                .filter(metric -> metric.metricName().name().equals("last-poll-seconds-ago"))
                .filter(metric -> THREAD_CONSUMER
                        .matcher(metric.metricName().tags().getOrDefault("client-id", ""))
                        .find())
                .anyMatch(metric -> metric.metricValue() instanceof Number seconds
                        && seconds.longValue() > LONGEST_STEP.toSeconds());
    }

    TopicState checkTopics() throws InterruptedException {
        List<String> name = List.of(cluster.name(Topic.OBSERVATIONS));
        try {
            var found = topics.admin().describeTopics(name, new DescribeTopicsOptions().timeoutMs(CHECK_TIMEOUT_MS));
            return found.allTopicNames().get().values().stream()
                            .anyMatch(topic -> topic.topicId().equals(observationsId))
                    ? TopicState.SAME
                    : TopicState.DELETED;
        } catch (ExecutionException e) {
            return e.getCause() instanceof UnknownTopicOrPartitionException ? TopicState.DELETED : TopicState.NO_ANSWER;
        }
    }

    @Override
    public void close() {
        streams.close(CloseOptions.timeout(CLOSE_TIMEOUT)
                .withGroupMembershipOperation(CloseOptions.GroupMembershipOperation.LEAVE_GROUP));
        remains.close();
    }
}
