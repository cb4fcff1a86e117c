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
import java.util.function.BooleanSupplier;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.afluente.internal.model.FailureException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.DescribeClusterOptions;
import org.apache.kafka.clients.admin.DescribeTopicsOptions;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.config.TopicConfig;
import org.apache.kafka.common.errors.ApiException;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.GroupIdNotFoundException;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.errors.TopicExistsException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;

/** Creates and describes the topics of a prefix. */
public final class TopicAdmin implements AutoCloseable {
    private static final Duration CREATION_TIMEOUT = Duration.ofSeconds(60);
    private static final int CONTACT_TIMEOUT_MS = 8_000;
    private static final long SMALL_SEGMENT_BYTES = 8 << 20;

    private final ClusterSettings settings;
    private final Admin admin;

    private TopicAdmin(ClusterSettings settings) {
        this.settings = settings;
        admin = Admin.create(settings.clientProperties(Map.of("retry.backoff.ms", "25")));
    }

    /** Fails within seconds, and in one line, if the cluster is unreachable or refuses the credentials. */
    public static TopicAdmin open(ClusterSettings settings) {
        TopicAdmin topicAdmin = KafkaErrors.explaining(settings, () -> new TopicAdmin(settings));
        try {
            DescribeClusterOptions options = new DescribeClusterOptions().timeoutMs(CONTACT_TIMEOUT_MS);
            topicAdmin.await(topicAdmin.admin.describeCluster(options).nodes());
            return topicAdmin;
        } catch (RuntimeException e) {
            topicAdmin.close();
            throw e;
        }
    }

    public Admin admin() {
        return admin;
    }

    /**
     * Creates those that are missing, with the cluster's default replication, and describes them all. Those that it
     * created take records when it returns. It does not wait for the others, one of whose partitions may be offline.
     */
    public Map<Topic<?, ?>, TopicDescription> ensure(Collection<? extends Topic<?, ?>> wanted) {
        return ensure(wanted, () -> {});
    }

    /** {@code meanwhile} runs once all are listed, while the brokers still make the files of new ones. */
    public Map<Topic<?, ?>, TopicDescription> ensure(Collection<? extends Topic<?, ?>> wanted, Runnable meanwhile) {
        Map<Topic<?, ?>, TopicDescription> found = describe(wanted);
        List<NewTopic> missing = wanted.stream()
                .filter(topic -> !found.containsKey(topic))
                .map(this::newTopic)
                .toList();
        if (!missing.isEmpty()) {
            // Another process may be creating them too.
            admin.createTopics(missing)
                    .values()
                    .values()
                    .forEach(created -> awaitUnless(TopicExistsException.class, created));
            awaitCreation(() -> {
                found.putAll(describe(wanted));
                return found.keySet().containsAll(wanted);
            });
        }
        meanwhile.run();
        missing.forEach(this::awaitLeaders);
        return found;
    }

    /** For a topic with a name or settings of the caller's own. Returns once it takes records, and fails if it exists. */
    public void create(NewTopic topic) {
        await(admin.createTopics(List.of(topic)).all());
        awaitLeaders(topic);
    }

    /**
     * Kafka lists a partition before its leader is up. It may then refuse a producer's first batch and take its second,
     * after which no retry gets the first one in (KAFKA-15591).
     */
    private void awaitLeaders(NewTopic topic) {
        awaitCreation(() -> describe(topic.name()).filter(this::leadersAnswer).isPresent());
    }

    private boolean leadersAnswer(TopicDescription topic) {
        var ends = partitions(List.of(topic)).collect(Collectors.toMap(each -> each, each -> OffsetSpec.latest()));
        return awaitUnless(
                        UnknownTopicOrPartitionException.class,
                        admin.listOffsets(ends).all())
                .isPresent();
    }

    private void awaitCreation(BooleanSupplier done) {
        long deadline = System.nanoTime() + CREATION_TIMEOUT.toNanos();
        while (!done.getAsBoolean()) {
            if (System.nanoTime() > deadline) {
                throw new FailureException(
                        "The topics " + settings + " were created but did not come up. Check the brokers' logs.");
            }
            KafkaErrors.pause(Duration.ofMillis(20));
        }
    }

    public static Stream<TopicPartition> partitions(Collection<TopicDescription> described) {
        return described.stream()
                .flatMap(topic -> IntStream.range(0, topic.partitions().size())
                        .mapToObj(number -> new TopicPartition(topic.name(), number)));
    }

