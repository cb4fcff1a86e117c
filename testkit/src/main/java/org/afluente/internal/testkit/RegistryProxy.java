package org.afluente.internal.testkit;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.sun.net.httpserver.HttpExchange;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Predicate;
import org.afluente.internal.embedded.HttpListener;
import org.afluente.internal.embedded.Loopback;
import org.jspecify.annotations.Nullable;

/** Stands on loopback before a real registry, and answers chosen requests with an error page, as proxies do. */
public final class RegistryProxy implements AutoCloseable {
    private static final HttpClient HTTP = HttpClient.newHttpClient();
    private static final ObjectMapper JSON = new ObjectMapper();

    private final HttpListener server;
    private final List<Call> requests = new CopyOnWriteArrayList<>();
    private volatile String target;
    private volatile Fault fault = new Fault(0, path -> false);

    public record Call(URI uri, @Nullable String authorization) {}

    private record Fault(int status, Predicate<String> paths) {}

    public RegistryProxy(String registryUrl) {
        target = registryUrl;
        server = new HttpListener(Loopback.HOST, 0, "", 1, this::handle);
    }

    /** Registers a schema as another program would, and returns its id. */
    public static int register(String registryUrl, String subject, String schema) throws IOException {
        byte[] body = JSON.writeValueAsBytes(Map.of("schema", schema));
        return JSON.readTree(send("POST", registryUrl + "/subjects/" + subject + "/versions", body)
                        .body())
                .required("id")
                .asInt();
    }

    public int port() {
        return server.port();
    }

    public String url() {
        return server.url();
    }

    public void fail(int status, Predicate<String> paths) {
        fault = new Fault(status, paths);
    }

    public void mend() {
        fail(0, path -> false);
    }

    public void leadTo(String registryUrl) {
        target = registryUrl;
    }

    public List<Call> requests() {
        return requests;
    }

    private void handle(HttpExchange exchange) throws IOException {

        URI uri = exchange.getRequestURI();
        requests.add(new Call(uri, exchange.getRequestHeaders().getFirst("Authorization")));
        byte[] body = exchange.getRequestBody().readAllBytes();
        Fault current = fault;
        int status = current.status();
        byte[] answer = "<html>No.</html>".getBytes(StandardCharsets.UTF_8);
        if (!current.paths().test(uri.getPath())) {
            String query = uri.getRawQuery() == null ? "" : "?" + uri.getRawQuery();
            HttpResponse<byte[]> reply = send(exchange.getRequestMethod(), target + uri.getRawPath() + query, body);
            status = reply.statusCode();
            answer = reply.body();
        }
        exchange.sendResponseHeaders(status, answer.length);
        exchange.getResponseBody().write(answer);
    }

    private static HttpResponse<byte[]> send(String method, String url, byte[] body) {
        HttpRequest request = HttpRequest.newBuilder(URI.create(url))
                .header("Content-Type", "application/json")
                .method(method, HttpRequest.BodyPublishers.ofByteArray(body))
                .build();
        return HTTP.sendAsync(request, HttpResponse.BodyHandlers.ofByteArray()).join();
    }

    @Override
    public void close() {
        server.close();
    }
}
