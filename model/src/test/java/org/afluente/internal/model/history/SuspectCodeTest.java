package org.afluente.internal.model.history;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SuspectCodeTest {
    @ParameterizedTest
    @ValueSource(doubles = {-999, -99, -99.9, -777, -999.9, -1, -555, 9999, 99999, 123456})
    void aRepeatedValueFarFromTheRiverIsSuspect(double code) {
        assertThat(among(SuspectCodeTest::river, code, code, code, Double.NaN))
                .containsExactly(new SuspectCode(code, 3));
    }

    @Test
    void oneCodeDoesNotHideAnother() {
        assertThat(among(SuspectCodeTest::river, -999, -999, -888, -888, 99999))
                .extracting(SuspectCode::text)
                .containsExactly("-999", "-888", "99999");
    }

    @Test
    void aLoneValueIsSuspectOnlyIfSpelledAsACode() {
        assertThat(among(SuspectCodeTest::river, -1)).containsExactly(new SuspectCode(-1, 1));
        assertThat(among(SuspectCodeTest::river, -412, 61_234)).isEmpty();
    }

    @Test
    void aCodeStandsOutFromNegativeFlowsAndFromADryRiver() {
        assertThat(among(month -> month % 40 - 15, -999, -999)).containsExactly(new SuspectCode(-999, 2));
        assertThat(among(month -> month % 3 == 0 ? 0 : month / 100.0, -1, -1)).containsExactly(new SuspectCode(-1, 2));
    }

    @Test
    void realRecordsHaveNoSuspects() {
        assertThat(among(month -> month % 40 - 9)).as("incremental").isEmpty();
        assertThat(among(month -> month % 40, -1, -1, -1))
                .as("rounded differences")
                .isEmpty();
        assertThat(among(SuspectCodeTest::river, 0, 0, 0)).as("dry months").isEmpty();
        assertThat(among(month -> month % 12 < 9 ? 2 : 150)).as("regulated").isEmpty();
        assertThat(among(month -> 150, 1, 2, 3, 4, 5, 6, 7))
                .as("constant but for outages")
                .isEmpty();
        assertThat(among(month -> 0)).as("always zero").isEmpty();
        assertThat(SuspectCode.among(new double[0])).isEmpty();
    }

    private static double river(int month) {
        return 900 + month * month * 37 % 2003;
    }

    private static List<SuspectCode> among(IntToDoubleFunction flow, double... more) {
        return SuspectCode.among(DoubleStream.concat(IntStream.range(0, 120).mapToDouble(flow), DoubleStream.of(more))
                .toArray());
    }
}
