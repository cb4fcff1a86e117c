package org.afluente.internal.cli.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.afluente.avro.InvertedKey;
import org.afluente.avro.ObservationKey;
import org.afluente.avro.RejectedKey;
import org.afluente.internal.schemas.codec.TopicCodecs;
import org.afluente.internal.schemas.kafka.Topic;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Publishes, deletes and feeds three runs at random, several processes at a time. scripts/faults raises the steps. */
@Tag("faults")
class InterleavingTest {
    private static final int STEPS = Integer.getInteger("afluente.steps", 12);
    private static final int AT_ONCE = 3;
    private static final String SOURCE = "gauge";

    /** A command on its way. It is {@code crossed} if one of the other kind has worked on the same run meanwhile. */
    private static final class Job {
        Run run;
        boolean deletes;
        boolean crossed;
        Child process;
    }

    private record Sent(ObservationKey key, int firstStage, int endStage, int partition, long offset) {}

    private static final class Run {
        Variant variant;
        String id;

        /** Null after a publication and a deletion that crossed, of which either may have had the last word. */
        Boolean stands = false;

        /** What no deletion can have taken. */
        final List<Sent> owed = new ArrayList<>();
    }

    @TempDir
    Path folder;

    private final Random random = Kills.moments("interleaving");
    private final List<Run> runs = new ArrayList<>();
    private final List<Job> jobs = new ArrayList<>();
    private Site site;
    private TopicCodecs wire;
    private KafkaProducer<byte[], byte[]> feed;

    @Test
    void noRecordIsLostOrDoubled() throws Exception {
        try (Child service = Child.afluente(
                folder,
                "serve",
                "--data-dir",
                folder.resolve("data"),
                "--kafka-port",
                0,
                "--registry-port",
                0,
                "--partitions",
                3,
                "--json")) {
            site = Site.of(service.awaitReady());
            try (TopicCodecs codecs = new TopicCodecs(site.connection());
                    var producer = new KafkaProducer<>(
                            site.connection().clientProperties(Map.of()),
                            new ByteArraySerializer(),
                            new ByteArraySerializer())) {
                wire = codecs;
                feed = producer;
                interleave();
            } finally {
                jobs.forEach(job -> job.process.close());
            }
        }
    }

    private void interleave() throws Exception {
        for (int seed = 1; seed <= 3; seed++) {
            Run run = new Run();
            run.variant = new Variant(seed, 4);
            run.id = run.variant.study().description().id();
            runs.add(run);
        }
        publishAndFeedAll();
        for (int step = 1; step <= STEPS; step++) {
            Run run = runs.get(random.nextInt(runs.size()));
            int action = random.nextInt(3);
            System.out.println("Step " + step + "/" + STEPS + ": "
                    + List.of("publish ", "delete ", "feed ").get(action) + run.id);
            if (action == 2) {
                int first = random.nextBoolean() ? 0 : random.nextInt(Variant.STAGES);
                send(
                        run,
                        random.nextInt(3),
                        first,
                        random.nextInt(first, Variant.STAGES) + 1,
                        random.nextInt(4) == 0 ? 2 : Variant.HYDROS);
            } else {
                start(run, action == 1);
            }
            Thread.sleep(random.nextInt(1_500));
            awaitFewerThan(random.nextInt(4) == 0 ? 1 : AT_ONCE);
        }
        awaitFewerThan(1);
        assertNothingIsLost(true);
        // With every run gone nothing is pinned, so a whole trajectory that is sent again has no excuse.
        for (Run run : runs) {
            Outcome.of("delete", run.id, "--yes", site.flags()).succeeded();
            run.owed.clear();
        }
        publishAndFeedAll();
        assertNothingIsLost(false);
    }

    private void publishAndFeedAll() throws Exception {
        for (Run run : runs) {
            site.call("publish", run.variant).succeeded();
            run.stands = true;
            send(run, 0, 0, Variant.STAGES, Variant.HYDROS);
        }
    }

    private void start(Run run, boolean deletes) {
        Job job = new Job();
        job.run = run;
        job.deletes = deletes;
        for (Job other : jobs) {
            if (other.run == run && other.deletes != deletes) {
                other.crossed = true;
                job.crossed = true;
            }
        }
        job.process = deletes
                ? Child.afluente(folder, "delete", run.id, "--yes", site.flags())
                : site.start(folder, "publish", run.variant);
        jobs.add(job);
    }

    private void awaitFewerThan(int count) throws InterruptedException {
        long deadline = System.nanoTime() + Child.PATIENCE.toNanos();
        do {
            assertThat(System.nanoTime()).as("the commands end").isLessThan(deadline);
            for (Job job : List.copyOf(jobs)) {
                if (job.process.endsWithin(Duration.ofMillis(20))) {
                    jobs.remove(job);
                    ended(job, job.process.awaitExit());
                }
            }
        } while (jobs.size() >= count);
    }

