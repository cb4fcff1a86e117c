package org.afluente.internal.streams;

import java.util.List;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueStore;

/** Gathers the entities of a stage: holds each one's observations until every other has reached their stages too. */
final class StageStore {
    static final String NAME = "stages";
    private static final char PENDING = 'p';

    private final KeyValueStore<Bytes, byte[]> store;

    StageStore(KeyValueStore<Bytes, byte[]> store) {
        this.store = store;
    }

    Pending get(TrajectoryId id, int entityId) {
        return Pending.decode(store.get(id.key(PENDING, entityId)));
    }

    void put(TrajectoryId id, int entityId, Pending pending) {
        if (pending.changed()) {
            store.put(id.key(PENDING, entityId), pending.encode());
        }
    }

    /** Takes out all that waits of a trajectory. */
    List<Observation> drain(TrajectoryId id) {
        return ByteStores.drain(store, id.key(PENDING)).stream()
                .flatMap(bytes -> Pending.decode(bytes).observations().stream())
                .toList();
    }
}
