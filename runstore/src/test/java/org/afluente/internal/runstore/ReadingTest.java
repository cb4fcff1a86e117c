package org.afluente.internal.runstore;

import static org.afluente.internal.runstore.MemoryLogs.THIS;
import static org.afluente.internal.runstore.MemoryLogs.manifest;
import static org.afluente.internal.runstore.MemoryLogs.range;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.afluente.avro.OffsetRange;
import org.afluente.avro.PartValue;
import org.afluente.internal.runstore.index.KeySearch;
import org.afluente.internal.runstore.index.Searches;
import org.afluente.internal.runstore.section.Part;
import org.afluente.internal.runstore.section.SectionKind;
import org.afluente.internal.runstore.section.Sections;
import org.afluente.internal.schemas.kafka.Topic;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What reading costs, and how it follows a log that changes. */
class ReadingTest {
    private final MemoryLogs logs = new MemoryLogs()
            .run(THIS, manifest("complete", Topic.FORWARD))
            .write(Topic.FORWARD, "0 . 2 .", "1 . 3 .")
            .entry(THIS, Topic.FORWARD, 0, range(0, 0, 0), range(1, 0, 0))
            .entry(THIS, Topic.FORWARD, 1, range(0, 2, 2), range(1, 2, 2));
    private final RunReader reader = RunReader.open(logs, THIS, Duration.ZERO);

    @AfterEach
    void close() {
        reader.close();
    }

    private List<Long> offsetsOf(long... numbers) {
        return reader.read(Topic.FORWARD, numbers, record -> record.raw().offset());
    }

    @Test
    void statusOfAHealthyOrCutRunReadsNoRecord() {
        assertThat(reader.holdings().status()).isEqualTo(Holdings.Completeness.COMPLETE);
        logs.expire(Topic.FORWARD, 0, 1);

        assertThat(reader.holdings().expiredFrom()).containsExactly("test.forward");
        assertThat(logs.fetched).isEmpty();
    }

    @Test
    void oneStageIsReadFromItsOwnOffsetAlone() {
        offsetsOf(3);

        assertThat(logs.fetched).containsExactly("test.forward-1@2");
    }

    @Test
    void loopGivesAStretchInKeyOrderAcrossParts() {
        assertThat(reader.between(Topic.FORWARD, 1, 4, RunReader.ALL_STAGES, FetchedRecord::key))
                .map(key -> key.getStagePosition())
                .containsExactly(1, 2, 3);
    }

    @Test
    void recordThatWasRestoredIsFoundThroughItsNewEntryWithoutASearch() {
        assertThat(offsetsOf(0)).containsExactly(0L);
        logs.expire(Topic.FORWARD, 0, 1);
        assertThatThrownBy(() -> offsetsOf(0)).hasMessageContaining("records are gone from test.forward");

        logs.write(Topic.FORWARD, "0").entry(THIS, Topic.FORWARD, 0, range(0, 4, 4), range(1, 0, 0));

        assertThat(offsetsOf(0)).containsExactly(4L);
        assertThat(logs.fetched).as("a search starts at the first offset").doesNotContain("test.forward-0@1");
    }

    @Test
    void searchGoesOnWhereItStoppedAndStartsAgainOnceRecordsExpire() {
        MemoryLogs mirror = new MemoryLogs().write(Topic.FORWARD, "0 1 2");
        Sections sections = reader.sections();
        Searches searches = new Searches(mirror, Map.of(THIS, sections), () -> {});
        Supplier<List<Boolean>> whole = () -> {
            KeySearch<?> search = searches.of(Topic.FORWARD, mirror.retained(SectionKind.TOPICS));
            return sections.forward().parts().stream()
                    .map(part -> search.of(part).isWhole())
                    .toList();
        };

        assertThat(whole.get()).containsExactly(true, false);
        mirror.write(Topic.FORWARD, "3");
        assertThat(whole.get()).containsExactly(true, true);
        assertThat(mirror.fetched).hasSize(4);
        mirror.expire(Topic.FORWARD, 0, 1);
        assertThat(whole.get()).containsExactly(false, true);
    }

    @ParameterizedTest
    @CsvSource({"3, 1", "4, 0"})
    void searchWaitsForATransactionOnlyWhileRecordsAreMissing(int open, int waits) {
        MemoryLogs mirror = new MemoryLogs().write(Topic.FORWARD, "0 1 2 3 x").openTransaction(Topic.FORWARD, 0, open);
        AtomicInteger blocked = new AtomicInteger();

        new Searches(mirror, Map.of(THIS, reader.sections()), blocked::incrementAndGet)
                .of(Topic.FORWARD, mirror.retained(SectionKind.TOPICS));

        assertThat(blocked).hasValue(waits);
    }

    @Test
    void scanReadsOverlappingStretchesOnceAndSaysWhereItStopped() {
        List<OffsetRange> stretches = List.of(range(0, 1, 2), range(1, 0, 3), range(0, 0, 1), range(0, 4, 3));

        Map<Integer, Long> stops = logs.scan(
                "test.forward", stretches, record -> record.partition() == 0 || record.offset() == 0, () -> {});

        assertThat(stops).isEqualTo(Map.of(0, 3L, 1, 1L));
        assertThat(logs.fetched).hasSize(5).doesNotHaveDuplicates();
    }

    @Test
    void predictionWidensByTheOtherRecordsInARange() {
        // Three passes of two stages, on two partitions. The second has two records of others among them.
        Part part = new Part(reader.sections().forward(), 0, 0, 6);
        PassOffsets offsets = new PassOffsets(2);

        offsets.add(part, new PartValue("", 2, List.of(range(0, 10, 12), new OffsetRange(1, 20L, 24L, 3))), new long[] {
            0, 3, 4
        });

        assertThat(offsets.ranges())
                .map(each -> each.getPartition() + ":" + each.getFirstOffset() + "-" + each.getLastOffset())
                .containsExactly("0:10-10", "0:12-12", "1:21-23");
    }
}
