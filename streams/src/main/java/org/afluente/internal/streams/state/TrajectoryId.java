package org.afluente.internal.streams.state;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import org.afluente.avro.InvertedKey;
import org.afluente.avro.ValidationKey;
import org.afluente.internal.model.EntityClass;
import org.afluente.internal.schemas.mapping.Validations;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.utils.Bytes;

/**
 * Names a trajectory. Its bytes decide its partition and are part of its keys in every store. They give the length of the
 * source's name, so a scan by prefix never finds another trajectory.
 */
public record TrajectoryId(String run, EntityClass entityClass, String source, int scenarioId) {
    public static final Serde<TrajectoryId> SERDE =
            Serdes.serdeFrom((topic, id) -> encodeAgain(id), (topic, bytes) -> decodeAgain(bytes));

    /** Records of one trajectory mostly come one after another, so each thread remembers its last id. */
    private static final ThreadLocal<KnownId> LAST = new ThreadLocal<>();

    private static final List<EntityClass> STORED_CLASSES =
            List.of(EntityClass.INFLOW, EntityClass.LOAD, EntityClass.NCS);
    private static final int FIXED_BYTES = Long.BYTES + 1 + Integer.BYTES + Short.BYTES;

    private record KnownId(TrajectoryId id, byte[] bytes) {}

    private static byte[] encodeAgain(TrajectoryId id) {
        KnownId last = LAST.get();
        if (last == null || !last.id().equals(id)) {
            last = new KnownId(id, id.key(new byte[0]).get());
            LAST.set(last);
        }
        return last.bytes();
    }

    private static TrajectoryId decodeAgain(byte[] bytes) {
        KnownId last = LAST.get();
        if (last == null || !Arrays.equals(last.bytes(), bytes)) {
            last = new KnownId(decode(bytes, 0), bytes);
            LAST.set(last);
        }
        return last.id();
    }

    public static TrajectoryId decode(byte[] bytes, int from) {
        ByteBuffer buffer = ByteBuffer.wrap(bytes).position(from);
        String run = HexFormat.of().toHexDigits(buffer.getLong());
        EntityClass entityClass = STORED_CLASSES.get(buffer.get());
        int scenarioId = buffer.getInt();
        String source = new String(StateFormat.take(buffer, buffer.getShort()), StandardCharsets.UTF_8);
        return new TrajectoryId(run, entityClass, source, scenarioId);
    }

    /** The key of its vector at a stage. */
    public InvertedKey vectorKey(int stage) {
        return new InvertedKey(run, entityClass.label(), source, scenarioId, stage);
    }

    public ValidationKey statisticsKey() {
        return Validations.trajectoryKey(run, entityClass.label(), source, scenarioId);
    }

    /** A store key: the kind of entry, then this id. */
    Bytes key(char kind) {
        return key(new byte[] {(byte) kind});
    }

    Bytes key(byte[] lead) {
        return Bytes.wrap(write(0, lead).array());
    }

    Bytes key(char kind, int number) {
        return Bytes.wrap(
                write(Integer.BYTES, new byte[] {(byte) kind}).putInt(number).array());
    }

    private ByteBuffer write(int spare, byte[] lead) {
        byte[] name = source.getBytes(StandardCharsets.UTF_8);
        return ByteBuffer.allocate(lead.length + FIXED_BYTES + name.length + spare)
                .put(lead)
                .putLong(HexFormat.fromHexDigitsToLong(run))
                .put((byte) STORED_CLASSES.indexOf(entityClass))
                .putInt(scenarioId)
                .putShort((short) name.length)
                .put(name);
    }
}
