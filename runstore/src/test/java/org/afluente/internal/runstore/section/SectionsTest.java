package org.afluente.internal.runstore.section;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.afluente.avro.BackwardKey;
import org.afluente.avro.ClassLayout;
import org.afluente.avro.CorrelationGroup;
import org.afluente.avro.CorrelationKey;
import org.afluente.avro.CorrelationProfile;
import org.afluente.avro.ForwardKey;
import org.afluente.avro.InvertedKey;
import org.afluente.avro.ModelKey;
import org.afluente.avro.NodeKey;
import org.afluente.avro.ObservationKey;
import org.afluente.avro.ObservedTrajectories;
import org.afluente.avro.OpeningKey;
import org.afluente.avro.PhaseSettings;
import org.afluente.avro.RunValue;
import org.afluente.avro.StageInfo;
import org.afluente.internal.schemas.kafka.Topic;
import org.afluente.internal.schemas.mapping.Validations;
import org.apache.avro.specific.SpecificRecord;
import org.junit.jupiter.api.Test;

/** The numbering is stored with every run, so these values, worked out by hand, must never change. */
class SectionsTest {
    private final Sections sections = Sections.of("r", manifest());

    @Test
    void forwardPassesCountThroughTrainingAndThenSimulation() {
        assertThat(sections.forward().count()).isEqualTo((4 * 5 + 7) * 3);
        assertThat(numberOf(new ForwardKey("r", "training", 2, 3, 1))).isEqualTo((5 + 3) * 3 + 1);
        assertThat(numberOf(new ForwardKey("r", "simulation", 0, 6, 2))).isEqualTo(80);
        assertThat(sections.forward().firstKeyOf(8)).isEqualTo(new ForwardKey("r", "training", 2, 3, 0));
        assertThat(sections.forward().firstKeyOf(20)).isEqualTo(new ForwardKey("r", "simulation", 0, 0, 0));
        assertThat(numberOf(new BackwardKey("r", 4, 2))).isEqualTo(11);
    }

    @Test
    void openingsAndNodesCountStageByStage() {
        assertThat(numberOf(new OpeningKey("r", 2, 1))).isEqualTo(1 + 3 + 1);
        assertThat(sections.on(Topic.NODES).count()).isEqualTo(1 + 3 + 6);
        assertThat(LongStream.range(0, 10)
                        .mapToInt(node -> sections.on(Topic.NODES).stageOf(node)))
                .containsExactly(0, 1, 1, 1, 2, 2, 2, 2, 2, 2);
    }

    @Test
    void entitiesAndTrajectoriesFollowTheManifest() {
        assertThat(numberOf(new ModelKey("r", "load", 2))).isEqualTo(3);
        assertThat(numberOf(new CorrelationKey("r", 0, 1, 0))).isEqualTo(2);
        assertThat(numberOf(new ObservationKey("r", "inflow", "historical", 1983, 1)))
                .isEqualTo(3);
        assertThat(numberOf(new ObservationKey("r", "load", "external", 5, 2))).isEqualTo(4);
        assertThat(numberOf(new InvertedKey("r", "load", "external", 5, 1))).isEqualTo(2 * 3 + 1);
    }

    @Test
    void keysThatTheRunLacksHaveNoNumber() {
        assertThat(List.of(
                        new ForwardKey("other", "training", 1, 0, 0),
                        new ForwardKey("r", "training", 0, 0, 0),
                        new ForwardKey("r", "training", 1, 5, 0),
                        new ForwardKey("r", "training", 1, 0, 3),
                        new ForwardKey("r", "warm-up", 0, 0, 0),
                        new OpeningKey("r", 0, 1),
                        new OpeningKey("r", -1, 0),
                        new BackwardKey("r", 5, 0),
                        new NodeKey("r", 2, 10L),
                        new InvertedKey("r", "inflow", "live", 1931, 0),
                        new InvertedKey("r", "inflow", "historical", 1932, 0),
                        Validations.trajectoryKey("r", "inflow", "historical", 1931)))
                .allMatch(key -> numberOf(key) == Section.FOREIGN);
    }

    private long numberOf(SpecificRecord key) {
        Topic<?, ?> topic = Topic.ALL.stream()
                .filter(each -> each.keyType().isInstance(key))
                .findFirst()
                .orElseThrow();
        return numberOn(topic, key);
    }

    private <K extends SpecificRecord> long numberOn(Topic<K, ?> topic, SpecificRecord key) {
        return sections.on(topic).numberOf(topic.keyType().cast(key));
    }

    private static RunValue manifest() {
        RunValue manifest = new RunValue();
        manifest.setStages(Stream.of(1, 3, 2)
                .map(openings -> new StageInfo(0, "", "", 0, openings, "saa", 1, null))
                .toList());
        manifest.setTraining(new PhaseSettings(4, 5, "", "", "", 0L, List.of()));
        manifest.setSimulation(new PhaseSettings(1, 7, "", "", "", 0L, List.of()));
        manifest.setCompleteTree(true);
        manifest.setBackwardSamples(2);
        manifest.setClasses(List.of(
                new ClassLayout("inflow", 0, List.of(9, 1), List.of(9, 1)),
                new ClassLayout("load", 2, List.of(2), List.of(1, 2))));
        manifest.setCorrelationProfiles(List.of(new CorrelationProfile(
                "default", List.of(new CorrelationGroup("a", 2), new CorrelationGroup("b", 1)))));
        manifest.setObserved(List.of(
                new ObservedTrajectories("inflow", "historical", List.of(1931, 1983)),
                new ObservedTrajectories("load", "external", List.of(5))));
        return manifest;
    }
}
