package org.afluente.internal.producer;

import static org.afluente.internal.runstore.MemoryLogs.OTHER;
import static org.afluente.internal.runstore.MemoryLogs.THIS;
import static org.afluente.internal.runstore.MemoryLogs.manifest;
import static org.afluente.internal.runstore.MemoryLogs.range;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.afluente.avro.RunValue;
import org.afluente.internal.runstore.MemoryLogs;
import org.afluente.internal.runstore.RunCatalog;
import org.afluente.internal.runstore.index.PartIndex;
import org.afluente.internal.runstore.section.Part;
import org.afluente.internal.runstore.section.SectionKind.Role;
import org.afluente.internal.schemas.kafka.Topic;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What a publisher decides from what it finds, without a broker. */
class RemainingTest {
    private final MemoryLogs logs = new MemoryLogs();

    private static RunValue run(String status) {
        return manifest(status, Topic.OBSERVATIONS, Topic.INVERTED, Topic.FORWARD);
    }

    private RunState state() {
        return new RunState(
                logs, THIS, run("publishing"), new RunCatalog(logs, THIS::equals), PublishOptions.whole(1), () -> {});
    }

    private void indexed(Topic<?, ?>... topics) {
        for (Topic<?, ?> topic : topics) {
            logs.write(topic, "0 1 2 3").entry(THIS, topic, 0, range(0, 0, 1)).entry(THIS, topic, 1, range(0, 2, 3));
        }
    }

    @ParameterizedTest
    @CsvSource({
        // stored, sound, vectors; then: needs a topology, sends observations, searches, inverts here
        "false, true, AWAITED, true, true, false, false",
        "true, true, AWAITED, true, true, false, false",
        "false, false, AWAITED, true, false, true, true",
        "true, false, AWAITED, true, false, true, true",
        "false, false, ONCE_WHOLE, false, false, true, true",
        "true, false, ONCE_WHOLE, false, false, true, true",
        "true, true, ONCE_WHOLE, false, false, true, true",
        "false, true, HELD, false, false, false, false",
        "true, true, HELD, false, false, false, false",
        "false, false, HELD, false, false, true, false",
        "true, false, HELD, false, false, true, false"
    })
    void findingsDecideTheWork(
            boolean stored,
            boolean sound,
            Remaining.Vectors vectors,
            boolean topology,
            boolean observations,
            boolean searches,
            boolean inverts) {
        Remaining left = Remaining.of(stored, sound, vectors);

        assertThat(List.of(left.needsTopology(), left.sendsObservations(), left.searches(), left.invertsHere()))
                .containsExactly(topology, observations, searches, inverts);
    }

    @Test
    void newRunIsStartedWithoutReadingARecord() {
        logs.write(Topic.FORWARD, "x x").entry(OTHER, Topic.FORWARD, 0, range(0, 0, 1));

        assertThat(state().remaining()).isEqualTo(Remaining.START);
        assertThat(logs.fetched).isEmpty();
    }

    @Test
    void begunRunIsResumedAtThePartsThatTheIndexLacks() {
        indexed(Topic.OBSERVATIONS);
        logs.run(THIS, run("publishing")).write(Topic.FORWARD, "0 1").entry(THIS, Topic.FORWARD, 0, range(0, 0, 1));

        RunState state = state();

        assertThat(state.remaining()).isEqualTo(Remaining.RESUME);
        assertThat(state.pending(Role.HEAD)).isEmpty();
        assertThat(state.pending(Role.BODY)).map(Part::index).containsExactly(1L);
    }

    @Test
    void completeRunNeedsNothingAlthoughItsObservationsExpired() {
        indexed(Topic.OBSERVATIONS, Topic.INVERTED, Topic.FORWARD);
        logs.run(THIS, run("complete")).expire(Topic.OBSERVATIONS, 0, 4);

        RunState state = state();

        assertThat(state.remaining()).isEqualTo(Remaining.FINISH);
        assertThat(state.pending(state.sections().parts(Role.values()))).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"forward, REPAIR", "inverted, REPAIR_AND_INVERT"})
    void repairSkipsTheRecordsThatSurvive(String topic, Remaining expected) {
        indexed(Topic.OBSERVATIONS, Topic.INVERTED, Topic.FORWARD);
        logs.run(THIS, run("complete")).expire(Topic.named(topic).orElseThrow(), 0, 1);

        RunState state = state();

        assertThat(state.remaining()).isEqualTo(expected);
        assertThat(state.survivors(state.sections().parts(Role.values())).values())
                .map(found -> found.present().toString())
                .containsExactly("{1}");
    }

    @ParameterizedTest
    @CsvSource({"0 1 2, REPAIR_AFTER_TOPOLOGY", "0 1 2 3, REPAIR_AND_INVERT"})
    void recordsThatNoEntryListsCallForARepair(String vectors, Remaining expected) {
        logs.write(Topic.FORWARD, "0 1").write(Topic.INVERTED, vectors);

        assertThat(state().remaining()).isEqualTo(expected);
    }

    @Test
    void repairThatStoppedAmongTheVectorsDoesNotRepeatTheOthers() {
        indexed(Topic.OBSERVATIONS);
        logs.run(THIS, run("publishing")).write(Topic.INVERTED, "0 1 2").entry(THIS, Topic.INVERTED, 0, range(0, 0, 1));

        RunState state = state();

        assertThat(state.survivors(state.pending(Role.DERIVED)).values())
                .map(found -> found.present().toString())
                .containsExactly("{0}");
    }

    @Test
    void deletedRunIsSurveyedAgainOnceItsAnnouncedCutsAreMade() {
        logs.write(Topic.INVERTED, "0 1 2 3").entry(THIS, Topic.MODELS, PartIndex.LEFTOVERS);
        RunState state = state();
        assertThat(state.remaining()).isEqualTo(Remaining.REPAIR_AND_INVERT);

        state.secureLeftovers(() -> logs.expire(Topic.INVERTED, 0, 1));

        assertThat(state.remaining()).isEqualTo(Remaining.REPAIR_AFTER_TOPOLOGY);
    }
}
