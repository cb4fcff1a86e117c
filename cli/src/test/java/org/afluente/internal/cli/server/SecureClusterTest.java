package org.afluente.internal.cli.server;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.afluente.internal.embedded.Broker;
import org.afluente.internal.embedded.Loopback;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A broker with SASL over TLS, and a registry with TLS and basic or bearer authentication. */
class SecureClusterTest {
    /** Every password and token in these tests holds this word, and no output may. */
    private static final String SECRET = "s3cr3t";

    private static final String LOGIN = "org.apache.kafka.common.security.plain.PlainLoginModule required ";
    private static final String BASIC = "basic.auth.credentials.source=USER_INFO\nbasic.auth.user.info=ana:" + SECRET;
    private static final String BEARER = "bearer.auth.credentials.source=STATIC_TOKEN\nbearer.auth.token=" + SECRET;
    private static final Variant VARIANT = new Variant(1, 2);

    @TempDir
    static Path folder;

    private static Path keyStore;
    private static String brokers;
    private static Broker broker;
    private static GuardedRegistry registry;

    @BeforeAll
    static void start() throws Exception {
        keyStore = folder.resolve("server.p12");
        List<String> keytool = Outcome.flatten(
                Path.of(System.getProperty("java.home"), "bin", "keytool"),
                List.of("-genkeypair -keyalg EC -dname CN=test -ext san=ip:127.0.0.1".split(" ")),
                List.of("-keystore", keyStore, "-storepass", SECRET));
        assertThat(new ProcessBuilder(keytool).start().waitFor()).isZero();

        int[] ports = IntStream.generate(Loopback::freePort).distinct().limit(3).toArray();
        brokers = Loopback.HOST + ":" + ports[2];
        Map<String, String> settings = Broker.singleNode(folder.resolve("kafka"), ports[0], ports[1]);
        settings.merge("listeners", ",SASL_SSL://" + brokers, String::concat);
        settings.merge("advertised.listeners", ",SASL_SSL://" + brokers, String::concat);
        settings.put("listener.security.protocol.map", "PLAINTEXT:PLAINTEXT,CONTROLLER:PLAINTEXT,SASL_SSL:SASL_SSL");
        settings.put("sasl.enabled.mechanisms", "PLAIN");
        settings.put(
                "listener.name.sasl_ssl.plain.sasl.jaas.config",
                LOGIN + "user_ana=\"" + SECRET + "\" user_guest=\"" + SECRET + "\";");
        settings.put("authorizer.class.name", "org.apache.kafka.metadata.authorizer.StandardAuthorizer");
        settings.put("super.users", "User:ana;User:ANONYMOUS");
        settings.put("ssl.keystore.location", keyStore.toString());
        settings.put("ssl.keystore.password", SECRET);
        broker = Broker.start(settings);

        String basic = Base64.getEncoder().encodeToString(("ana:" + SECRET).getBytes(StandardCharsets.UTF_8));
        registry = new GuardedRegistry(
                folder.resolve("schemas.json"), keyStore, SECRET, Set.of("Basic " + basic, "Bearer " + SECRET));
    }

    @AfterAll
    static void stop() {
        registry.close();
        broker.close();
    }

    /** Later lines override the sound settings. */
    private static Outcome call(List<?> command, String... lines) throws IOException {
        List<String> properties = new ArrayList<>(List.of(
                "bootstrap.servers=" + brokers,
                "security.protocol=SASL_SSL",
                "sasl.mechanism=PLAIN",
                jaas("username=\"ana\" password=\"" + SECRET + "\";"),
                "ssl.truststore.location=" + keyStore,
                "ssl.truststore.password=" + SECRET,
                "schema.registry.url=" + registry.url(),
                "schema.registry.ssl.truststore.location=" + keyStore,
                "schema.registry.ssl.truststore.password=" + SECRET));
        properties.addAll(List.of(lines));
        Path file = Files.write(folder.resolve("client.properties"), properties);

        Outcome outcome =
                Outcome.of(command, "--command-config", file, "--data-dir", folder.resolve("data"), "--partitions", 3);

        assertThat(outcome.toString()).doesNotContain(SECRET);
        return outcome;
    }

    private static String jaas(String options) {
        return "sasl.jaas.config=" + LOGIN + options;
    }

    @Test
    void aRunIsPublishedInvertedAndVerifiedUnderEachKindOfRegistryLogin() throws IOException {
        // A file that is shared with other clients has settings that the topology and the readers must not obey.
        call(
                        Outcome.flatten("run", VARIANT.arguments()),
                        BASIC,
                        "group.id=other",
                        "acks=1",
                        "auto.offset.reset=latest",
                        "enable.auto.commit=true",
                        "isolation.level=read_uncommitted")
                .succeeded();

        assertThat(call(Outcome.flatten("verify", VARIANT.arguments()), BEARER)
                        .succeeded()
                        .out())
                .contains("is identical");
        assertThat(call(List.of("waiting"), BEARER).succeeded().out()).contains("No trajectory");
        String withUser = registry.url().replace("//", "//ana:" + SECRET + "@");
        assertThat(call(Outcome.flatten("run", VARIANT.arguments(), "--schema-registry", withUser))
                        .succeeded()
                        .out())
                .contains("--schema-registry " + registry.url());
    }

    @ParameterizedTest
    @ValueSource(strings = {"invert", "publish"})
    void eachWrongSettingGivesOneLineThatNamesIt(String name) throws IOException {
        List<String> command = name.equals("invert") ? List.of(name) : Outcome.flatten(name, VARIANT.arguments());

        assertThat(call(command, BASIC, jaas("username=\"ana\" password=\"not-" + SECRET + "\";"))
                        .failureLine())
                .contains("Kafka at " + brokers + " refused the credentials");
        assertThat(call(command, BASIC, jaas("username=\"ana\" " + SECRET + ";"))
                        .failureLine())
                .contains("sasl.jaas.config is malformed");
        assertThat(call(command, BASIC, "ssl.truststore.location=" + folder.resolve("absent"))
                        .failureLine())
                .contains("no file", "absent");
        assertThat(call(command, BASIC + "-not").failureLine()).contains("schema registry", "refused the credentials");
        assertThat(call(command, BEARER + "-not").failureLine()).contains("schema registry", "refused the credentials");
    }

    @Test
    void aPrincipalWithoutRightsIsNotToldThatNothingWaits() throws IOException {
        assertThat(call(List.of("waiting"), BASIC, jaas("username=\"guest\" password=\"" + SECRET + "\";"))
                        .failureLine())
                .contains("denied access");
    }

    @Test
    void aBrokerWhoseCertificateIsNotTrustedIsRefused() throws IOException {
        Path publicAuthorities = Path.of(System.getProperty("java.home"), "lib", "security", "cacerts");

        assertThat(call(
                                List.of("invert"),
                                BASIC,
                                "ssl.truststore.location=" + publicAuthorities,
                                "ssl.truststore.password=changeit")
                        .failureLine())
                .contains("TLS handshake", "ssl.*");
    }
}
