package org.afluente.internal.cli.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.afluente.consumer.Afluente;
import org.afluente.consumer.Run;
import org.afluente.internal.embedded.Broker;
import org.afluente.internal.embedded.Loopback;
import org.afluente.internal.embedded.SchemaRegistry;
import org.afluente.internal.runstore.kafka.ClusterClients;
import org.afluente.internal.schemas.kafka.Topic;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.acl.AccessControlEntry;
import org.apache.kafka.common.acl.AclBinding;
import org.apache.kafka.common.acl.AclBindingFilter;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.acl.AclPermissionType;
import org.apache.kafka.common.resource.PatternType;
import org.apache.kafka.common.resource.ResourcePattern;
import org.apache.kafka.common.resource.ResourceType;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A broker that denies whatever no list allows, and a user who may not register schemas. */
@Tag("faults")
class LeastRightsTest {
    /** Spelt out, so that a topic which is added to those of runs fails here. */
    private static final String RELEASED =
            "runs parts models correlations validation observations inverted openings forward backward nodes rejected";

    private static final String OF_STUDIES = "measurements editions outlooks rollers";
    private static final String LOGIN = "org.apache.kafka.common.security.plain.PlainLoginModule required ";
    private static final List<String> NO_REPLAY = List.of("--set", "simulation.enabled=false");

    @TempDir
    static Path folder;

    private static Broker broker;
    private static SchemaRegistry registry;
    private static Admin admin;
    private static String adminAddress;
    private static Map<String, String> login;
    private static Path config;

    private String prefix;
    private int seed;

    @BeforeAll
    static void start() throws IOException {
        int[] ports = IntStream.generate(Loopback::freePort).distinct().limit(3).toArray();
        adminAddress = Loopback.HOST + ":" + ports[0];
        String address = Loopback.HOST + ":" + ports[2];
        Map<String, String> settings = Broker.singleNode(folder.resolve("kafka"), ports[0], ports[1]);
        settings.merge("listeners", ",SASL_PLAINTEXT://" + address, String::concat);
        settings.merge("advertised.listeners", ",SASL_PLAINTEXT://" + address, String::concat);
        settings.put(
                "listener.security.protocol.map",
                "PLAINTEXT:PLAINTEXT,CONTROLLER:PLAINTEXT,SASL_PLAINTEXT:SASL_PLAINTEXT");
        settings.put("sasl.enabled.mechanisms", "PLAIN");
        settings.put("listener.name.sasl_plaintext.plain.sasl.jaas.config", LOGIN + "user_ana=\"pass\";");
        settings.put("authorizer.class.name", "org.apache.kafka.metadata.authorizer.StandardAuthorizer");
        settings.put("super.users", "User:ANONYMOUS");
        broker = Broker.start(settings);
        registry = SchemaRegistry.start(folder.resolve("schemas.json"), 0);
        admin = Admin.create(Map.of("bootstrap.servers", adminAddress));
        login = Map.of(
                "bootstrap.servers",
                address,
                "security.protocol",
                "SASL_PLAINTEXT",
                "sasl.mechanism",
                "PLAIN",
                "sasl.jaas.config",
                LOGIN + "username=\"ana\" password=\"pass\";",
                "schema.registry.url",
                registry.url(),
                "auto.register.schemas",
                "false");
        config = Files.write(
                folder.resolve("client.properties"),
                login.entrySet().stream().map(Object::toString).toList());
    }

    @AfterAll
    static void stop() {
        admin.close();
        registry.close();
        broker.close();
    }

    @Test
    void aRunIsPublishedInvertedAndConsumedWithOnlyTheReleasedTopicsRightsAndSchemas() throws Exception {
        provide("released", RELEASED);
        grant(topics(RELEASED, AclOperation.READ, AclOperation.WRITE), publishing(), topology());
        Set<String> topics = topicNames();
        String subjects = subjects();
        Variant variant = new Variant(1, 2);

        try (Child topology = Child.afluente(folder, "invert", flags(), "--json")) {
            topology.awaitReady();
            call("publish", variant.arguments()).succeeded();
            assertThat(topology.err()).doesNotContain("denied");
        }

        grant(topics(RELEASED, AclOperation.READ));
        call("verify", variant.arguments()).succeeded();
        assertThat(call("runs").succeeded().out()).contains(" complete ");
        Map<String, String> properties = new HashMap<>(login);
        properties.put(Afluente.PREFIX, prefix);
        try (Afluente afluente = Afluente.connect(properties);
                Run run = afluente.openNewest()) {
            assertThat(run.model()).isNotEmpty();
            assertThat(run.openings(0)).hasSize(20);
            assertThat(run.forward()).hasSize(variant.forwardRecords());
        }
        assertThat(topicNames()).isEqualTo(topics);
        assertThat(subjects()).isEqualTo(subjects).doesNotContain(prefix + ".editions");
    }

