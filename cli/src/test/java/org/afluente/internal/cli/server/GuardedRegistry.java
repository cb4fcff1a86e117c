package org.afluente.internal.cli.server;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpsConfigurator;
import com.sun.net.httpserver.HttpsServer;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.security.KeyStore;
import java.util.Set;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import org.afluente.internal.embedded.Loopback;
import org.afluente.internal.embedded.SchemaRegistry;

/** The embedded registry behind TLS and a check of the Authorization header. */
final class GuardedRegistry implements AutoCloseable {
    private final SchemaRegistry registry;
    private final HttpsServer gate;
    private final Set<String> authorizations;
    private final HttpClient http = HttpClient.newHttpClient();

    GuardedRegistry(Path schemas, Path keyStore, String password, Set<String> authorizations) throws Exception {
        this.authorizations = authorizations;
        KeyManagerFactory keys = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
        keys.init(KeyStore.getInstance(keyStore.toFile(), password.toCharArray()), password.toCharArray());
        SSLContext tls = SSLContext.getInstance("TLS");
        tls.init(keys.getKeyManagers(), null, null);
        registry = SchemaRegistry.start(schemas, 0);
        gate = HttpsServer.create(Loopback.address(0), 0);
        gate.setHttpsConfigurator(new HttpsConfigurator(tls));
        gate.createContext("/", this::handle);
        gate.start();
    }

    String url() {
        return "https://" + Loopback.HOST + ":" + gate.getAddress().getPort();
    }

    private void handle(HttpExchange exchange) throws IOException {
        try (exchange) {
            byte[] body = exchange.getRequestBody().readAllBytes();
            if (!authorizations.contains(
                    String.valueOf(exchange.getRequestHeaders().getFirst("Authorization")))) {
                exchange.sendResponseHeaders(401, -1);
                return;
            }
            HttpRequest request = HttpRequest.newBuilder(URI.create(registry.url() + exchange.getRequestURI()))
                    .header("Content-Type", "application/json")
                    .method(exchange.getRequestMethod(), HttpRequest.BodyPublishers.ofByteArray(body))
                    .build();
            HttpResponse<byte[]> reply = http.sendAsync(request, HttpResponse.BodyHandlers.ofByteArray())
                    .join();
            exchange.sendResponseHeaders(reply.statusCode(), reply.body().length);
            exchange.getResponseBody().write(reply.body());
        }
    }

    @Override
    public void close() {
        gate.stop(0);
        registry.close();
    }
}
