package org.afluente.internal.producer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import org.afluente.avro.ObservationKey;
import org.afluente.avro.ObservationValue;
import org.afluente.internal.model.Parallel;
import org.afluente.internal.model.input.RunOptions;
import org.afluente.internal.runstore.RunCatalog;
import org.afluente.internal.runstore.Trim;
import org.afluente.internal.runstore.index.PartIndex;
import org.afluente.internal.runstore.kafka.ClusterClients;
import org.afluente.internal.runstore.log.OffsetRanges;
import org.afluente.internal.runstore.log.RetainedOffsets;
import org.afluente.internal.schemas.kafka.Topic;
import org.afluente.internal.streams.InversionService;
import org.afluente.internal.study.Study;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Each test stops one process at the worst moment, and lets another do its whole work there. */
class DeletingBesideOthersTest {
    private final Prefix prefix = new Prefix();
    private final Study older = Studies.given(2, RunOptions.NONE);
    private final Study newer = Studies.given();

    @AfterEach
    void close() {
        Tap.onReceive = () -> {};
        Tap.beforeSend = record -> {};
        prefix.close();
    }

    private static Freed erase(ClusterClients clients, Study study) {
        return new RunEraser(clients, study.description().id()).erase();
    }

    private static Runnable atCall(int which, Runnable action) {
        AtomicInteger calls = new AtomicInteger();
        return () -> {
            if (calls.incrementAndGet() == which) {
                action.run();
            }
        };
    }

    @Test
    void runThatComesBackWhileAnotherIsFreedKeepsItsRecords() {
        prefix.publish(older, Prefix.SMALL_PARTS);
        prefix.publish(newer, Prefix.SMALL_PARTS);
        erase(prefix.clients, newer);
        AtomicReference<Published> again = new AtomicReference<>();
        Tap.onReceive = atCall(1, () -> again.set(prefix.publish(newer, Prefix.SMALL_PARTS)));

        try (ClusterClients tapped = new ClusterClients(prefix.tapped())) {
            assertThat(erase(tapped, older).pinned()).isEmpty();
        }

        assertThat(again.get().records()).as("the pinned records were used").isLessThan(Studies.FORWARD);
        prefix.assertHoldsExactlyOnce(newer);
    }

    /** Deletes the newer run, and announces a cut of all forward records as a deletion does just before it stalls. */
    private Cuts announceAndStall(boolean olderExpires) {
        prefix.publish(older, Prefix.SMALL_PARTS);
        Map<TopicPartition, Long> endsOfOlder = prefix.clients.endOffsets(Topic.FORWARD);
        prefix.publish(newer, Prefix.SMALL_PARTS);
        erase(prefix.clients, newer);
        if (olderExpires) {
            prefix.clients.topicAdmin().deleteRecords(endsOfOlder);
        }
        RetainedOffsets retained = prefix.clients.retained(Trim.TOPICS);
        Cuts cuts = new Cuts(
                prefix.clients, retained, Map.of(Topic.FORWARD, OffsetRanges.joined(retained.whole(Topic.FORWARD))));
        String run = older.description().id();
        try (LaneWriter writer = new LaneWriter(prefix.clients, run, Plan.CUT_LANE, 1, 1 << 20)) {
            writer.take();
            assertThat(cuts.announce(writer, run, Set.of(run)))
                    .as("for a run that stands")
                    .isFalse();
            assertThat(cuts.announce(writer, run, Set.of(newer.description().id())))
                    .isTrue();
        }
        return cuts;
    }

    @Test
    void cutThatLandsLongAfterItWasAnnouncedCostsNothing() {
        Cuts late = announceAndStall(true);

        prefix.publish(newer, Prefix.SMALL_PARTS);
        prefix.assertSound(newer);
        late.make();

        prefix.assertSound(newer);
    }

