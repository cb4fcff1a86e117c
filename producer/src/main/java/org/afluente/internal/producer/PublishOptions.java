package org.afluente.internal.producer;

import java.time.Duration;
import java.util.function.LongConsumer;
import org.afluente.internal.model.InputException;
import org.jspecify.annotations.Nullable;

/**
 * How to publish. None of it changes a record.
 *
 * @param shard from 1 to {@code shards}
 * @param partBytes about how much one transaction holds, or {@link #AUTOMATIC}; a run that is resumed keeps its own
 * @param topologyPatience how long the topology may be absent before publishing gives up
 * @param keepTopology starts the topology, or throws why it stopped; runs only while there is something to invert,
 *     and is null where another process runs the topology
 * @param progress is given the number of records in each part that is committed, or found to be there already
 */
public record PublishOptions(
        int shard,
        int shards,
        int threads,
        int partBytes,
        Duration topologyPatience,
        @Nullable Runnable keepTopology,
        LongConsumer progress) {
    public static final int AUTOMATIC = 0;

    public PublishOptions {
        if (shard < 1 || shard > shards) {
            throw new InputException(
                    "--shard", "there is no shard " + shard + " of " + shards, "Number the shards from 1/N to N/N.");
        }
    }

    public static PublishOptions whole(int threads) {
        return new PublishOptions(1, 1, threads, AUTOMATIC, Duration.ofSeconds(10), null, records -> {});
    }

    public PublishOptions withShard(int number, int count) {
        return new PublishOptions(number, count, threads, partBytes, topologyPatience, keepTopology, progress);
    }

    public PublishOptions withPartBytes(int bytes) {
        return new PublishOptions(shard, shards, threads, bytes, topologyPatience, keepTopology, progress);
    }

    public PublishOptions withTopologyPatience(Duration patience) {
        return new PublishOptions(shard, shards, threads, partBytes, patience, keepTopology, progress);
    }

    public PublishOptions withTopology(Runnable keep) {
        return new PublishOptions(shard, shards, threads, partBytes, Duration.ofMinutes(2), keep, progress);
    }

    public PublishOptions withProgress(LongConsumer listener) {
        return new PublishOptions(shard, shards, threads, partBytes, topologyPatience, keepTopology, listener);
    }
}
