package org.afluente.internal.producer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.afluente.avro.RunValue;
import org.afluente.internal.model.input.RunOptions;
import org.afluente.internal.runstore.RunCatalog;
import org.afluente.internal.runstore.index.IndexJudge;
import org.afluente.internal.runstore.index.PartVerdict;
import org.afluente.internal.runstore.section.SectionKind;
import org.afluente.internal.runstore.section.Sections;
import org.afluente.internal.schemas.kafka.Topic;
import org.afluente.internal.streams.InversionService;
import org.afluente.internal.study.Study;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RunEraserTest {
    private final Prefix prefix = new Prefix();
    private final Study older = Studies.given(2, RunOptions.NONE);
    private final Study newer = Studies.given();

    @AfterEach
    void close() {
        prefix.close();
    }

    private Freed erase(Study study) {
        return new RunEraser(prefix.clients, study.description().id()).erase();
    }

    @Test
    void oldestRunIsFreedWholeAndCanBePublishedAgain() {
        prefix.publish(older, Prefix.SMALL_PARTS);
        prefix.publish(newer, Prefix.SMALL_PARTS);

        Freed freed = erase(older);

        assertThat(freed.pinned()).isEmpty();
        assertThat(freed.records())
                .isEqualTo(Studies.FORWARD
                        + 4 * Studies.STAGES
                        + older.description().findings().size());
        assertThatThrownBy(() -> prefix.status(older)).hasMessageContaining("There is no run");
        prefix.assertHoldsExactlyOnce(newer);
        prefix.publish(older, Prefix.SMALL_PARTS);
        prefix.assertSound(older);
    }

    @Test
    void pinnedRecordsAreNamedAndUsedAgainAndGoWithTheRunThatPinnedThem() {
        prefix.publish(older, Prefix.SMALL_PARTS);
        prefix.publish(newer, Prefix.SMALL_PARTS);

        assertThat(erase(newer).pinned())
                .filteredOn(pinned -> pinned.topic().endsWith(".forward"))
                .singleElement()
                .returns((long) Studies.FORWARD, Freed.Pinned::records)
                .returns(List.of(older.description().id()), Freed.Pinned::byRuns);
        assertThat(prefix.verify(older).examples()).isEmpty();
        prefix.publish(newer, PublishOptions.whole(1));
        prefix.assertSound(newer);

        erase(newer);
        assertThat(erase(newer).records()).as("a second time").isZero();
        assertThat(erase(older).pinned()).isEmpty();
        assertThat(prefix.committed(Topic.FORWARD)).isEmpty();
    }

    @Test
    void deletingLeavesTheOtherRunsTrusted() {
        prefix.publish(older, Prefix.SMALL_PARTS);
        for (int round = 0; round < 2; round++) {
            prefix.publish(newer, Prefix.SMALL_PARTS);
            erase(newer);
        }

        try (RunCatalog catalog = new RunCatalog(prefix.clients, run -> true)) {
            catalog.refresh();
            IndexJudge judge = new IndexJudge(catalog.index(), prefix.clients.retained(SectionKind.TOPICS));
            String run = older.description().id();
            RunValue manifest = catalog.manifest(run).orElseThrow();
            assertThat(Sections.of(run, manifest).parts(SectionKind.Role.values()))
                    .allMatch(part -> judge.verdict(run, manifest, part) == PartVerdict.TRUSTED);
        }
    }

    @Test
    void runWhoseTrajectoriesTheTopologyRemembersComesBack(@TempDir Path state) {
        Study study = Studies.replaying();
        try (InversionService topology = InversionService.start(prefix.settings, state, 1)) {
            PublishOptions options = Prefix.SMALL_PARTS.withTopology(topology::requireHealthy);
            // One shard of two leaves a run that the topology has inverted, though the index does not say so.
            prefix.publish(study, options.withShard(1, 2));
            org.awaitility.Awaitility.await()
                    .atMost(Duration.ofMinutes(2))
                    .until(() -> prefix.committed(Topic.INVERTED).size() == 29 * Studies.STAGES);
            for (int round = 0; round < 2; round++) {
                erase(study);
                assertThat(prefix.committed(Topic.INVERTED)).isEmpty();

                prefix.publish(study, options);

                prefix.assertSound(study);
            }
        }
    }
}
