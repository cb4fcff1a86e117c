package org.afluente.internal.cli.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import org.afluente.internal.schemas.kafka.Topic;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * The steps of docs/mirrors.md, with the example's file and MirrorMaker itself. {@code scripts/faults} fetches its jars,
 * and names them in a file.
 */
@Tag("faults")
@Tag("exhaustive")
class MirrorMakerTest {
    private static final Path EXAMPLE = Path.of(System.getProperty("afluente.root"), "examples/mirror/mm2.properties");
    private static final Variant FIRST = new Variant(1, 2);
    private static final Variant SECOND = new Variant(2, 2);

    private final Deque<AutoCloseable> opened = new ArrayDeque<>();

    @TempDir
    Path folder;

    private String jars;
    private String settings;
    private Site east;
    private Site west;
    private Audit source;
    private Audit mirror;

    @BeforeEach
    void publishTwoRunsAroundAnAbortedRecord() throws Exception {
        String jarList = System.getProperty("afluente.mirror.maker", "");
        assumeFalse(jarList.isEmpty(), "scripts/faults fetches MirrorMaker");
        jars = Files.readString(Path.of(jarList)).strip();
        Child eastern = afluente("serve", "--data-dir=east", ServeTest.FREE_PORTS, "--partitions=3");
        Child western = afluente("serve", "--data-dir=west", ServeTest.FREE_PORTS, "--no-topology");
        east = Site.of(eastern.awaitReady()).withTopics();
        west = new Site(Site.of(western.awaitReady()).bootstrapServers(), east.registryUrl(), "east.afluente");
        source = open(new Audit(east));
        mirror = open(new Audit(west));
        settings = Files.readString(EXAMPLE);
        replace("east.example.org:9092", east.bootstrapServers());
        replace("west.example.org:9092", west.bootstrapServers());
        replace("replication.factor = 3", "replication.factor = 1");

        east.call("publish", FIRST).succeeded();
        abortASecondCopy();
        east.call("publish", SECOND).succeeded();
    }

    @AfterEach
    void closeAll() throws Exception {
        for (AutoCloseable resource : opened) {
            resource.close();
        }
    }

    @Test
    void runsVerifyOnTheMirrorAndFailingOverDoublesNoVector() throws Exception {
        Child maker = catchUp();
        assertExactCopy();

        maker.interrupt();
        startTopologyOnTheMirror();

        assertNoVectorIsDoubled();
    }

    @Test
    void topologiesOnBothSidesDoubleNoVector() throws Exception {
        invertOnBothSides();

        assertNoVectorIsDoubled();
    }

    @Test
    void mirroringTheTopologysOwnTopicsIsCaught() throws Exception {
        replace("topics = afluente[.][a-z]+", "topics = afluente[.].*");
        invertOnBothSides();

        assertThatThrownBy(this::assertNoVectorIsDoubled).hasMessageContaining("doubled vectors");
    }

    @Test
    void anIsolationLevelWithoutTheAliasIsCaught() throws Exception {
        replace("east.consumer.isolation.level", "isolation.level");
        catchUp();

        assertThatThrownBy(this::assertExactCopy).hasMessageContaining("records on the mirror's forward");
        assertThat(west.call("verify", FIRST).status()).isEqualTo(1);
    }

    private void assertExactCopy() {
        for (Topic<?, ?> topic : Topic.ALL) {
            assertThat(mirror.committed(topic.name()).size())
                    .as("records on the mirror's %s", topic.name())
                    .isEqualTo(source.committed(topic.name()).size());
        }
        mirror.assertWhole(FIRST);
        mirror.assertWhole(SECOND);
    }

    /** The feed reaches every partition, so once it is inverted the topology has been through all that came before. */
    private void assertNoVectorIsDoubled() throws InterruptedException {
        feed(west, SECOND, mirror);

        List<String> keys = keys(mirror, "inverted");
        assertThat(keys.size() - Set.copyOf(keys).size()).as("doubled vectors").isZero();
        mirror.assertWhole(FIRST);
        mirror.assertWhole(SECOND);
    }

    private void invertOnBothSides() throws Exception {
        catchUp().interrupt();
        settings += "east->west.topics.exclude = afluente[.]observations\n";
        Child maker = startMirrorMaker();
        // It first resumes the tasks that it had stored.
        Audit stored = open(new Audit(new Site(west.bootstrapServers(), west.registryUrl(), "mm2-configs")));
        maker.awaitWhileAlive(() -> stored.committed("east.internal", "task-MirrorSourceConnector").stream()
                .anyMatch(task -> !Audit.text(task.value()).contains("afluente.observations-")));
        startTopologyOnTheMirror();

        feed(east, FIRST, source);
        maker.awaitWhileAlive(() -> hasArrived("inverted"));
        maker.interrupt();
    }

    private static void feed(Site site, Variant variant, Audit audit) throws InterruptedException {
        try (LiveFeed feed = new LiveFeed(site, variant, new Random(1))) {
            feed.sendUpTo(1);
            feed.assertInverted(audit);
        }
    }

    private void startTopologyOnTheMirror() {
        afluente("invert", west.flags(), "--data-dir=state", "--json").awaitReady();
    }

    private Child catchUp() throws IOException {
        Child maker = startMirrorMaker();
        maker.awaitWhileAlive(() -> Topic.ALL.stream().map(Topic::name).allMatch(this::hasArrived));
        return maker;
    }

    private boolean hasArrived(String topic) {
        return mirror.exists(topic) && Set.copyOf(keys(mirror, topic)).containsAll(keys(source, topic));
    }

    /** Alone, MirrorMaker opens no port. */
    private Child startMirrorMaker() throws IOException {
        Path file = Files.writeString(folder.resolve("mm2.properties"), settings);
        return open(Child.on(jars, folder, "org.apache.kafka.connect.mirror.MirrorMaker", file));
    }

    /** What a killed publisher leaves. */
    private void abortASecondCopy() throws Exception {
        var first = source.committed("forward").get(0);
        try (var producer = new KafkaProducer<>(
                east.connection().clientProperties(Map.of("transactional.id", "aborting")),
                new ByteArraySerializer(),
                new ByteArraySerializer())) {
            producer.initTransactions();
            producer.beginTransaction();
            producer.send(new ProducerRecord<>(first.topic(), first.partition(), first.key(), first.value()))
                    .get();
            producer.abortTransaction();
        }
    }

    private static List<String> keys(Audit audit, String topic) {
        return audit.committed(topic).stream()
                .map(record -> Audit.text(record.key()))
                .toList();
    }

    private void replace(String text, String replacement) {
        assertThat(settings).contains(text);
        settings = settings.replace(text, replacement);
    }

    private Child afluente(Object... arguments) {
        return open(Child.afluente(folder, arguments));
    }

    private <T extends AutoCloseable> T open(T resource) {
        opened.push(resource);
        return resource;
    }
}
