package org.afluente.internal.runstore;

import static org.afluente.internal.runstore.MemoryLogs.OTHER;
import static org.afluente.internal.runstore.MemoryLogs.THIS;
import static org.afluente.internal.runstore.MemoryLogs.manifest;
import static org.afluente.internal.runstore.MemoryLogs.range;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.afluente.avro.OffsetRange;
import org.afluente.avro.RunKey;
import org.afluente.avro.RunValue;
import org.afluente.internal.runstore.index.Inventory;
import org.afluente.internal.runstore.index.PartIndex;
import org.afluente.internal.schemas.kafka.Topic;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What a deletion notes of a run, and what it may then remove. */
class DeletingTest {
    private final MemoryLogs logs = new MemoryLogs();

    private void thisRunIsDeleted() {
        logs.run(OTHER, manifest("complete")).entry(THIS, Topic.MODELS, PartIndex.LEFTOVERS);
    }

    private Trim trim() {
        return Trim.ofDeleted(logs, logs.catalog(), UnaryOperator.identity());
    }

    private static OffsetRange stretch(int partition, long first, long last) {
        return new OffsetRange(partition, first, last, 0);
    }

    @Test
    void eachPartitionIsTrimmedUpToTheFirstRecordThatMustStay() {
        thisRunIsDeleted();
        logs.write(Topic.FORWARD, "0 2 x 0", "1 . 3", "x 1", ". 1 3").expire(Topic.FORWARD, 3, 1);

        Trim trim = trim();

        assertThat(trim.stretches)
                .isEqualTo(Map.of(Topic.FORWARD, List.of(stretch(0, 0, 1), stretch(1, 0, 0), stretch(3, 1, 2))));
        assertThat(trim.tally.records).isEqualTo(5);
        assertThat(trim.owners).containsExactly(THIS);
        assertThat(trim.firstOthers.get(Topic.FORWARD)).isEqualTo(Map.of(0, OTHER, 2, OTHER));
    }

    @Test
    void runWithoutManifestThatWasNeverDeletedKeepsItsRecords() {
        logs.write(Topic.FORWARD, "0 2");

        assertThat(trim().stretches).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "?"})
    void deletedRunThatIsBackKeepsItsRecordsUnderAnyRegistry(String word) {
        thisRunIsDeleted();
        logs.write(Topic.FORWARD, "0 2").append(Topic.RUNS, 0, new RunKey(THIS), manifest("publishing"), word);

        assertThat(trim().stretches).isEmpty();
    }

    @Test
    void trimStopsAtAnOpenTransactionAndAtUnreadObservations() {
        thisRunIsDeleted();
        logs.write(Topic.FORWARD, "0 1 2 3")
                .openTransaction(Topic.FORWARD, 0, 3)
                .write(Topic.OBSERVATIONS, "0 1 2 3");

        Trim trim = Trim.ofDeleted(logs, logs.catalog(), whole -> List.of(stretch(0, 0, 1)));

        assertThat(trim.stretches)
                .isEqualTo(Map.of(
                        Topic.FORWARD, List.of(stretch(0, 0, 2)), Topic.OBSERVATIONS, List.of(stretch(0, 0, 1))));
    }

    @ParameterizedTest
    @CsvSource({"0 1 2 3, publishing, 3", "0 x 2 3, publishing, 1", "0 1 2 3, complete, 0", "0 1, publishing, 0"})
    void announcedCutIsMadeOnlyAsFarAsItWasMeant(String log, String status, int cut) {
        thisRunIsDeleted();
        logs.write(Topic.FORWARD, log)
                .entry(THIS, Topic.FORWARD, PartIndex.CUT, stretch(0, 0, 2))
                .run(THIS, manifest(status));

        assertThat(Trim.announced(logs, logs.catalog().index()).stretches)
                .isEqualTo(cut == 0 ? Map.of() : Map.of(Topic.FORWARD, List.of(stretch(0, 0, cut - 1))));
    }

    private Map<Topic<?, ?>, List<OffsetRange>> leftovers(RunValue manifest) {
        return new Inventory(logs, logs.catalog().index()).leftovers(THIS, manifest, () -> {});
    }

    @Test
    void leftoversAreTakenFromATrustedIndexAndOtherwiseFoundByKey() {
        logs.write(Topic.FORWARD, "0 1 2 3")
                .entry(THIS, Topic.FORWARD, 0, range(0, 0, 1))
                .entry(THIS, Topic.FORWARD, 1, range(0, 2, 3));
        logs.write(Topic.OBSERVATIONS, "x 0 1 2").entry(THIS, Topic.OBSERVATIONS, 0, range(0, 8, 9));

        assertThat(leftovers(manifest("publishing", Topic.FORWARD, Topic.OBSERVATIONS)))
                .containsEntry(Topic.FORWARD, List.of(range(0, 0, 1), range(0, 2, 3)))
                .containsEntry(Topic.OBSERVATIONS, List.of(range(0, 1, 2), range(0, 3, 3)));
        assertThat(logs.fetched).noneMatch(place -> place.contains("forward"));
    }

    @Test
    void leftoversOfAnEarlierDeletionAreKeptOnCompactedTopicsAlone() {
        logs.write(Topic.MODELS, "0 -0").entry(THIS, Topic.MODELS, PartIndex.LEFTOVERS, range(0, 0, 1));
        logs.write(Topic.FORWARD, ". .").entry(THIS, Topic.FORWARD, PartIndex.LEFTOVERS, range(0, 0, 1));

        assertThat(leftovers(manifest("publishing", Topic.MODELS, Topic.FORWARD)))
                .containsEntry(Topic.MODELS, List.of(range(0, 0, 1)))
                .containsEntry(Topic.FORWARD, List.of());
    }

    @Test
    void runLeavesAnEntryOnInvertedOnlyOnceItWasInverted() {
        logs.write(Topic.INVERTED, "0 1");

        assertThat(leftovers(manifest("publishing", Topic.INVERTED))).doesNotContainKey(Topic.INVERTED);
        assertThat(leftovers(manifest("complete", Topic.INVERTED))).containsKey(Topic.INVERTED);
    }
}
