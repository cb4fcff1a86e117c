package org.afluente.internal.schemas.avro;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import org.afluente.internal.model.run.ForwardVector;
import org.afluente.internal.model.run.Phase;
import org.afluente.internal.model.run.PhysicalValues;

/**
 * Writes the keys and values of the forward topic straight from a vector's arrays. The bytes are the same as Avro's.
 * Safe for several threads.
 */
public final class ForwardWriter {
    private static final VarHandle DOUBLES =
            MethodHandles.byteArrayViewVarHandle(double[].class, ByteOrder.LITTLE_ENDIAN);
    private static final PhysicalValues NO_VALUES = new PhysicalValues(Doubles.NONE, Doubles.NONE, Doubles.NONE);

    private final byte[] trainingStart;
    private final byte[] simulationStart;
    private final byte[] valuePrefix;

    /** The prefixes frame each key and each value. */
    public ForwardWriter(String run, byte[] keyPrefix, byte[] valuePrefix) {
        trainingStart = withText(withText(keyPrefix, run), Phase.TRAINING.label());
        simulationStart = withText(withText(keyPrefix, run), Phase.SIMULATION.label());
        this.valuePrefix = valuePrefix;
    }

    /** Overwrites and returns {@code spare} if it has the right length. */
    public byte[] key(ForwardVector vector, byte[] spare) {
        byte[] start = vector.phase == Phase.TRAINING ? trainingStart : simulationStart;
        byte[] bytes = starting(start, size(vector.iteration) + size(vector.scenario) + size(vector.stage), spare);
        int at = put(bytes, start.length, vector.iteration);
        at = put(bytes, at, vector.scenario);
        put(bytes, at, vector.stage);
        return bytes;
    }

    /** Overwrites and returns {@code spare} if it has the right length. */
    public byte[] value(ForwardVector vector, byte[] spare) {
        PhysicalValues values = vector.values == null ? NO_VALUES : vector.values;
        int ids = size(vector.opening)
                + size(vector.inflowScenario)
                + size(vector.loadScenario)
                + size(vector.ncsScenario);
        int arrays = size(vector.noise) + size(values.inflowsM3s()) + size(values.loadsMw()) + size(values.ncsMw());
        byte[] bytes = starting(valuePrefix, ids + arrays, spare);
        int at = put(bytes, valuePrefix.length, vector.opening);
        at = put(bytes, at, vector.inflowScenario);
        at = put(bytes, at, vector.loadScenario);
        at = put(bytes, at, vector.ncsScenario);
        at = put(bytes, at, vector.noise);
        at = put(bytes, at, values.inflowsM3s());
        at = put(bytes, at, values.loadsMw());
        put(bytes, at, values.ncsMw());
        return bytes;
    }

    private static byte[] withText(byte[] start, String text) {
        byte[] utf8 = text.getBytes(StandardCharsets.UTF_8);
        byte[] bytes = starting(start, size(utf8.length) + utf8.length, start);
        System.arraycopy(utf8, 0, bytes, put(bytes, start.length, utf8.length), utf8.length);
        return bytes;
    }

    private static byte[] starting(byte[] start, int more, byte[] spare) {
        byte[] bytes = spare.length == start.length + more ? spare : new byte[start.length + more];
        System.arraycopy(start, 0, bytes, 0, start.length);
        return bytes;
    }

    private static int zigzag(int number) {
        return (number << 1) ^ (number >> 31);
    }

    /** Seven bits to a byte. */
    private static int size(int number) {
        return (Integer.SIZE + 6 - Integer.numberOfLeadingZeros(zigzag(number) | 1)) / 7;
    }

    private static int size(double[] array) {
        return array.length == 0 ? 1 : size(array.length) + array.length * Double.BYTES + 1;
    }

    /** Returns the position after what it wrote. */
    private static int put(byte[] bytes, int from, int number) {
        int at = from;
        int rest = zigzag(number);
        for (; (rest & ~0x7F) != 0; rest >>>= 7) {
            bytes[at++] = (byte) (rest | 0x80);
        }
        bytes[at] = (byte) rest;
        return at + 1;
    }

    private static int put(byte[] bytes, int from, double[] array) {
        int at = array.length == 0 ? from : put(bytes, from, array.length);
        for (int index = 0; index < array.length; index++) {
            DOUBLES.set(bytes, at + index * Double.BYTES, array[index]);
        }
        return put(bytes, at + array.length * Double.BYTES, 0);
    }
}