    @Test
    @Tag("exhaustive")
    void aStudyIsRolledWithItsOwnTopologyAndKeptSmallWithTheLeastRights() throws Exception {
        provide("kept", RELEASED + " " + OF_STUDIES);
        grant(rolling(), topology(), keeping(), sending());

        assertThat(rollTwoMonths(List.of())).doesNotContain("denied");

        assertThat(statuses()).containsExactly("complete", "deleted");
    }

    @Test
    @Tag("exhaustive")
    void aRollerNeedsTheTopicOfForecastsOnlyOnceItHasFollowedOne() throws Exception {
        provide("forecast", RELEASED + " " + OF_STUDIES + " forecasts");
        Outcome.of("send", Gauges.STUDY, january(), "--forecast", "--period", "month", site().flags())
                .succeeded();
        Supplier<Outcome> roll = () -> call("roll", Variant.BASIN, NO_REPLAY);

        grant(rolling());
        assertThat(roll.get().succeeded().out()).doesNotContain("forecast");
        grant(rolling(), topics("forecasts", AclOperation.DESCRIBE));
        assertThat(roll.get().succeeded().out()).doesNotContain("forecast");
        Outcome.of("roll", Variant.BASIN, NO_REPLAY, site().flags()).succeeded();

        assertEachIsNeeded(topics("forecasts", AclOperation.READ), rolling(), roll);
        assertThat(call("editions").succeeded().out()).contains("new forecast").doesNotContain("forecast ended");
    }

    @Test
    @Tag("exhaustive")
    void aRollerThatMayNotFreeSpaceSaysSoAndGoesOn() throws Exception {
        provide("unfreed", RELEASED + " " + OF_STUDIES);
        grant(rolling(), sending());

        assertThat(rollTwoMonths(NO_REPLAY)).contains("segment.bytes could not be lowered", "space is not freed");

        assertThat(statuses()).containsExactly("complete", "deleted");
    }

    @Test
    @Tag("exhaustive")
    void eachRightThatRollLacksGivesOneLine() throws Exception {
        provide("roll", RELEASED + " " + OF_STUDIES);
        // Each try has a bad record to report.
        Path bad = Files.writeString(
                folder.resolve("bad.csv"), "hydro_id,start_date,end_date,value_m3s\n1,2026-01-01,2026-02-01,1e7\n");
        List<AclBinding> publisher = join(topics(RELEASED, AclOperation.READ, AclOperation.WRITE), publishing());
        List<AclBinding> own = new ArrayList<>(rolling());
        own.removeAll(publisher);
        own.remove(transactionalId("roll."));

        assertEachIsNeeded(own, publisher, () -> {
            Outcome.of("send", Gauges.STUDY, bad, site().flags()).succeeded();
            return call("roll", Variant.BASIN, NO_REPLAY, "--replace", "--set", "training.tree_seed=" + ++seed);
        });
    }

    @Test
    @Tag("exhaustive")
    void eachRightThatSendOrEditionsLacksGivesOneLine() throws Exception {
        provide("send", RELEASED + " " + OF_STUDIES);
        Outcome.of("roll", Variant.BASIN, NO_REPLAY, site().flags()).succeeded();
        Path month = january();

        assertEachIsNeeded(sending(), List.of(), () -> call("send", Gauges.STUDY, month));
        assertEachIsNeeded(listing(), topics(RELEASED, AclOperation.READ), () -> call("editions"));
    }

    private List<AclBinding> publishing() {
        return List.of(transactionalId("publish.*"));
    }

    private List<AclBinding> topology() {
        return List.of(
                right(ResourceType.GROUP, "invert", AclOperation.READ),
                transactionalId("invert-*"),
                right(ResourceType.TOPIC, "invert-*", AclOperation.ALL));
    }

    private List<AclBinding> rolling() {
        return join(
                topics(RELEASED + " editions outlooks rollers", AclOperation.READ, AclOperation.WRITE),
                topics("measurements", AclOperation.READ),
                publishing(),
                List.of(transactionalId("roll." + Gauges.STUDY), transactionalId("roll.")));
    }

    private List<AclBinding> keeping() {
        return join(
                topics(RELEASED, AclOperation.DELETE), topics(RELEASED + " " + OF_STUDIES, AclOperation.ALTER_CONFIGS));
    }

