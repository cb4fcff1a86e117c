package org.afluente.internal.streams.state;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.afluente.internal.model.par.Dynamics;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/**
 * What a trajectory remembers of the stages that it has inverted: each hydro's lag buffer, and a 32-bit fingerprint of
 * each value, which shows whether a resent value is the same. An unfinished trajectory's changes stay in the heap until
 * {@link #flush}, so that values which come stage by stage do not each cost a changelog record.
 */
public final class LagStore {
    public static final String NAME = "lags";
    private static final char LAGS = 'l';
    private static final char FINGERPRINTS = 'f';
    private static final int FINGERPRINTS_PER_BLOCK = 16_384;

    private final KeyValueStore<Bytes, byte[]> store;
    private final Map<TrajectoryId, Unwritten> unwritten = new HashMap<>();
    private long heapBytes;

    /** The values of consecutive stages from {@code firstStage}, and the lags after the last of them. */
    private record Unwritten(ClassModel model, int firstStage, List<double[]> stages, double[][] lags) {
        long heapBytes() {
            long doubles = (long) stages.size() * model.width();
            for (double[] entity : lags) {
                doubles += entity.length;
            }
            return doubles * Double.BYTES;
        }
    }

    public LagStore(KeyValueStore<Bytes, byte[]> store) {
        this.store = store;
    }

    /** The state of each entity before the next {@code stage}, in the layout of {@link Dynamics}. */
    public double[][] lags(TrajectoryId id, ClassModel model, int stage) {
        Unwritten recent = unwritten.get(id);
        if (recent != null) {
            return recent.lags();
        }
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

    /** Records the values of consecutive stages from {@code firstStage}, the next one, and the lags that they leave. */
    public void advance(TrajectoryId id, ClassModel model, int firstStage, List<double[]> stages, double[][] lags) {
        Unwritten earlier = take(id);
        int from = earlier == null ? firstStage : earlier.firstStage();
        List<double[]> values = earlier == null ? new ArrayList<>() : earlier.stages();
        values.addAll(stages);
        if (from + values.size() < model.stages()) {
            Unwritten all = new Unwritten(model, from, values, lags);
            unwritten.put(id, all);
            heapBytes += all.heapBytes();
        } else {
            putFingerprints(id, from, values);
            if (from > 0) {
                ByteStores.drain(store, id.key(LAGS));
            }
        }
    }

    /** Of the numbers that wait for a flush. */
    public long heapBytes() {
        return heapBytes;
    }

    public void flush() {
        unwritten.forEach(this::write);
        unwritten.clear();
        heapBytes = 0;
    }

    public void delete(TrajectoryId id) {
        take(id);
        ByteStores.drain(store, id.key(LAGS));
        ByteStores.drain(store, id.key(FINGERPRINTS));
    }

    private @Nullable Unwritten take(TrajectoryId id) {
        Unwritten recent = unwritten.remove(id);
        heapBytes -= recent == null ? 0 : recent.heapBytes();
        return recent;
    }

    private void write(TrajectoryId id, Unwritten recent) {
        putFingerprints(id, recent.firstStage(), recent.stages());
        ClassModel model = recent.model();
        double[][] lags = recent.lags();
        for (int entity = 0; entity < lags.length; entity++) {
            if (model.dynamics()[entity].lagCount() > 0) {
                ByteBuffer stored = StateFormat.allocate(lags[entity].length * Double.BYTES);
                StateFormat.putDoubles(stored, lags[entity]);
                store.put(id.key(LAGS, model.entityIds()[entity]), StateFormat.bytes(stored));
            }
        }
    }

    private void putFingerprints(TrajectoryId id, int firstStage, List<double[]> stages) {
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
        if (observation.firstStage() >= endStage) {
            return -1;
        }
        Unwritten recent = take(id);
        if (recent != null) {
            write(id, recent);
        }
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

    private static int stagesPerBlock(int width) {
        return Math.max(1, FINGERPRINTS_PER_BLOCK / width);
    }

    /** Multiplicative hashing. The high half is mixed into the low one first, as round numbers differ only in the high. */
    private static int fingerprint(double value) {
        long bits = Double.doubleToRawLongBits(value);
        return (int) (((bits ^ (bits >>> 32)) * 0x9E3779B97F4A7C15L) >>> 32);
    }
}
