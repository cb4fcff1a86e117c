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
 * @param startTopology runs once if the run has anything left to invert; null where another process runs the topology
 * @param progress hears of records as they are committed, or found to be
 */
public record PublishOptions(
        int shard,
        int shards,
        int threads,
        int partBytes,
        Duration topologyPatience,
        @Nullable Runnable startTopology,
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
        return new PublishOptions(number, count, threads, partBytes, topologyPatience, startTopology, progress);
    }

    public PublishOptions withPartBytes(int bytes) {
        return new PublishOptions(shard, shards, threads, bytes, topologyPatience, startTopology, progress);
    }

    public PublishOptions withTopologyPatience(Duration patience) {
        return new PublishOptions(shard, shards, threads, partBytes, patience, startTopology, progress);
    }

    public PublishOptions startingTopology(Runnable start) {
        return new PublishOptions(shard, shards, threads, partBytes, Duration.ofMinutes(2), start, progress);
    }

    public PublishOptions withProgress(LongConsumer listener) {
        return new PublishOptions(shard, shards, threads, partBytes, topologyPatience, startTopology, listener);
    }
}
