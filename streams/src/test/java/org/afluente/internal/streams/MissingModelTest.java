package org.afluente.internal.streams;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.afluente.avro.ModelKey;
import org.afluente.avro.ObservationKey;
import org.afluente.avro.RunKey;
import org.afluente.avro.RunValue;
import org.afluente.internal.schemas.kafka.Topic;
import org.afluente.internal.streams.state.StateRetention;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Expected noise is worked by hand from {@link Basin#simple()}. A processor that slept would meet the timeout. */
@Timeout(120)
class MissingModelTest {
    private static final Duration MODEL_WAIT = StateRetention.DEFAULT.modelWait();
    private static final ModelKey SEVEN = new ModelKey(Basin.RUN, "inflow", 7);

    private Bench bench;

    @BeforeEach
    void start(@TempDir Path folder) {
        bench = new Bench(folder, StateRetention.DEFAULT);
        bench.publish(Basin.simple());
    }

    @AfterEach
    void stop() {
        bench.close();
    }

    private void sendModel(byte[] value) {
        byte[] key = bench.wire.keys(Topic.MODELS).encode(SEVEN, new RecordHeaders());
        bench.sendBytes(Topic.MODELS, key, value, new RecordHeaders());
    }

    private void beginAndLoseTheModel() {
        bench.observe(9, 0, 24, 12, 20);
        bench.observe(7, 0, 64);
        assertThat(bench.noise()).hasSize(1);
        sendModel(null);
    }

    @Test
    void aStartedTrajectoryWaitsForItsModelWhileOtherRunsGoOn() {
        beginAndLoseTheModel();
        bench.observe(7, 1, 40);
        bench.observe(7, 1, 41);
        bench.observe(7, 0, 65);
        bench.observe(7, 2, 40);
        Basin other = new Basin(
                "0000000000000001", Basin.simple().transitions(), Basin.simple().classes());
        bench.publish(other);
        bench.observe(new ObservationKey(other.run(), "load", "gauge", 0, 1), 0, 525);
        bench.pass(Duration.ofMinutes(5));
        assertThat(bench.noise()).containsExactly(List.of(0.5));
        assertThat(bench.rejectedCodes()).isEmpty();

        bench.publish(Basin.simple());
        bench.pass(Duration.ofSeconds(1));

        assertThat(bench.noise()).containsExactly(List.of(-1.0, -2.0), List.of(5.0, 0.0));
        assertThat(bench.rejectedCodes()).containsExactly("conflict", "conflict");
        assertThat(bench.stateKinds()).doesNotContain("progress:h");
    }

    @Test
    void whatWaitsInVainIsRejectedAndTheTrajectoryKeepsItsEarlierValues() {
        beginAndLoseTheModel();
        bench.observe(7, 1, 40, 40);
        bench.pass(MODEL_WAIT);
        assertThat(bench.rejectedCodes()).containsExactly("unknown_run");

        bench.publish(Basin.simple());
        bench.observe(7, 1, 40, 40);

        assertThat(bench.noise()).containsExactly(List.of(-1.0, -2.0), List.of(5.0, 0.0));
    }

    @Test
    void aFinishedTrajectoryIsNotRepeatedWhenItsRunIsDeletedAndPublishedAgain() {
        bench.observe(9, 0, 24, 12, 20);
        bench.observe(7, 0, 64, 40, 40);
        assertThat(bench.noise()).hasSize(3);
        sendModel(null);

        bench.observe(9, 0, 24, 12, 20);
        bench.publish(Basin.simple());
        bench.observe(7, 0, 64, 40, 40);
        bench.pass(MODEL_WAIT);

        assertThat(bench.noise()).isEmpty();
        assertThat(bench.rejectedCodes()).isEmpty();
    }

    @Test
    void anUndecodableModelIsNotCalledLate() {
        sendModel(new byte[] {9});

        assertUnusable("The model of hydro 7 of run " + Basin.RUN + " cannot be decoded");
    }

    @Test
    void aManifestOfALaterFormatIsNotCalledLate() {
        RunValue manifest = Basin.simple().manifest();
        manifest.setFormat(99);
        bench.send(Topic.RUNS, new RunKey(Basin.RUN), manifest);

        assertUnusable("format 99 by a later release");
    }

    private void assertUnusable(String cause) {
        bench.observe(7, 0, 64);
        bench.observe(9, 0, 24);
        assertThat(bench.warnings).singleElement().asString().contains(cause);

        bench.pass(MODEL_WAIT);

        assertThat(bench.read(Topic.REJECTED)).hasSize(2).allSatisfy(record -> {
            assertThat(record.value().getCode()).isEqualTo("unusable_model");
            assertThat(record.value().getReason()).contains(cause);
        });
        assertThat(bench.activity.rejectionsByCode()).contains(Map.entry("unusable_model", 2L));
    }
}