    private void ended(Job job, Outcome outcome) {
        if (outcome.status() != 0) {
            assertThat(!job.deletes && job.crossed).as(outcome.toString()).isTrue();
            assertThat(outcome.failureLine()).contains("was deleted while it was being published");
        }
        job.run.stands = job.crossed ? null : Boolean.valueOf(!job.deletes);
        if (job.deletes) {
            job.run.owed.clear();
            // Now, since publishing again would mend a loss and hide it.
            runs.stream()
                    .filter(run -> Boolean.TRUE.equals(run.stands)
                            && jobs.stream().noneMatch(other -> other.run == run && other.deletes))
                    .forEach(run -> site.call("verify", run.variant).succeeded());
        }
    }

    private void send(Run run, int scenario, int firstStage, int endStage, int hydros) throws Exception {
        for (int hydro = 1; hydro <= hydros; hydro++) {
            var key = new ObservationKey(run.id, "inflow", SOURCE, scenario, hydro);
            double[] values = IntStream.range(firstStage, endStage)
                    .mapToDouble(stage -> value(key, stage))
                    .toArray();
            RecordMetadata where = feed.send(LiveFeed.record(site, wire, key, firstStage, values))
                    .get();
            run.owed.add(new Sent(key, firstStage, endStage, where.partition(), where.offset()));
        }
    }

    private static double value(ObservationKey key, int stage) {
        return 100 + 10 * key.getEntityId() + key.getScenarioId() + stage / 4.0;
    }

    private void assertNothingIsLost(boolean mayWaitOrBeRejected) {
        String listed = Outcome.of("runs", site.flags(), "--json").succeeded().out();
        for (Run run : runs) {
            if (run.stands != null) {
                assertThat(listed.contains(run.id))
                        .as("whether %s is in %s", run.id, listed)
                        .isEqualTo(run.stands);
            }
            if (listed.contains(run.id)) {
                site.call("verify", run.variant).succeeded();
            }
        }
        try (Audit audit = new Audit(site)) {
            await().atMost(Duration.ofMinutes(1))
                    .pollInSameThread()
                    .pollInterval(Duration.ofMillis(500))
                    .untilAsserted(() -> assertAccountedFor(audit, mayWaitOrBeRejected));
        }
    }

    private void assertAccountedFor(Audit audit, boolean mayWaitOrBeRejected) {
        Map<InvertedKey, List<Double>> vectors = new HashMap<>();
        for (var record : audit.committed("inverted", SOURCE)) {
            InvertedKey key = wire.keys(Topic.INVERTED).decode(record.key(), record.headers());
            assertThat(vectors.put(
                            key,
                            wire.values(Topic.INVERTED)
                                    .decode(record.value(), record.headers())
                                    .getValues()))
                    .as("a second %s", key)
                    .isNull();
        }
        assertThat(audit.committed("validation", SOURCE))
                .map(record -> Audit.text(record.key()))
                .doesNotHaveDuplicates();
        List<RejectedKey> rejected = audit.committed("rejected").stream()
                .map(record -> wire.keys(Topic.REJECTED).decode(record.key(), record.headers()))
                .toList();
        Map<String, Integer> waitingAt = new HashMap<>();
        for (JsonNode row :
                Outcome.of("waiting", site.flags(), "--json").succeeded().json()) {
            if (row.get("source").asText().equals(SOURCE) && row.get("bytes").asLong() > 0) {
                waitingAt.put(
                        row.get("run").asText() + row.get("scenario_id"),
                        row.get("stage_position").asInt());
            }
        }
        int[] counts = new int[3];
        for (Run run : runs) {
            for (Sent sent : run.owed) {
                boolean isRejected = rejected.contains(
                        new RejectedKey(run.id, site.prefix() + ".observations", sent.partition, sent.offset));
                for (int stage = sent.firstStage; stage < sent.endStage; stage++) {
                    List<Double> vector =
                            vectors.get(new InvertedKey(run.id, "inflow", SOURCE, sent.key.getScenarioId(), stage));
                    boolean inverted = vector != null && vector.contains(value(sent.key, stage));
                    boolean waits = stage >= waitingAt.getOrDefault(run.id + sent.key.getScenarioId(), Variant.STAGES);
                    assertThat(inverted || (mayWaitOrBeRejected && (waits || isRejected)))
                            .as("stage %d of %s", stage, sent)
                            .isTrue();
                    counts[inverted ? 0 : waits ? 1 : 2]++;
                }
            }
        }
        System.out.println("Live values with a vector, waiting and rejected: " + Arrays.toString(counts));
    }
}
