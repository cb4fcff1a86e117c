package org.afluente.internal.producer;

import static org.afluente.internal.producer.UntidyRuns.ID;
import static org.afluente.internal.producer.UntidyRuns.STUDY;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.afluente.consumer.Afluente;
import org.afluente.consumer.AfluenteException;
import org.afluente.consumer.Block;
import org.afluente.consumer.Phase;
import org.afluente.consumer.Run;
import org.afluente.internal.model.Parallel;
import org.afluente.internal.schemas.kafka.ClusterSettings;
import org.afluente.internal.schemas.kafka.Topic;
import org.afluente.internal.study.OfflineRun;
import org.apache.kafka.common.errors.InterruptException;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Blocks through the public API. The expected numbers never passed through Kafka. */
class BlocksTest {
    private static final List<Integer> ALL_STAGES =
            IntStream.range(0, Studies.STAGES).boxed().toList();

    /** By iteration, scenario and stage, in the run's order. */
    private static final Map<List<Integer>, String> EXPECTED = new LinkedHashMap<>();

    /** The run alone, in one part. */
    private static Prefix tidy;

    /** Two shards of the run, another run and an aborted transaction, all written at once. */
    private static Prefix crowded;

    @BeforeAll
    static void publish() {
        new OfflineRun(STUDY, 1)
                .forward(vector -> EXPECTED.put(
                        List.of(vector.iteration, vector.scenario, vector.stage),
                        text(vector.opening, vector.inflowScenario, vector.noise, vector.values.inflowsM3s())));
        tidy = new Prefix();
        tidy.publish(STUDY, PublishOptions.whole(1));
        crowded = new Prefix();
        UntidyRuns.publishAmongOthers(crowded);
    }

    @AfterAll
    static void close() {
        tidy.close();
        crowded.close();
    }

    @Test
    void theRanksBlocksTogetherAreTheRunWithEachVectorOnce() {
        assertThat(UntidyRuns.locations(crowded).stream().flatMap(part -> part.getRanges().stream()))
                .as("other records lie within the run's ranges")
                .anyMatch(range -> range.getLastOffset() - range.getFirstOffset() >= range.getRecords() + 2);
        Random random = new Random(11);
        for (Prefix prefix : List.of(tidy, crowded)) {
            try (Afluente client = prefix.client();
                    Run run = client.open(ID)) {
                // Training has 5 passes, and simulation 7.
                for (int ranks : new int[] {1, 2, 3, 4, 5, 6, 7, 8, 9 + random.nextInt(200)}) {
                    List<Integer> stages = random.nextBoolean() ? ALL_STAGES : some(Studies.STAGES, random);
                    List<List<Integer>> together = new ArrayList<>();
                    for (int rank = 0; rank < ranks; rank++) {
                        List<List<Integer>> keys = checkedKeys(run.blocks(rank, ranks, stages));
                        assertThat(keys).as("rank %d of %d", rank, ranks).isEqualTo(share(rank, ranks, stages));
                        together.addAll(keys);
                    }
                    assertThat(together)
                            .containsExactlyInAnyOrderElementsOf(EXPECTED.keySet().stream()
                                    .filter(key -> stages.contains(key.get(2)))
                                    .toList());
                }
            }
        }
    }

    @Test
    void ranksFollowARunThatIsBeingPublished() throws Exception {
        int ranks = 3;
        ExecutorService workers = Parallel.pool(ranks);
        try (Prefix prefix = new Prefix();
                Afluente client = prefix.client()) {
            CountDownLatch started = new CountDownLatch(1);
            List<Future<List<List<Integer>>>> shares = IntStream.range(0, ranks)
                    .mapToObj(rank -> workers.submit(() -> {
                        List<Block> blocks = new ArrayList<>();
                        try (Run run = client.open(ID, Duration.ofMinutes(2))) {
                            for (Block block : run.blocks(rank, ranks)) {
                                blocks.add(block);
                                started.countDown();
                            }
                        }
                        return checkedKeys(blocks);
                    }))
                    .toList();
            prefix.publish(STUDY, Prefix.SMALL_PARTS.withShard(2, 2)); // Has the first forward part.
            try (Run impatient = client.open(ID)) {
                assertFails(() -> checkedKeys(impatient.blocks(0, 1)), AfluenteException.Reason.INCOMPLETE);
            }
            assertThat(started.await(1, TimeUnit.MINUTES))
                    .as("a block comes before the run is whole")
                    .isTrue();
            assertThat(shares).anyMatch(share -> !share.isDone());

            prefix.publish(STUDY, Prefix.SMALL_PARTS.withShard(1, 2));

            for (int rank = 0; rank < ranks; rank++) {
                assertThat(shares.get(rank).get()).isEqualTo(share(rank, ranks, ALL_STAGES));
            }
        } finally {
            workers.shutdownNow();
        }
    }

