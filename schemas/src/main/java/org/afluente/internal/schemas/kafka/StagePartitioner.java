package org.afluente.internal.schemas.kafka;

/** Chooses a stage's partition. A hash of the key would change with the schema id, and differs between clients. */
public final class StagePartitioner {
    private StagePartitioner() {}

    /** {@code partitions} is the topic's real count, which may differ from {@code --partitions}. */
    public static int partition(int stagePosition, int partitions) {
        return Math.floorMod(stagePosition, partitions);
    }
}
