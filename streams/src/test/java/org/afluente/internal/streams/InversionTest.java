package org.afluente.internal.streams;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.afluente.avro.InvertedKey;
import org.afluente.avro.NoiseSummary;
import org.afluente.avro.ObservationKey;
import org.afluente.avro.RejectedKey;
import org.afluente.avro.RunKey;
import org.afluente.avro.RunValue;
import org.afluente.avro.Warning;
import org.afluente.internal.model.par.LagTransition;
import org.afluente.internal.schemas.kafka.Topic;
import org.afluente.internal.streams.state.StateRetention;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Expected noise is worked by hand from {@link Basin#simple()}. */
class InversionTest {
    private static final List<List<Double>> NOISE = List.of(List.of(2.0, 1.0), List.of(-1.0, -2.0), List.of(5.0, 0.0));

    private Bench bench;

    @BeforeEach
    void start(@TempDir Path folder) {
        bench = new Bench(folder, StateRetention.DEFAULT);
    }

    @AfterEach
    void stop() {
        bench.close();
    }

    private void observeAll() {
        bench.observe(7, 0, 64, 40, 40);
        bench.observe(9, 0, 24, 12, 20);
    }

    @Test
    void aVectorAppearsAsSoonAsItsStageIsWhole() {
        bench.publish(Basin.simple());
        bench.observe(9, 0, 24);
        assertThat(bench.noise()).isEmpty();

        bench.observe(7, 0, 64);

        assertThat(bench.read(Topic.INVERTED)).singleElement().satisfies(record -> {
            assertThat(record.key()).isEqualTo(new InvertedKey(Basin.RUN, "inflow", "gauge", 0, 0));
            assertThat(record.value().getValues()).containsExactly(64.0, 24.0);
            assertThat(record.value().getNoise()).containsExactly(2.0, 1.0);
            assertThat(record.getRecordTime()).isEqualTo(Bench.START);
        });
    }

    @Test
    void liveValuesInvertUnderMultiplicativeNoiseAndAZeroIsNotExtreme() {
        bench.publish(Basin.multiplicative());
        bench.send(
                Topic.RUNS,
                new RunKey(Basin.RUN),
                RunValue.newBuilder(Basin.multiplicative().manifest())
                        .setFormat(2)
                        .build());
        bench.observe(7, 0, 60);
        bench.observe(7, 1, 0);
        bench.observe(7, 2, 10 * Math.E);

        // ln(value / expected) / tau + tau / 2, with expected values of 60, 40 and 10; a zero gives -4 - 1 / tau.
        assertThat(bench.noise().stream().mapToDouble(vector -> vector.get(0)).toArray())
                .containsExactly(new double[] {0.25, -6, 2.25}, within(1e-12));
        assertThat(bench.read(Topic.VALIDATION))
                .singleElement()
                .satisfies(record -> assertThat(record.value().getWarnings()).isEmpty());
    }

    @Test
    void liveValuesInvertUnderCalibratedNoise() {
        bench.publish(Basin.calibrated());
        bench.observe(7, 0, 60 * 12.0 / 13);
        bench.observe(7, 1, 0);
        bench.observe(7, 2, 10 * 8 * 12.0 / 13);

        // Epsilon is (1 + noise / 6)^3 / m, and its tangent at -5 reaches zero a third lower.
        assertThat(bench.noise().stream().mapToDouble(vector -> vector.get(0)).toArray())
                .containsExactly(new double[] {0, -5 - 1.0 / 3, 6}, within(1e-12));
    }

    @Test
    void zeroHasNoLognormalNoiseAndItsStageWaitsForAnotherValue() {
        bench.publish(Basin.lognormal());
        bench.observe(7, 0, 0);
        assertThat(bench.read(Topic.REJECTED)).singleElement().satisfies(record -> {
            assertThat(record.value().getCode()).isEqualTo("impossible_value");
            assertThat(record.value().getReason()).contains("lognormal_3p noise gives only positive inflows");
        });

        bench.observe(7, 0, 60);

        // At the expected value of 60, the noise is half of the root of ln(1 + (20 / 60)²).
        assertThat(bench.noise().get(0).get(0)).isCloseTo(Math.sqrt(Math.log(10.0 / 9)) / 2, within(1e-12));
    }

    @Test
    void runOfALaterFormatIsNotInverted() {
        bench.publish(Basin.simple());
        bench.send(
                Topic.RUNS,
                new RunKey(Basin.RUN),
                RunValue.newBuilder(Basin.simple().manifest()).setFormat(99).build());
        observeAll();

        assertThat(bench.noise()).isEmpty();
    }

    @Test
    void earlyStagesWaitForTheOnesBefore() {
        bench.publish(Basin.simple());
        bench.observe(9, 0, 24, 12, 20);
        bench.observe(7, 2, 40);
        bench.observe(7, 1, 40);
        assertThat(bench.noise()).isEmpty();

        bench.observe(7, 0, 64);

        assertThat(bench.noise()).isEqualTo(NOISE);
    }

    @Test
    void observationsWaitUntilTheWholeModelHasCome() {
        observeAll();
        bench.observe(8, 0, 1);
        bench.send(Topic.RUNS, new RunKey(Basin.RUN), Basin.simple().manifest());
        bench.pass(Duration.ofMinutes(1));
        assertThat(bench.noise()).isEmpty();
        assertThat(bench.rejectedCodes()).isEmpty();

        bench.publish(Basin.simple());
        bench.pass(Duration.ofSeconds(1));

        assertThat(bench.noise()).isEqualTo(NOISE);
        assertThat(bench.rejectedCodes()).containsExactly("unknown_entity");
    }

    @Test
    void classesSourcesAndScenariosKeepApart() {
        bench.publish(Basin.simple());
        bench.observe(7, 0, 64);
        bench.observe(new ObservationKey(Basin.RUN, "inflow", "gauge", -1, 9), 0, 24);
        bench.observe(new ObservationKey(Basin.RUN, "inflow", "previsão/<b>", 0, 9), 0, 28);
        bench.observe(new ObservationKey(Basin.RUN, "load", "gauge", 0, 1), 0, 525);
        bench.observe(new ObservationKey(Basin.RUN, "inflow", "previsão/<b>", 0, 7), 0, 60);

        var records = bench.read(Topic.INVERTED);
        assertThat(records)
                .extracting(record ->
                        record.key().getEntityClass() + " " + record.key().getSource())
                .containsExactly("load gauge", "inflow previsão/<b>");
        assertThat(records)
                .extracting(record -> record.value().getNoise())
                .containsExactly(List.of(0.5), List.of(0.0, 2.0));
    }

    @Test
    void weeksAreAveragedBeforeTheyBecomeALag() {
        LagTransition firstHalf = new LagTransition(0.5, 0, false, 0, false, false);
        LagTransition secondHalf = new LagTransition(0.5, 0, true, 0, false, false);
        bench.publish(new Basin(
                Basin.RUN,
                List.of(firstHalf, secondHalf, firstHalf),
                Basin.simple().classes()));
        bench.observe(9, 0, 20, 20, 20);
        bench.observe(7, 0, 64);
        bench.observe(7, 1, 56);
        bench.observe(7, 2, 46);

        // The lag is 100, 100, then the mean of 64 and 56.
        assertThat(bench.noise()).extracting(noise -> noise.get(0)).containsExactly(2.0, -2.0, 3.0);
    }

    @Test
    void aFinishedTrajectoryReportsItsNoiseOnce() {
        bench.publish(Basin.simple());
        bench.observe(7, 0, 64);
        bench.observe(9, 0, 24);
        observeAll();
        observeAll();

        assertThat(bench.read(Topic.VALIDATION)).singleElement().satisfies(record -> {
            NoiseSummary noise = record.value().getNoise();
            assertThat(List.of(noise.getCount(), noise.getExtremeCount())).containsExactly(6L, 1L);
            assertThat(List.of(noise.getMean(), noise.getMin(), noise.getMax())).containsExactly(5.0 / 6, -2.0, 5.0);
            assertThat(record.value().getWarnings())
                    .extracting(Warning::getCode)
                    .containsExactly("extreme_noise");
        });
    }

    @Test
    void anIdenticalResendIsIgnoredAndAConflictingOneRejectedAtEveryAge() {
        bench.publish(Basin.simple());
        Runnable resend = () -> {
            bench.observe(7, 0, 64);
            assertThat(bench.rejectedCodes()).isEmpty();
            bench.observe(7, 0, Math.nextUp(64), 41);
            assertThat(bench.rejectedCodes()).containsExactly("conflict");
        };
        bench.observe(7, 0, 64);
        resend.run();
        bench.observe(9, 0, 24);
        resend.run();
        observeAll();
        resend.run();

        assertThat(bench.noise()).isEqualTo(NOISE);
    }

    @Test
    void aValueThatADeterministicStageCannotGiveIsRejectedAndMayBeCorrected() {
        bench.publish(Basin.simple());
        bench.observe(9, 0, 24, 12, 21);
        bench.observe(7, 0, 64, 40, 40);

        assertThat(bench.noise()).isEqualTo(NOISE.subList(0, 2));
        assertThat(bench.read(Topic.REJECTED)).singleElement().satisfies(record -> {
            assertThat(record.value().getCode()).isEqualTo("impossible_value");
            assertThat(record.value().getReason()).contains("hydro 9 at stage position 2");
            assertThat(record.value().getValue()).isEqualTo(ByteBuffer.wrap(bench.valueBytes(0, 24, 12, 21)));
        });
        bench.observe(9, 2, 20);
        assertThat(bench.noise()).isEqualTo(NOISE.subList(2, 3));
    }

    @Test
    void aSchemaIdInAHeaderIsReadAndNotPassedOn() {
        bench.publish(Basin.simple());
        byte[] framed = bench.valueBytes(0, 64);
        RecordHeaders headers = new RecordHeaders();
        headers.add("__value_schema_id", Arrays.copyOf(framed, 5));
        bench.observe(9, 0, 24);

        bench.sendBytes(Topic.OBSERVATIONS, bench.keyBytes(7), Arrays.copyOfRange(framed, 5, framed.length), headers);

        assertThat(bench.read(Topic.INVERTED)).singleElement().satisfies(record -> {
            assertThat(record.headers()).isEmpty();
            assertThat(record.value().getNoise()).isEqualTo(NOISE.get(0));
        });
    }

    @Test
    void valuesInSeveralAvroBlocksAreTheSameValues() {
        bench.publish(Basin.simple());
        ByteBuffer blocks =
                ByteBuffer.allocate(33).order(ByteOrder.LITTLE_ENDIAN).put(bench.valueBytes(0, 64), 0, 6);
        blocks.put((byte) 2)
                .putDouble(64)
                .put((byte) 4)
                .putDouble(40)
                .putDouble(40)
                .put((byte) 0);

        bench.sendBytes(Topic.OBSERVATIONS, bench.keyBytes(7), blocks.array(), new RecordHeaders());
        bench.observe(9, 0, 24, 12, 20);

        assertThat(bench.noise()).isEqualTo(NOISE);
    }

    @Test
    void eachBadRecordIsRejectedWithItsBytesAndReasonWhileOthersGoOn() {
        bench.publish(Basin.simple());
        for (Topic<?, ?> topic : List.of(Topic.RUNS, Topic.MODELS)) {
            bench.sendBytes(topic, new byte[] {9}, new byte[] {9}, new RecordHeaders());
            bench.sendBytes(topic, null, null, new RecordHeaders());
        }
        byte[] key = bench.keyBytes(7);
        byte[] value = bench.valueBytes(0, 64);
        byte[][][] records = {
            {null, value}, {key, null}, {"7".getBytes(StandardCharsets.UTF_8), value}, {key, new byte[0]},
            {key, Arrays.copyOf(value, 10)}, {key, new byte[] {0, 0, 0, 3, 9, 0}}, {key, key}, {key, new byte[900_000]}
        };
        for (byte[][] record : records) {
            bench.sendBytes(Topic.OBSERVATIONS, record[0], record[1], new RecordHeaders());
        }
        var rejected = bench.read(Topic.REJECTED);
        assertThat(rejected)
                .extracting(record -> record.value().getCode())
                .containsExactly(
                        "null_key",
                        "null_value",
                        "undecodable",
                        "undecodable",
                        "undecodable",
                        "undecodable",
                        "undecodable",
                        "too_large");
        assertThat(rejected.get(4).key()).isEqualTo(new RejectedKey(Basin.RUN, "afluente.observations", 0, 4L));
        assertThat(rejected.get(4).value().getKey()).isEqualTo(ByteBuffer.wrap(key));
        assertThat(rejected.get(4).value().getValue()).isEqualTo(ByteBuffer.wrap(value, 0, 10));
        assertThat(rejected.get(7).value().getTruncated()).isTrue();

        bench.observe(7, 0, 64, Double.NaN);
        bench.observe(7, 0, Double.NEGATIVE_INFINITY);
        bench.observe(7, 0);
        bench.observe(8, 0, 64);
        bench.observe(new ObservationKey(Basin.RUN, "ncs", "gauge", 0, 7), 0, 64);
        bench.observe(7, -1, 1, 2);
        bench.observe(7, 2, 1, 2);
        bench.observe(7, Integer.MAX_VALUE, 1, 2);
        bench.observe(new ObservationKey("latest", "inflow", "gauge", 0, 7), 0, 64);
        bench.observe(new ObservationKey(Basin.RUN, "wind", "gauge", 0, 7), 0, 64);
        bench.observe(new ObservationKey(Basin.RUN, "inflow", "g".repeat(1001), 0, 7), 0, 64);
        assertThat(bench.rejectedCodes())
                .containsExactly(
                        "not_finite",
                        "not_finite",
                        "no_values",
                        "unknown_entity",
                        "unknown_entity",
                        "unknown_stage",
                        "unknown_stage",
                        "unknown_stage",
                        "unknown_run",
                        "unknown_class",
                        "too_large");
        assertThat(bench.state()).isEmpty();

        observeAll();
        assertThat(bench.noise()).isEqualTo(NOISE);
    }

    @Test
    void mangledRecordsNeverStopTheTopology() {
        bench.publish(Basin.simple());
        Random random = new Random(6);
        for (int trial = 0; trial < 300; trial++) {
            byte[][] record = {bench.keyBytes(7), bench.valueBytes(0, 64, 40)};
            byte[] victim = record[trial % 2];
            victim[random.nextInt(victim.length)] = (byte) random.nextInt();
            bench.sendBytes(Topic.OBSERVATIONS, record[0], record[1], new RecordHeaders());
        }
        assertThat(bench.rejectedCodes()).contains("undecodable", "conflict", "unknown_run");

        bench.observe(new ObservationKey(Basin.RUN, "load", "sound", 0, 1), 0, 525);
        assertThat(bench.noise()).endsWith(List.of(0.5));
    }
}
