package org.afluente.internal.schemas.registry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import com.sun.net.httpserver.HttpsConfigurator;
import com.sun.net.httpserver.HttpsServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.security.KeyStore;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import org.afluente.avro.RunKey;
import org.afluente.internal.model.FailureException;
import org.afluente.internal.model.InputException;
import org.afluente.internal.schemas.Samples;
import org.afluente.internal.schemas.kafka.Topic;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Against a scripted server, since the embedded registry has no security and no outages. */
class RegistryHttpTest {
    private static final InetSocketAddress LOOPBACK = new InetSocketAddress(InetAddress.getLoopbackAddress(), 0);
    private static final String ALICE = "Basic YWxpY2U6czNjckB0"; // alice:s3cr@t

    private final List<HttpServer> servers = new ArrayList<>();
    private final List<com.sun.net.httpserver.Headers> requests = new CopyOnWriteArrayList<>();
    private final List<String> grants = new CopyOnWriteArrayList<>();

    @AfterEach
    void stop() {
        servers.forEach(server -> server.stop(0));
    }

    @Test
    void basicCredentialsComeFromEachOfConfluentsSources() throws IOException {
        String url = serve(200);

        register(url.replace("://", "://alice:s3cr%40t@"));
        register(url, "basic.auth.credentials.source", "USER_INFO", "basic.auth.user.info", "alice:s3cr@t");
        register(url, "schema.registry.basic.auth.user.info", "alice:s3cr@t");
        register(
                url,
                "basic.auth.credentials.source",
                "SASL_INHERIT",
                "sasl.jaas.config",
                "org.apache.kafka.common.security.plain.PlainLoginModule required username=\"alice\" password=\"s3cr@t\";");

        assertThat(requests)
                .hasSize(4)
                .allMatch(headers -> headers.getFirst("Authorization").equals(ALICE));
    }

    @Test
    void staticBearerTokenTravelsWithItsClusterAndPool() throws IOException {
        register(
                serve(200),
                "bearer.auth.credentials.source",
                "STATIC_TOKEN",
                "bearer.auth.token",
                "t0",
                "bearer.auth.logical.cluster",
                "lsrc-1",
                "bearer.auth.identity.pool.id",
                "pool-2");

        assertThat(Stream.of("Authorization", "target-sr-cluster", "Confluent-Identity-Pool-Id")
                        .map(requests.get(0)::getFirst))
                .containsExactly("Bearer t0", "lsrc-1", "pool-2");
    }

    @Test
    void oauthTokenIsFetchedOnceAndReused() throws IOException {
        String url = serve(200);

        Samples.codecs(
                        url,
                        "bearer.auth.credentials.source",
                        "OAUTHBEARER",
                        "bearer.auth.issuer.endpoint.url",
                        url + "/token",
                        "bearer.auth.client.id",
                        "alice",
                        "bearer.auth.client.secret",
                        "s3cr@t",
                        "bearer.auth.scope",
                        "read write")
                .register(Topic.RUNS);

        assertThat(grants).containsExactly(ALICE + " grant_type=client_credentials&scope=read+write");
        assertThat(requests)
                .hasSize(2)
                .allMatch(headers -> headers.getFirst("Authorization").equals("Bearer issued"));
    }

    @Test
    void refusalIsFinalAndQuotesNoSecret() throws IOException {
        String url = serve(401).replace("://", "://alice:hunter2@");

        assertThatThrownBy(() -> register(url))
                .isInstanceOf(FailureException.class)
                .hasMessageContaining("refused the credentials")
                .hasMessageNotContaining("hunter2");
        assertThat(requests).hasSize(1);
    }

    @Test
    void passingErrorsAreRetried() throws IOException {
        assertThat(register(serve(503, 429, 200))).startsWith(0, 0, 0, 0, 7);
        assertThat(requests).hasSize(3);
    }

    @Test
    void nextUrlTakesOverAndStays() throws IOException {
        Samples.codecs(serve(502) + ", " + serve(200) + "/").register(Topic.RUNS);

        assertThat(requests).hasSize(3);
    }

