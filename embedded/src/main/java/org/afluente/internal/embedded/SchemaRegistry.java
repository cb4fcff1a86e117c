package org.afluente.internal.embedded;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.URI;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.Collectors;

/** A small Confluent-compatible schema registry on loopback, kept in one file. */
public final class SchemaRegistry implements AutoCloseable {
    static final int MAX_REQUEST_BYTES = 1 << 20;
    private static final int MAX_NESTING = 32;
    private static final int THREADS = 8;
    private static final String MEDIA_TYPE = "application/vnd.schemaregistry.v1+json";
    // Keeps web pages from writing here: a browser sends these types only after a CORS preflight, which is refused.
    private static final Set<String> ACCEPTED_TYPES =
            Set.of(MEDIA_TYPE, "application/vnd.schemaregistry+json", "application/json", "application/octet-stream");
    private static final ObjectMapper JSON = new ObjectMapper(JsonFactory.builder()
            .streamReadConstraints(
                    StreamReadConstraints.builder().maxNestingDepth(MAX_NESTING).build())
            .build());

    private final HttpServer server;
    private final RegistryRoutes routes;
    private final ExecutorService workers = Executors.newFixedThreadPool(THREADS);

    private SchemaRegistry(Path file, int port) throws IOException {
        routes = new RegistryRoutes(new SchemaStore(file));
        server = HttpServers.create(Loopback.address(port));
        server.setExecutor(workers);
        server.createContext("/", this::handle);
        server.start();
    }

    /** Port 0 is any free port. */
    public static SchemaRegistry start(Path file, int port) {
        try {
            return new SchemaRegistry(file, port);
        } catch (IOException e) {
            throw Loopback.cannotListen(Loopback.HOST, port, "--registry-port", e);
        }
    }

    public String url() {
        return "http://" + Loopback.HOST + ":" + server.getAddress().getPort();
    }

    private void handle(HttpExchange exchange) throws IOException {
        try (exchange) {
            int status = 200;
            Object reply;
            try {
                reply = routes.answer(read(exchange));
            } catch (RegistryError e) {
                status = e.status();
                reply = Map.of("error_code", e.code(), "message", String.valueOf(e.getMessage()));
            }
            byte[] bytes = JSON.writeValueAsBytes(reply);
            exchange.getResponseHeaders().set("Content-Type", MEDIA_TYPE);
            if (exchange.getRequestMethod().equals("HEAD")) {
                exchange.sendResponseHeaders(status, -1);
                return;
            }
            exchange.sendResponseHeaders(status, bytes.length);
            exchange.getResponseBody().write(bytes);
        }
    }

    private static RegistryRoutes.Request read(HttpExchange exchange) throws IOException {
        URI uri = exchange.getRequestURI();
        List<String> path = Arrays.stream(uri.getRawPath().split("/"))
                .filter(segment -> !segment.isEmpty())
                .map(segment -> URLDecoder.decode(segment.replace("+", "%2B"), StandardCharsets.UTF_8))
                .toList();
        Map<String, String> query = Arrays.stream(
                        Objects.requireNonNullElse(uri.getRawQuery(), "").split("&"))
                .map(parameter -> parameter.split("=", 2))
                .filter(pair -> pair.length == 2)
                .collect(Collectors.toMap(
                        pair -> pair[0],
                        pair -> URLDecoder.decode(pair[1], StandardCharsets.UTF_8),
                        (first, repeated) -> first));
        return new RegistryRoutes.Request(exchange.getRequestMethod(), path, query, body(exchange));
    }

    private static JsonNode body(HttpExchange exchange) throws IOException {
        byte[] bytes = exchange.getRequestBody().readNBytes(MAX_REQUEST_BYTES + 1);
        if (bytes.length > MAX_REQUEST_BYTES) {
            throw new RegistryError(413, "A request has at most " + MAX_REQUEST_BYTES + " bytes");
        }
        if (bytes.length == 0 || !Set.of("POST", "PUT").contains(exchange.getRequestMethod())) {
            return JSON.missingNode();
        }
        String type = Objects.requireNonNullElse(exchange.getRequestHeaders().getFirst("Content-Type"), "");
        if (!ACCEPTED_TYPES.contains(type.split(";", 2)[0].strip().toLowerCase(Locale.ROOT))) {
            throw new RegistryError(415, "Send Content-Type: " + MEDIA_TYPE);
        }
        try {
            return JSON.readTree(bytes);
        } catch (JsonProcessingException e) {
            throw new RegistryError(400, "The body is not valid JSON: " + e.getOriginalMessage());
        } catch (IOException e) {
            throw new RegistryError(400, "The body is not UTF-8 text");
        }
    }

    @Override
    public void close() {
        server.stop(0);
        workers.shutdownNow();
    }
}