    @Test
    void aBlockHasItsScenariosAndStagesInTheOrderGiven() {
        Random random = new Random(12);
        try (Afluente client = crowded.client();
                Run run = client.open(ID)) {
            for (int round = 0; round < 30; round++) {
                int iteration = random.nextInt(7);
                List<Integer> scenarios = some(iteration == 0 ? 7 : 5, random);
                List<Integer> stages = some(Studies.STAGES, random);

                assertThat(checkedKeys(List.of(run.block(iteration, scenarios, stages))))
                        .isEqualTo(keys(iteration, scenarios, stages));
            }
            assertThat(run.block(0).noise()).hasNumberOfRows(7);
            assertThat(checkedKeys(List.of(run.block(2, List.of(4, 4))))).isEqualTo(keys(2, List.of(4, 4), ALL_STAGES));
            assertThat(run.block(2, List.of()).noise()).isEmpty();
        }
    }

    @Test
    void aSmallReadReceivesLittleOfItsPart() {
        try (Afluente client = Afluente.connect(tapped(tidy.settings));
                Run run = client.open(ID)) {
            Tap.RECEIVED.set(0);
            assertThat(checkedKeys(List.of(run.block(4, List.of(2))))).hasSize(Studies.STAGES);
            assertThat(Tap.RECEIVED.getAndSet(0)).isBetween(Studies.STAGES, Studies.FORWARD / 4);

            assertThat(run.forward(Phase.TRAINING, 2, 1, 9).stage()).isEqualTo(9);
            assertThat(Tap.RECEIVED.get()).isBetween(1, Studies.FORWARD / 10);
        }
    }

    @Test
    void recordsThatAreNotWherePredictedAreFoundByKey() {
        try (Prefix prefix = new Prefix();
                Afluente client = prefix.client()) {
            prefix.publish(STUDY, PublishOptions.whole(1));
            prefix.expire(Topic.FORWARD, 0, 3);
            try (Run run = client.open(ID)) {
                assertFails(() -> run.block(1), AfluenteException.Reason.EXPIRED);
                assertThat(checkedKeys(List.of(run.block(2)))).hasSize(5 * Studies.STAGES);
            }
            prefix.publish(STUDY, PublishOptions.whole(1));
            UntidyRuns.moveInReverse(prefix, 1);

            try (Run run = client.open(ID)) {
                assertThat(checkedKeys(run.blocks(0, 3))).isEqualTo(share(0, 3, ALL_STAGES));
            }
        }
    }

    @Test
    void coordinatesOutOfRangeAreNamedAtOnce() {
        try (Afluente client = tidy.client();
                Run run = client.open(ID)) {
            Map<String, Runnable> mistakes = Map.of(
                    "they are 0 to 3, not 4", () -> run.blocks(4, 4),
                    "they are 0 to 3, not -1", () -> run.blocks(-1, 4),
                    "1 or more, not 0", () -> run.blocks(0, 0),
                    "0 to 13, not 14", () -> run.blocks(0, 1, List.of(14)),
                    "no iteration 7: it has 6 in training", () -> run.block(7),
                    "no scenario 5 in iteration 1", () -> run.block(1, List.of(0, 5)),
                    "no scenario -1 in iteration 0", () -> run.block(0, List.of(-1)),
                    "inflow, load and ncs", () -> run.block(1).replayed("wind"));
            mistakes.forEach((message, call) -> assertThatThrownBy(call::run)
                    .isInstanceOf(IllegalArgumentException.class)
                    .hasMessageContaining(message));
        }
    }

    @Test
    void anInterruptedThreadGetsInterruptExceptionFromEveryCallAndMayGoOn() {
        try (Afluente client = crowded.client();
                Run run = client.open(ID)) {
            Iterator<Block> blocks = run.blocks(0, 1).iterator();
            List<Block> read = new ArrayList<>(List.of(blocks.next()));
            List<Runnable> calls = List.of(
                    client::runs,
                    () -> client.open(ID),
                    run::status,
                    run::model,
                    () -> run.openings(0),
                    () -> run.block(1),
                    () -> run.forward(Phase.TRAINING, 1, 0, 0),
                    () -> run.forward().iterator().next(),
                    blocks::next);
            for (Runnable call : calls) {
                Thread.currentThread().interrupt();
                assertInterrupted(call);
            }

            blocks.forEachRemaining(read::add);
            assertThat(checkedKeys(read)).isEqualTo(share(0, 1, ALL_STAGES));
        }
    }

