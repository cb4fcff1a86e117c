package org.afluente.internal.schemas.kafka;

import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.regex.Pattern;
import org.afluente.internal.model.FailureException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.DescribeClusterOptions;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.config.TopicConfig;
import org.apache.kafka.common.errors.ApiException;
import org.apache.kafka.common.errors.GroupIdNotFoundException;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.errors.TopicExistsException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;

/** Creates and describes the topics of a prefix. */
public final class TopicAdmin implements AutoCloseable {
    private static final Duration CREATION_PATIENCE = Duration.ofSeconds(60);
    private static final int CONTACT_TIMEOUT_MS = 8_000;

    private final ClusterSettings connection;
    private final Admin admin;

    private TopicAdmin(ClusterSettings connection, Admin admin) {
        this.connection = connection;
        this.admin = admin;
    }

    /** Fails within seconds, and in one line, if the cluster is unreachable or refuses the credentials. */
    public static TopicAdmin open(ClusterSettings connection) {
        Admin admin = KafkaErrors.explaining(
                connection, () -> Admin.create(connection.clientProperties(Map.of("retry.backoff.ms", "25"))));
        TopicAdmin topics = new TopicAdmin(connection, admin);
        try {
            topics.await(admin.describeCluster(new DescribeClusterOptions().timeoutMs(CONTACT_TIMEOUT_MS))
                    .nodes());
            return topics;
        } catch (RuntimeException e) {
            topics.close();
            throw e;
        }
    }

    public Admin admin() {
        return admin;
    }

    /** Creates those that are missing, with the cluster's default replication, and describes them all. */
    public Map<Topic<?, ?>, TopicDescription> ensure(Collection<? extends Topic<?, ?>> wanted) {
        Map<Topic<?, ?>, TopicDescription> found = describe(wanted);
        List<NewTopic> missing = wanted.stream()
                .filter(topic -> !found.containsKey(topic))
                .map(this::newTopic)
                .toList();
        if (missing.isEmpty()) {
            return found;
        }
        // Another process may be creating them too.
        admin.createTopics(missing)
                .values()
                .values()
                .forEach(created -> awaitUnless(TopicExistsException.class, created));
        long deadline = System.nanoTime() + CREATION_PATIENCE.toNanos();
        while (System.nanoTime() < deadline) {
            found.putAll(describe(wanted));
            if (found.keySet().containsAll(wanted)) {
                return found;
            }
            KafkaErrors.pause(Duration.ofMillis(20));
        }
        throw new FailureException(
                "The topics " + connection + " were created but did not appear. Check the brokers' logs.");
    }

    /** Those of {@code wanted} that exist. */
    public Map<Topic<?, ?>, TopicDescription> describe(Collection<? extends Topic<?, ?>> wanted) {
        Map<String, KafkaFuture<TopicDescription>> answers = admin.describeTopics(
                        wanted.stream().map(connection::name).toList())
                .topicNameValues();
        Map<Topic<?, ?>, TopicDescription> found = new LinkedHashMap<>();
        for (Topic<?, ?> topic : wanted) {
            awaitUnless(
                            UnknownTopicOrPartitionException.class,
                            Objects.requireNonNull(answers.get(connection.name(topic))))
                    .ifPresent(description -> found.put(topic, description));
        }
        return found;
    }

    /** The {@code max.message.bytes} of those topics whose settings the user may read. */
    public Map<Topic<?, ?>, Integer> maxMessageBytes(Collection<? extends Topic<?, ?>> wanted) {
        Map<ConfigResource, Topic<?, ?>> resources = new HashMap<>();
        wanted.forEach(
                topic -> resources.put(new ConfigResource(ConfigResource.Type.TOPIC, connection.name(topic)), topic));
        Map<Topic<?, ?>, Integer> limits = new HashMap<>();
        admin.describeConfigs(resources.keySet())
                .values()
                .forEach((resource, answer) -> awaitUnless(ApiException.class, answer)
                        .map(config -> config.get(TopicConfig.MAX_MESSAGE_BYTES_CONFIG))
                        .ifPresent(entry -> limits.put(resources.get(resource), Integer.valueOf(entry.value()))));
        return limits;
    }

    /** The existing topics of this prefix, the topology's internal ones included, and none of a prefix that starts alike. */
    public List<String> existing() {
        // Store names hold no dot, which keeps out the topics of a prefix such as "afluente.invert-2".
        Pattern internal =
                Pattern.compile(Pattern.quote(connection.applicationId()) + "-[^.]+-(changelog|repartition)");
        List<String> own = Topic.ALL.stream().map(connection::name).toList();
        return await(admin.listTopics().names()).stream()
                .filter(name -> own.contains(name) || internal.matcher(name).matches())
                .sorted()
                .toList();
    }

    /** Whether any instance of the topology is in its consumer group. */
    public boolean topologyIsRunning() {
        return awaitUnless(
                        GroupIdNotFoundException.class,
                        admin.describeConsumerGroups(List.of(connection.applicationId()))
                                .all())
                .map(groups -> groups.values().stream()
                        .anyMatch(group -> !group.members().isEmpty()))
                .orElse(false);
    }

    public <T> T await(KafkaFuture<T> answer) {
        try {
            return answer.get();
        } catch (ExecutionException e) {
            throw KafkaErrors.explain(connection, e);
        } catch (InterruptedException e) {
            throw new InterruptException(e);
        }
    }

    /** The answer, or nothing if it is the {@code expected} failure. */
    public <T> Optional<T> awaitUnless(Class<? extends KafkaException> expected, KafkaFuture<T> answer) {
        try {
            return Optional.ofNullable(answer.get());
        } catch (ExecutionException e) {
            if (expected.isInstance(e.getCause())) {
                return Optional.empty();
            }
            throw KafkaErrors.explain(connection, e);
        } catch (InterruptedException e) {
            throw new InterruptException(e);
        }
    }

    @Override
    public void close() {
        admin.close(Duration.ZERO);
    }

    private NewTopic newTopic(Topic<?, ?> topic) {
        boolean single = topic.kind() == Topic.Kind.COMPACTED || topic.kind() == Topic.Kind.SINGLE;
        Map<String, String> config = new HashMap<>();
        if (topic.kind() == Topic.Kind.COMPACTED) {
            config.put(TopicConfig.CLEANUP_POLICY_CONFIG, TopicConfig.CLEANUP_POLICY_COMPACT);
        } else {
            config.put(TopicConfig.CLEANUP_POLICY_CONFIG, TopicConfig.CLEANUP_POLICY_DELETE);
            config.put(TopicConfig.RETENTION_MS_CONFIG, Long.toString(connection.retentionMs()));
            config.put(TopicConfig.RETENTION_BYTES_CONFIG, "-1");
        }
        return new NewTopic(connection.name(topic), Optional.of(single ? 1 : connection.partitions()), Optional.empty())
                .configs(config);
    }
}
