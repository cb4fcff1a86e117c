package org.afluente.internal.streams;

import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.atomic.AtomicReference;
import org.afluente.internal.runstore.ClusterClients;
import org.afluente.internal.schemas.kafka.ClusterSettings;
import org.afluente.internal.schemas.kafka.Topic;
import org.afluente.internal.schemas.kafka.TopicAdmin;
import org.afluente.internal.streams.topology.InversionTopology;
import org.afluente.internal.streams.topology.RetryingCodecs;
import org.apache.kafka.clients.admin.DescribeTopicsOptions;
import org.apache.kafka.clients.admin.MemberToRemove;
import org.apache.kafka.clients.admin.RemoveMembersFromConsumerGroupOptions;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.KafkaException;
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

    private final ClusterSettings cluster;
    private final TopicAdmin topics;
    private final Uuid observationsId;
    private final KafkaStreams streams;
    private final AtomicReference<Throwable> failure = new AtomicReference<>();
    private volatile boolean closing;

    StreamsInstance(ClusterClients clients, StateFolder state, InversionService.Options options) {
        cluster = clients.settings();
        topics = clients.topicAdmin();
        TopicDescription observations =
                Objects.requireNonNull(topics.ensure(Topic.ALL).get(Topic.OBSERVATIONS));
        observationsId = observations.topicId();
        if (state.wasUsed()) {
            evictPredecessor(state.instanceId());
        }
        RetryingCodecs codecs = new RetryingCodecs(clients.codecs(), () -> closing, options.warnings());
        streams = new KafkaStreams(
                InversionTopology.build(cluster, codecs, options.retention(), statePartitions(observations)),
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
    private int statePartitions(TopicDescription observations) {
        String repartition = InversionTopology.repartitionTopic(cluster);
        return topics.awaitUnless(
                        UnknownTopicOrPartitionException.class,
                        topics.admin().describeTopics(List.of(repartition)).allTopicNames())
                .map(found -> found.get(repartition))
                .map(topic -> topic.partitions().size())
                .orElse((observations.partitions().size() + PARTITIONS_PER_STATE - 1) / PARTITIONS_PER_STATE);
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

    /** False also where the cluster does not answer. */
    boolean topicsWereDeleted() throws InterruptedException {
        List<String> name = List.of(cluster.name(Topic.OBSERVATIONS));
        try {
            var found = topics.admin().describeTopics(name, new DescribeTopicsOptions().timeoutMs(CHECK_TIMEOUT_MS));
            return found.allTopicNames().get().values().stream()
                    .noneMatch(topic -> topic.topicId().equals(observationsId));
        } catch (ExecutionException e) {
            return e.getCause() instanceof UnknownTopicOrPartitionException;
        }
    }

    @Override
    public void close() {
        closing = true;
        streams.close(CloseOptions.timeout(CLOSE_TIMEOUT)
                .withGroupMembershipOperation(CloseOptions.GroupMembershipOperation.LEAVE_GROUP));
    }
}