    @Test
    void anInterruptEndsTheWaitForWhatIsReadAhead() {
        Thread solver = Thread.currentThread();
        try (Afluente client = Afluente.connect(tapped(crowded.settings))) {
            List<Consumer<Run>> loops = List.of(
                    run -> run.blocks(0, 1).forEach(block -> {}),
                    run -> run.forward().forEach(vector -> {}));
            for (Consumer<Run> loop : loops) {
                CompletableFuture<Void> released = new CompletableFuture<>();
                Tap.onReceive = () -> {
                    if (!Thread.currentThread().equals(solver) && !released.isDone()) {
                        await().until(() -> solver.getState() == Thread.State.WAITING);
                        solver.interrupt();
                        released.join();
                    }
                };
                try (Run run = client.open(ID)) {
                    try {
                        assertInterrupted(() -> loop.accept(run));
                    } finally {
                        released.complete(null);
                    }
                }
            }
        } finally {
            Tap.onReceive = () -> {};
        }
    }

    private static Map<String, Object> tapped(ClusterSettings where) {
        Map<String, Object> properties =
                new HashMap<>(where.clientProperties(Map.of("interceptor.classes", Tap.class)));
        properties.put("schema.registry.url", where.registryUrls());
        properties.put(Afluente.PREFIX, where.prefix());
        return properties;
    }

    /** The keys of the blocks' vectors in order, once each vector has been compared. */
    private static List<List<Integer>> checkedKeys(Iterable<Block> blocks) {
        List<List<Integer>> keys = new ArrayList<>();
        for (Block block : blocks) {
            int[][] opening = block.opening();
            int[][] replayed = block.replayed("inflow");
            double[][][] inflows = block.inflowsM3s();
            assertThat(block.scenarios()).isNotEmpty();
            for (int row = 0; row < block.scenarios().length; row++) {
                for (int at = 0; at < block.stages().length; at++) {
                    List<Integer> key = List.of(block.iteration(), block.scenarios()[row], block.stages()[at]);
                    assertThat(text(opening[row][at], replayed[row][at], block.noise()[row][at], inflows[row][at]))
                            .isEqualTo(EXPECTED.get(key));
                    keys.add(key);
                }
            }
        }
        return keys;
    }

    private static List<List<Integer>> share(int rank, int ranks, List<Integer> stages) {
        List<List<Integer>> keys = new ArrayList<>();
        for (int iteration : new int[] {1, 2, 3, 4, 5, 6, 0}) {
            int passes = iteration == 0 ? 7 : 5;
            IntStream scenarios = IntStream.range(rank * passes / ranks, (rank + 1) * passes / ranks);
            keys.addAll(keys(iteration, scenarios.boxed().toList(), stages));
        }
        return keys;
    }

    private static List<List<Integer>> keys(int iteration, List<Integer> scenarios, List<Integer> stages) {
        return scenarios.stream()
                .flatMap(scenario -> stages.stream().map(stage -> List.of(iteration, scenario, stage)))
                .toList();
    }

    /** At least one of the numbers below {@code count}, shuffled. */
    private static List<Integer> some(int count, Random random) {
        List<Integer> numbers =
                new ArrayList<>(IntStream.range(0, count).boxed().toList());
        Collections.shuffle(numbers, random);
        return numbers.subList(0, 1 + random.nextInt(count));
    }

    private static String text(int opening, int replayed, double[] noise, double[] inflows) {
        return opening + " " + replayed + Arrays.toString(noise) + Arrays.toString(inflows);
    }

    private static void assertInterrupted(Runnable call) {
        boolean stillInterrupted;
        try {
            assertThatThrownBy(call::run).isInstanceOf(InterruptException.class);
        } finally {
            stillInterrupted = Thread.interrupted();
        }
        assertThat(stillInterrupted).isTrue();
    }

    private static void assertFails(Runnable call, AfluenteException.Reason reason) {
        assertThatThrownBy(call::run)
                .isInstanceOfSatisfying(
                        AfluenteException.class,
                        error -> assertThat(error.reason()).isEqualTo(reason));
    }
}
