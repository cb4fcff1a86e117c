package org.afluente.internal.schemas.avro;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Random;
import org.afluente.avro.ForwardKey;
import org.afluente.avro.ForwardValue;
import org.afluente.internal.model.run.ForwardVector;
import org.afluente.internal.model.run.Phase;
import org.afluente.internal.model.run.PhysicalValues;
import org.junit.jupiter.api.Test;

class FlatWriterTest {
    private static final String RUN = "00c0ffee00c0ffee";
    private static final byte[] KEY_PREFIX = {0, 0, 0, 0, 7};
    private static final byte[] VALUE_PREFIX = {0, 0, 0, 1, 8};

    /** On both sides of every length that an Avro int can have. */
    private static final int[] INTS = {
        0,
        -1,
        63,
        64,
        -64,
        -65,
        8191,
        8192,
        1_048_575,
        1_048_576,
        134_217_727,
        134_217_728,
        Integer.MAX_VALUE,
        Integer.MIN_VALUE
    };

    private final Random random = new Random(1);

    private int anyInt() {
        return INTS[random.nextInt(INTS.length)];
    }

    private double[] anyArray() {
        int[] lengths = {0, 0, 1, 63, 64};
        return random.doubles(lengths[random.nextInt(lengths.length)], -9, 9).toArray();
    }

    @Test
    void writesAvrosBytesWhateverTheSpareArrayHeld() {
        FlatWriter.Forward writer = new FlatWriter.Forward(RUN, KEY_PREFIX, VALUE_PREFIX);
        for (int round = 0; round < 500; round++) {
            ForwardVector vector = new ForwardVector();
            vector.phase = random.nextBoolean() ? Phase.TRAINING : Phase.SIMULATION;
            vector.iteration = anyInt();
            vector.scenario = anyInt();
            vector.stage = anyInt();
            vector.opening = anyInt();
            vector.inflowScenario = anyInt();
            vector.loadScenario = anyInt();
            vector.ncsScenario = anyInt();
            vector.noise = anyArray();
            PhysicalValues values = new PhysicalValues(new double[0], new double[0], new double[0]);
            if (random.nextBoolean()) {
                values = new PhysicalValues(anyArray(), anyArray(), anyArray());
                vector.values = values;
            }
            byte[] key = AvroBinary.writeWithAvro(
                    KEY_PREFIX,
                    new ForwardKey(RUN, vector.phase.label(), vector.iteration, vector.scenario, vector.stage));
            byte[] value = AvroBinary.writeWithAvro(
                    VALUE_PREFIX,
                    new EarlierVersion(
                            EarlierVersion.of(ForwardValue.getClassSchema()).get(0),
                            new ForwardValue(
                                    vector.opening,
                                    vector.inflowScenario,
                                    vector.loadScenario,
                                    vector.ncsScenario,
                                    Doubles.of(vector.noise),
                                    Doubles.of(values.inflowsM3s()),
                                    Doubles.of(values.loadsMw()),
                                    Doubles.of(values.ncsMw()))));
            byte[] spareKey = new byte[key.length + round % 3 - 1];
            byte[] spareValue = new byte[value.length + round % 3 - 1];
            Arrays.fill(spareKey, (byte) -1);
            Arrays.fill(spareValue, (byte) -1);

            assertThat(writer.key(vector, spareKey)).isEqualTo(key);
            assertThat(writer.value(vector, spareValue)).isEqualTo(value);
        }
    }
}
