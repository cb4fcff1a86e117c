package org.afluente.internal.streams;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import org.afluente.internal.schemas.kafka.ClusterSettings;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.streams.StreamsConfig;

/** The configuration of Kafka Streams. */
public final class StreamsSettings {
    private StreamsSettings() {}

    /** The user's properties override the tuning, but not what exactly-once and the stored state depend on. */
    public static Properties of(ClusterSettings cluster, Path stateDir, String instanceId, int threads) {
        Map<String, Object> tuning = new HashMap<>();
        // Long, because each commit writes out the unfinished trajectories. PromptCommit commits live values sooner.
        tuning.put(StreamsConfig.COMMIT_INTERVAL_MS_CONFIG, "1000");
        tuning.put(StreamsConfig.POLL_MS_CONFIG, "10");
        tuning.put(StreamsConfig.MAX_TASK_IDLE_MS_CONFIG, "-1");
        tuning.put(StreamsConfig.NUM_STREAM_THREADS_CONFIG, Integer.toString(threads));
        tuning.put(StreamsConfig.PROBING_REBALANCE_INTERVAL_MS_CONFIG, "60000");
        tuning.put(StreamsConfig.RETRY_BACKOFF_MS_CONFIG, "10");
        tuning.put(StreamsConfig.RECEIVE_BUFFER_CONFIG, "-1");
        tuning.put(StreamsConfig.SEND_BUFFER_CONFIG, "-1");
        tuning.put(ProducerConfig.BATCH_SIZE_CONFIG, Integer.toString(256 << 10));
        tuning.put(ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG, "100");
        tuning.put(ConsumerConfig.FETCH_MAX_BYTES_CONFIG, Integer.toString(16 << 20));
        tuning.put(ConsumerConfig.SESSION_TIMEOUT_MS_CONFIG, "10000");
        tuning.put(ConsumerConfig.HEARTBEAT_INTERVAL_MS_CONFIG, "500");
        // How soon added partitions are noticed: by the consumer on observations, and by the producer on inverted.
        tuning.put(StreamsConfig.METADATA_MAX_AGE_CONFIG, "2000");

        Properties settings = new Properties();
        settings.putAll(cluster.clientProperties(tuning));
        // A file shared with other clients may set these, and they must not reach the topology's.
        List.of(
                        "group.id",
                        "group.protocol",
                        "auto.offset.reset",
                        "enable.auto.commit",
                        "acks",
                        "partitioner.class",
                        "partitioner.ignore.keys")
                .forEach(settings::remove);
        // A handler that carries on would drop the record at which the registry failed.
        settings.keySet().removeIf(name -> name.toString().endsWith("exception.handler"));
        settings.put(StreamsConfig.APPLICATION_ID_CONFIG, cluster.applicationId());
        settings.put(StreamsConfig.PROCESSING_GUARANTEE_CONFIG, StreamsConfig.EXACTLY_ONCE_V2);
        settings.put(StreamsConfig.STATE_DIR_CONFIG, stateDir.toString());
        // With a fixed name, a restarted process can remove its killed predecessor from the group.
        settings.put(StreamsConfig.mainConsumerPrefix(ConsumerConfig.GROUP_INSTANCE_ID_CONFIG), instanceId);
        return settings;
    }
}