    @Test
    void outageIsNeverTakenForBadData() throws IOException {
        byte[] record = Samples.framed(7, new byte[2]);
        String overloaded = serve(503).replace("://", "://alice:hunter2@");
        String notARegistry = serve(404);

        assertThatThrownBy(() -> Samples.codecs(overloaded, "max.retries", "2")
                        .values(Topic.OBSERVATIONS)
                        .decode(record, new RecordHeaders()))
                .isInstanceOf(RegistryUnavailableException.class)
                .hasMessageNotContaining("hunter2");
        assertThat(requests).hasSize(3);
        assertThatThrownBy(() ->
                        Samples.codecs(notARegistry).values(Topic.OBSERVATIONS).decode(record, new RecordHeaders()))
                .isInstanceOf(FailureException.class);
        servers.remove(1).stop(0);
        assertThatThrownBy(() ->
                        Samples.codecs(notARegistry).values(Topic.OBSERVATIONS).decode(record, new RecordHeaders()))
                .isInstanceOf(RegistryUnavailableException.class);
    }

    @Test
    void tlsNeedsTheServersCertificateInTheTrustStore(@TempDir Path folder) throws Exception {
        Path store = folder.resolve("registry.p12");
        Process keytool = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "keytool")
                                .toString(),
                        "-genkeypair",
                        "-keyalg",
                        "EC",
                        "-dname",
                        "CN=registry",
                        "-ext",
                        "san=ip:127.0.0.1",
                        "-keystore",
                        store.toString(),
                        "-storepass",
                        "changeit")
                .start();
        assertThat(keytool.waitFor()).isZero();
        KeyManagerFactory keys = KeyManagerFactory.getInstance("PKIX");
        keys.init(KeyStore.getInstance(store.toFile(), "changeit".toCharArray()), "changeit".toCharArray());
        SSLContext context = SSLContext.getInstance("TLS");
        context.init(keys.getKeyManagers(), null, null);
        HttpsServer server = HttpsServer.create(LOOPBACK, 0);
        server.setHttpsConfigurator(new HttpsConfigurator(context));
        String url = "https" + script(server, 200);

        assertThatThrownBy(() -> register(url))
                .isInstanceOf(FailureException.class)
                .hasMessageContaining("not trusted");
        assertThat(register(
                        url,
                        "schema.registry.ssl.truststore.location",
                        store.toString(),
                        "schema.registry.ssl.truststore.type",
                        "PKCS12",
                        "schema.registry.ssl.truststore.password",
                        "changeit"))
                .startsWith(0, 0, 0, 0, 7);
    }

    @Test
    void malformedUrlIsBadInputAndIsNotQuoted() {
        assertThatThrownBy(() -> Samples.codecs("alice:hunter2@registry"))
                .isInstanceOf(InputException.class)
                .hasMessageNotContaining("hunter2");
    }

    private static byte[] register(String url, String... properties) {
        return Samples.codecs(url, properties).keys(Topic.RUNS).encode(new RunKey("a"), new RecordHeaders());
    }

    private String serve(int... statuses) throws IOException {
        return "http" + script(HttpServer.create(LOOPBACK, 0), statuses);
    }

    /** Answers with each status in turn, and then with the last. */
    private String script(HttpServer server, int... statuses) {
        AtomicInteger calls = new AtomicInteger();
        server.createContext("/", exchange -> {
            requests.add(exchange.getRequestHeaders());
            int status = statuses[Math.min(calls.getAndIncrement(), statuses.length - 1)];
            reply(exchange, status, status == 200 ? "{\"id\": 7}" : "<html>no</html>");
        });
        server.createContext("/token", exchange -> {
            grants.add(exchange.getRequestHeaders().getFirst("Authorization") + " "
                    + new String(exchange.getRequestBody().readAllBytes(), StandardCharsets.UTF_8));
            reply(exchange, 200, "{\"access_token\": \"issued\", \"expires_in\": 3600}");
        });
        server.start();
        servers.add(server);
        return "://127.0.0.1:" + server.getAddress().getPort();
    }

    private static void reply(HttpExchange exchange, int status, String body) throws IOException {
        try (exchange) {
            exchange.getRequestBody().readAllBytes();
            exchange.sendResponseHeaders(status, body.length());
            exchange.getResponseBody().write(body.getBytes(StandardCharsets.UTF_8));
        }
    }
}