    @Test
    void announcementIsVoidOnceAnotherRunHasTakenItsOffsets() {
        // As after a power cut, a run that stands lies in the announced stretches.
        announceAndStall(false);

        prefix.publish(newer, Prefix.SMALL_PARTS);

        prefix.assertSound(older);
        prefix.assertSound(newer);
    }

    @Test
    void spaceIsFreedWhileAnotherRunIsBeingPublished() {
        prefix.publish(older, Prefix.SMALL_PARTS);
        AtomicReference<Freed> freed = new AtomicReference<>();
        Runnable halfWay = atCall(Studies.FORWARD / 2, () -> freed.set(erase(prefix.clients, older)));
        Tap.beforeSend = record -> halfWay.run();

        Publisher.publish(prefix.tapped(), newer, Prefix.SMALL_PARTS);

        assertThat(freed.get().pinned()).isEmpty();
        prefix.assertHoldsExactlyOnce(newer);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, Studies.FORWARD / 2, Studies.FORWARD})
    void publisherWhoseRunIsDeletedUnderItSaysSoAndLeavesNoPart(int sent) {
        Runnable meanwhile = atCall(sent, () -> erase(prefix.clients, newer));
        Tap.beforeSend = record -> meanwhile.run();

        assertThatThrownBy(() -> Publisher.publish(prefix.tapped(), newer, Prefix.SMALL_PARTS))
                .hasMessageContaining("was deleted while it was being published");

        try (RunCatalog catalog = new RunCatalog(prefix.clients, run -> true)) {
            catalog.refresh();
            assertThat(catalog.runs()).isEmpty();
            assertThat(catalog.index().of(newer.description().id()))
                    .allMatch(entry -> entry.key().getPart() == PartIndex.LEFTOVERS);
        }
        prefix.publish(newer, Prefix.SMALL_PARTS);
        prefix.assertHoldsExactlyOnce(newer);
    }

    @Test
    void partsThatWereCommittedAfterTheManifestWentGoWithTheNextDeletion() {
        prefix.publish(older, Prefix.SMALL_PARTS);
        prefix.publish(newer, Prefix.SMALL_PARTS);
        String run = newer.description().id();
        try (RunCatalog catalog = new RunCatalog(prefix.clients, run::equals);
                LaneWriter late = new LaneWriter(prefix.clients, run, 1, 1, 1 << 20)) {
            catalog.refresh();
            PartIndex.Entry part = catalog.index().of(run).stream()
                    .filter(entry -> entry.key().getTopic().equals("forward"))
                    .findFirst()
                    .orElseThrow();
            erase(prefix.clients, newer);
            late.take();
            late.commitAll(() -> late.sendEntry(part.key(), part.location()));

            assertThat(erase(prefix.clients, newer).pinned())
                    .extracting(Freed.Pinned::records)
                    .contains((long) Studies.FORWARD);

            catalog.refresh();
            assertThat(catalog.index().of(run)).noneMatch(PartIndex.Entry::isOfPart);
        }
    }

    @Test
    void liveValueThatTheTopologyHasNotReadIsNotFreed(@TempDir Path state) {
        Study study = Studies.replaying();
        try (InversionService topology = InversionService.start(prefix.settings, state, 1)) {
            prefix.publish(study, Prefix.SMALL_PARTS.withTopology(topology::requireHealthy));
        }
        Encoded live = new Encoded.Encoder<>(prefix.clients.codecs(), Topic.OBSERVATIONS)
                .encode(
                        new ObservationKey(study.description().id(), "inflow", "gauge", 0, 0),
                        new ObservationValue(0, List.of(200.0)));
        try (var producer = prefix.producer(Map.of())) {
            Parallel.await(producer.send(
                    new ProducerRecord<>(prefix.settings.name(Topic.OBSERVATIONS), live.key(), live.value())));
        }

        erase(prefix.clients, study);

        assertThat(prefix.committed(Topic.OBSERVATIONS)).singleElement().returns(live.key(), ConsumerRecord::key);
    }
}
