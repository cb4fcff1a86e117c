package org.afluente.internal.embedded;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.sun.net.httpserver.HttpExchange;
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

    private final HttpListener server;
    private final RegistryRoutes routes;

    private SchemaRegistry(Path file, int port) {
        routes = new RegistryRoutes(new SchemaStore(file));
        server = new HttpListener(Loopback.HOST, port, "--registry-port", THREADS, this::handle);
    }

    /** Port 0 is any free port. */
    public static SchemaRegistry start(Path file, int port) {
        return new SchemaRegistry(file, port);
    }

    public String url() {
        return server.url();
    }

    private void handle(HttpExchange exchange) throws IOException {
        int status = 200;
        Object reply;
        try {
            reply = routes.answer(read(exchange));
        } catch (RegistryError e) {
            status = e.status();
            reply = Map.of("error_code", e.code(), "message", String.valueOf(e.getMessage()));
        }
        HttpListener.reply(exchange, status, MEDIA_TYPE, JSON.writeValueAsBytes(reply));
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
        server.close();
    }
}