    private List<AclBinding> sending() {
        return join(topics("measurements", AclOperation.WRITE), topics("outlooks", AclOperation.READ));
    }

    private List<AclBinding> listing() {
        return topics("editions outlooks", AclOperation.READ);
    }

    /** The rights are enough together, and without any one the command fails in one line. */
    private void assertEachIsNeeded(List<AclBinding> rights, List<AclBinding> others, Supplier<Outcome> command)
            throws Exception {
        grant(rights, others);
        command.get().succeeded();
        for (AclBinding lacking : rights) {
            grant(rights.stream().filter(right -> !right.equals(lacking)).toList(), others);
            assertThat(command.get().failureLine()).as("without %s", lacking).contains("denied access");
        }
    }

    /** Returns the log of the second, which deletes the first's run. */
    private String rollTwoMonths(List<String> flags) throws Exception {
        String log = "";
        for (int edition = 0; edition < 2; edition++) {
            try (Child roller = Child.afluente(folder, "roll", Variant.BASIN, "--keep", 1, flags, flags())) {
                log = roller.awaitExit().succeeded().err();
            }
            call("send", Gauges.STUDY, january()).succeeded();
        }
        return log;
    }

    private static Path january() throws IOException {
        return Files.writeString(
                folder.resolve("january.csv"),
                "hydro_id,date,value_m3s\n1,2026-01-01,250\n2,2026-01-01,580\n3,2026-01-01,140\n4,2026-01-01,550\n");
    }

    private List<String> statuses() {
        JsonNode rows = call("editions", "--json").succeeded().json();
        return rows.findValuesAsText("status");
    }

    /** As an administrator would, beforehand. */
    private void provide(String newPrefix, String names) {
        prefix = newPrefix;
        List<Topic<?, ?>> topics = Topic.known()
                .filter(topic -> Arrays.asList(names.split(" ")).contains(topic.name()))
                .toList();
        try (ClusterClients clients = new ClusterClients(site().connection())) {
            clients.topicAdmin().ensure(topics);
            topics.forEach(clients.codecs()::register);
        }
    }

    private Site site() {
        return new Site(adminAddress, registry.url(), prefix);
    }

    private List<String> flags() {
        return Outcome.flatten("--command-config", config, "--prefix", prefix, "--data-dir", folder.resolve(prefix));
    }

    private Outcome call(Object... command) {
        return Outcome.of(Outcome.flatten(command), flags());
    }

    private Set<String> topicNames() throws Exception {
        return admin.listTopics().names().get().stream()
                .filter(name -> !name.startsWith(prefix + ".invert-"))
                .collect(Collectors.toSet());
    }

    private static String subjects() throws IOException {
        try (InputStream reply =
                URI.create(registry.url() + "/subjects").toURL().openStream()) {
            return Audit.text(reply.readAllBytes());
        }
    }

    private List<AclBinding> topics(String names, AclOperation... operations) {
        return Arrays.stream(names.split(" "))
                .flatMap(name -> Stream.of(operations).map(operation -> right(ResourceType.TOPIC, name, operation)))
                .toList();
    }

    private AclBinding transactionalId(String name) {
        return right(ResourceType.TRANSACTIONAL_ID, name, AclOperation.WRITE);
    }

    /** A name that ends in a star stands for all that start so. */
    private AclBinding right(ResourceType type, String name, AclOperation operation) {
        PatternType pattern = name.endsWith("*") ? PatternType.PREFIXED : PatternType.LITERAL;
        return new AclBinding(
                new ResourcePattern(type, prefix + "." + name.replace("*", ""), pattern),
                new AccessControlEntry("User:ana", "*", operation, AclPermissionType.ALLOW));
    }

    @SafeVarargs
    private static List<AclBinding> join(List<AclBinding>... lists) {
        List<AclBinding> all = new ArrayList<>();
        for (List<AclBinding> list : lists) {
            all.addAll(list);
        }
        return all.stream().distinct().toList();
    }

    /** In place of all that the user had. */
    @SafeVarargs
    @SuppressWarnings("varargs")
    private static void grant(List<AclBinding>... lists) throws Exception {
        Set<AclBinding> rights = Set.copyOf(join(lists));
        admin.deleteAcls(List.of(AclBindingFilter.ANY)).all().get();
        admin.createAcls(rights).all().get();
        await().pollInterval(Duration.ofMillis(20))
                .until(() -> Set.copyOf(admin.describeAcls(AclBindingFilter.ANY)
                                .values()
                                .get())
                        .equals(rights));
    }
}
