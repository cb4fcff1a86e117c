package org.afluente.internal.streams.state;

import java.nio.ByteBuffer;
import java.util.List;
import org.afluente.internal.model.par.Dynamics;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueStore;

/**
 * What a trajectory remembers of the stages that it has inverted: each hydro's lag buffer, and a 32-bit fingerprint of
 * each value, which shows whether a resent value is the same.
 */
public record LagStore(KeyValueStore<Bytes, byte[]> store) {
    public static final String NAME = "lags";
    private static final char LAGS = 'l';
    private static final char FINGERPRINTS = 'f';
    private static final int FINGERPRINTS_PER_BLOCK = 16_384;

    /** The state of each entity before {@code stage}, in the layout of {@link Dynamics}. */
    public double[][] lags(TrajectoryId id, ClassModel model, int stage) {
        double[][] lags = new double[model.width()][];
        for (int entity = 0; entity < lags.length; entity++) {
            Dynamics dynamics = model.dynamics()[entity];
            if (stage == 0 || dynamics.lagCount() == 0) {
                lags[entity] = dynamics.newState();
            } else {
                ByteBuffer stored = StateFormat.open(store.get(id.key(LAGS, model.entityIds()[entity])));
                lags[entity] = StateFormat.takeDoubles(stored, stored.remaining() / Double.BYTES);
            }
        }
        return lags;
    }

    public void putLags(TrajectoryId id, ClassModel model, double[][] lags) {
        for (int entity = 0; entity < lags.length; entity++) {
            if (model.dynamics()[entity].lagCount() > 0) {
                ByteBuffer stored = StateFormat.allocate(lags[entity].length * Double.BYTES);
                StateFormat.putDoubles(stored, lags[entity]);
                store.put(id.key(LAGS, model.entityIds()[entity]), StateFormat.bytes(stored));
            }
        }
    }

    public void deleteLags(TrajectoryId id) {
        ByteStores.drain(store, id.key(LAGS));
    }

    /** Records the values of consecutive stages from {@code firstStage}, which follows the last one recorded. */
    public void remember(TrajectoryId id, int firstStage, List<double[]> stages) {
        int width = stages.get(0).length;
        int perBlock = stagesPerBlock(width);
        int end = firstStage + stages.size();
        for (int stage = firstStage; stage < end; ) {
            Bytes key = id.key(FINGERPRINTS, stage / perBlock);
            int earlier = stage % perBlock;
            int added = Math.min(perBlock - earlier, end - stage);
            ByteBuffer block = StateFormat.allocate((earlier + added) * width * Integer.BYTES);
            if (earlier > 0) {
                block.put(StateFormat.open(store.get(key)));
            }
            for (double[] values : stages.subList(stage - firstStage, stage - firstStage + added)) {
                for (double value : values) {
                    block.putInt(fingerprint(value));
                }
            }
            store.put(key, StateFormat.bytes(block));
            stage += added;
        }
    }

    /** The first stage before {@code endStage} at which the observation departs from what was inverted, or -1. */
    public int firstDifference(TrajectoryId id, ClassModel model, Observation observation, int endStage) {
        int entity = model.indexOf(observation.entityId());
        int perBlock = stagesPerBlock(model.width());
        ByteBuffer block = null;
        for (int stage = observation.firstStage(); stage < Math.min(endStage, observation.endStage()); stage++) {
            if (block == null || stage % perBlock == 0) {
                block = StateFormat.open(store.get(id.key(FINGERPRINTS, stage / perBlock)));
            }
            int at = block.position() + ((stage % perBlock) * model.width() + entity) * Integer.BYTES;
            if (block.getInt(at) != fingerprint(observation.value(stage))) {
                return stage;
            }
        }
        return -1;
    }

    public void deleteFingerprints(TrajectoryId id) {
        ByteStores.drain(store, id.key(FINGERPRINTS));
    }

    private static int stagesPerBlock(int width) {
        return Math.max(1, FINGERPRINTS_PER_BLOCK / width);
    }

    /** Multiplicative hashing. The high half is mixed into the low one first, as round numbers differ only in the high. */
    private static int fingerprint(double value) {
        long bits = Double.doubleToRawLongBits(value);
        return (int) (((bits ^ (bits >>> 32)) * 0x9E3779B97F4A7C15L) >>> 32);
    }
}