    /** Those of {@code wanted} that exist. */
    public Map<Topic<?, ?>, TopicDescription> describe(Collection<? extends Topic<?, ?>> wanted) {
        Map<String, KafkaFuture<TopicDescription>> answers = admin.describeTopics(
                        wanted.stream().map(settings::name).toList())
                .topicNameValues();
        Map<Topic<?, ?>, TopicDescription> found = new LinkedHashMap<>();
        for (Topic<?, ?> topic : wanted) {
            awaitUnless(
                            UnknownTopicOrPartitionException.class,
                            Objects.requireNonNull(answers.get(settings.name(topic))))
                    .ifPresent(description -> found.put(topic, description));
        }
        return found;
    }

    /** Empty if the topic does not exist. Fails without the right to know, where a list of topics would leave it out. */
    public Optional<TopicDescription> describe(String topic) {
        var answer = admin.describeTopics(List.of(topic)).allTopicNames();
        return awaitUnless(UnknownTopicOrPartitionException.class, answer).map(found -> found.get(topic));
    }

    /** False only where the cluster says so. It says nothing of a topic that is missing and may be described. */
    public boolean mayRead(Topic<?, ?> topic) {
        var answer = admin.describeTopics(
                List.of(settings.name(topic)), new DescribeTopicsOptions().includeAuthorizedOperations(true));
        try {
            return awaitUnless(UnknownTopicOrPartitionException.class, answer.allTopicNames())
                    .map(found -> found.get(settings.name(topic)))
                    .map(TopicDescription::authorizedOperations)
                    .map(rights -> rights.isEmpty() || rights.contains(AclOperation.READ))
                    .orElse(true);
        } catch (FailureException e) {
            if (KafkaErrors.cause(e, AuthorizationException.class).isEmpty()) {
                throw e;
            }
            return false;
        }
    }

    /** The {@code max.message.bytes} of those topics whose settings the user may read. */
    public Map<Topic<?, ?>, Integer> maxMessageBytes(Collection<? extends Topic<?, ?>> wanted) {
        Map<ConfigResource, Topic<?, ?>> resources = new HashMap<>();
        wanted.forEach(topic -> resources.put(resource(settings.name(topic)), topic));
        Map<Topic<?, ?>, Integer> limits = new HashMap<>();
        admin.describeConfigs(resources.keySet())
                .values()
                .forEach((resource, answer) -> awaitUnless(ApiException.class, answer)
                        .map(config -> config.get(TopicConfig.MAX_MESSAGE_BYTES_CONFIG))
                        .ifPresent(entry -> limits.put(resources.get(resource), Integer.valueOf(entry.value()))));
        return limits;
    }

    /** Gives small segments to those of these topics that have no size of their own, as Kafka frees only closed ones. */
    public void shrinkSegments(Collection<String> topics) {
        List<ConfigResource> resources =
                topics.stream().map(TopicAdmin::resource).toList();
        Map<ConfigResource, Collection<AlterConfigOp>> changes = new HashMap<>();
        await(admin.describeConfigs(resources).all()).forEach((topic, config) -> {
            ConfigEntry own = config.get(TopicConfig.SEGMENT_BYTES_CONFIG);
            // A batch must fit in a segment.
            long bytes = Math.max(
                    SMALL_SEGMENT_BYTES,
                    2
                            * Long.parseLong(config.get(TopicConfig.MAX_MESSAGE_BYTES_CONFIG)
                                    .value()));
            if (own.source() != ConfigEntry.ConfigSource.DYNAMIC_TOPIC_CONFIG && bytes < Long.parseLong(own.value())) {
                changes.put(
                        topic,
                        List.of(new AlterConfigOp(
                                new ConfigEntry(own.name(), Long.toString(bytes)), AlterConfigOp.OpType.SET)));
            }
        });
        await(admin.incrementalAlterConfigs(changes).all());
    }

    /** Whether the topic would drop records by itself. False where its settings may not be read. */
    public boolean dropsRecords(Topic<?, ?> topic) {
        ConfigResource resource = resource(settings.name(topic));
        return awaitUnless(
                        ApiException.class,
                        admin.describeConfigs(List.of(resource)).all())
                .map(configs -> configs.get(resource))
                .filter(config -> config.get(TopicConfig.CLEANUP_POLICY_CONFIG)
                                .value()
                                .contains(TopicConfig.CLEANUP_POLICY_COMPACT)
                        || Stream.of(TopicConfig.RETENTION_MS_CONFIG, TopicConfig.RETENTION_BYTES_CONFIG)
                                .anyMatch(
                                        name -> Long.parseLong(config.get(name).value()) >= 0))
                .isPresent();
    }

