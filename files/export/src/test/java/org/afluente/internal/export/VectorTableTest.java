package org.afluente.internal.export;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.channels.Channels;
import java.util.List;
import org.afluente.internal.model.EntityClass;
import org.afluente.internal.model.run.InvertedVector;
import org.afluente.internal.model.run.Opening;
import org.afluente.internal.tables.output.ArrowTableWriter;
import org.apache.arrow.memory.RootAllocator;
import org.apache.arrow.vector.ipc.ArrowStreamReader;
import org.junit.jupiter.api.Test;

class VectorTableTest {
    private static final VectorTable.Shape SHAPE = new VectorTable.Shape("r", List.of(2, 1, 0), 2, false, false);

    @Test
    void aVectorIsARowUnderTheNamesOfItsTopicsFields() throws IOException {
        assertThat(readBack(VectorTable.openings(SHAPE), new Opening(4, 5, 0.25, new double[] {1, 2, 3})))
                .isEqualTo("run\tstage_position\topening\tprobability\tnoise\nr\t4\t5\t0.25\t[1.0,2.0,3.0]\n");
    }

    @Test
    void invertedVectorsMayDifferInLengthWhereTheClassesDo() throws IOException {
        InvertedVector load = new InvertedVector(EntityClass.LOAD, "live", 7, 4, new double[] {9}, new double[] {-1});

        assertThat(readBack(VectorTable.inverted(SHAPE), load)).endsWith("\nr\tload\tlive\t7\t4\t[9.0]\t[-1.0]\n");
    }

    @Test
    void aVectorOfAnotherLengthThanTheRunsIsRefused() {
        assertThatThrownBy(() -> readBack(VectorTable.openings(SHAPE), new Opening(0, 0, 1, new double[2])))
                .hasMessageContaining("noise has 2 values, and the run's manifest calls for 3");
    }

    private static <T> String readBack(VectorTable<T> table, T vector) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ArrowTableWriter out = table.stream(Channels.newChannel(bytes))) {
            table.write(vector, out);
            out.finish();
        }
        try (RootAllocator allocator = new RootAllocator();
                ArrowStreamReader in =
                        new ArrowStreamReader(new ByteArrayInputStream(bytes.toByteArray()), allocator)) {
            in.loadNextBatch();
            return in.getVectorSchemaRoot().contentToTSVString();
        }
    }
}