    private static ConfigResource resource(String topic) {
        return new ConfigResource(ConfigResource.Type.TOPIC, topic);
    }

    /** The existing topics of exactly this prefix, with the topology's internal ones. */
    public List<String> existing() {
        // Store names hold no dot, which keeps out the topics of a prefix such as "afluente.invert-2".
        Pattern internal = Pattern.compile(Pattern.quote(settings.applicationId()) + "-[^.]+-(changelog|repartition)");
        List<String> own = Topic.known().map(settings::name).toList();
        return await(admin.listTopics().names()).stream()
                .filter(name -> own.contains(name) || internal.matcher(name).matches())
                .sorted()
                .toList();
    }

    /** Removes what lies before these offsets. */
    public void deleteRecords(Map<TopicPartition, Long> offsets) {
        Map<TopicPartition, RecordsToDelete> asked = new HashMap<>();
        offsets.forEach((partition, offset) -> asked.put(partition, RecordsToDelete.beforeOffset(offset)));
        if (!asked.isEmpty()) {
            await(admin.deleteRecords(asked).all());
        }
    }

    /** Whether any instance of the topology is in its consumer group. */
    public boolean topologyIsRunning() {
        return awaitUnless(
                        GroupIdNotFoundException.class,
                        admin.describeConsumerGroups(List.of(settings.applicationId()))
                                .all())
                .map(groups -> groups.values().stream()
                        .anyMatch(group -> !group.members().isEmpty()))
                .orElse(false);
    }

    public <T> T await(KafkaFuture<T> answer) {
        try {
            return answer.get();
        } catch (ExecutionException e) {
            throw KafkaErrors.explain(settings, e);
        } catch (InterruptedException e) {
            throw new InterruptException(e);
        }
    }

    /** The answer, or nothing if it is the {@code expected} failure. */
    public <T> Optional<T> awaitUnless(Class<? extends RuntimeException> expected, KafkaFuture<T> answer) {
        try {
            return Optional.ofNullable(await(answer));
        } catch (FailureException e) {
            if (e.getCause() instanceof ExecutionException failure && expected.isInstance(failure.getCause())) {
                return Optional.empty();
            }
            throw e;
        }
    }

    @Override
    public void close() {
        admin.close(Duration.ZERO);
    }

    private NewTopic newTopic(Topic<?, ?> topic) {
        boolean single = topic.kind() != Topic.Kind.SPREAD && topic.kind() != Topic.Kind.BY_STAGE;
        Map<String, String> config = new HashMap<>();
        if (topic.kind() == Topic.Kind.COMPACTED) {
            config.put(TopicConfig.CLEANUP_POLICY_CONFIG, TopicConfig.CLEANUP_POLICY_COMPACT);
        } else {
            config.put(TopicConfig.CLEANUP_POLICY_CONFIG, TopicConfig.CLEANUP_POLICY_DELETE);
            config.put(TopicConfig.RETENTION_MS_CONFIG, Long.toString(settings.retentionMs()));
            config.put(TopicConfig.RETENTION_BYTES_CONFIG, "-1");
        }
        if (topic.kind() == Topic.Kind.COMPACTED && Topic.OF_STUDIES.contains(topic)) {
            // These are rewritten all the time, and Kafka never compacts a partition's newest segment.
            config.put(TopicConfig.SEGMENT_BYTES_CONFIG, Long.toString(SMALL_SEGMENT_BYTES));
        }
        if (topic.equals(Topic.FORECASTS)) {
            // A forecast that is rejected replaces nothing, so the one before it must stay for a while.
            config.put(
                    TopicConfig.MIN_COMPACTION_LAG_MS_CONFIG,
                    Long.toString(Duration.ofDays(31).toMillis()));
        }
        if (topic.kind() == Topic.Kind.JOURNAL) {
            config.put(TopicConfig.RETENTION_MS_CONFIG, Long.toString(ClusterSettings.FOR_EVER));
            config.put(TopicConfig.MESSAGE_TIMESTAMP_TYPE_CONFIG, "LogAppendTime");
        }
        return new NewTopic(settings.name(topic), Optional.of(single ? 1 : settings.partitions()), Optional.empty())
                .configs(config);
    }
}
