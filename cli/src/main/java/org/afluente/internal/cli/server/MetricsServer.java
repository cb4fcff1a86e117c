package org.afluente.internal.cli.server;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpHandler;
import com.sun.net.httpserver.HttpServer;
import io.prometheus.metrics.exporter.httpserver.MetricsHandler;
import io.prometheus.metrics.model.registry.MultiCollector;
import io.prometheus.metrics.model.registry.PrometheusRegistry;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.util.Optional;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.afluente.internal.embedded.HttpServers;
import org.afluente.internal.embedded.Loopback;
import org.afluente.internal.streams.InversionService;
import org.jspecify.annotations.Nullable;

/** Serves /metrics and /health. It listens before the service starts, so that a port in use is found at once. */
final class MetricsServer implements AutoCloseable {
    private static final int THREADS = 4;

    private final HttpServer server;
    private final String url;
    private final HttpHandler metrics;
    private final ExecutorService workers = Executors.newFixedThreadPool(THREADS);
    private volatile @Nullable InversionService topology;
    private volatile boolean ready;

    private MetricsServer(String host, int port) throws IOException {
        server = HttpServers.create(new InetSocketAddress(InetAddress.getAllByName(host)[0], port));
        boolean everywhere = server.getAddress().getAddress().isAnyLocalAddress();
        url = "http://" + (everywhere ? Loopback.HOST : host) + ":"
                + server.getAddress().getPort();
        PrometheusRegistry registry = new PrometheusRegistry();
        registry.register((MultiCollector) () -> ServiceMetrics.collect(stall().isEmpty(), topology));
        metrics = new MetricsHandler(registry);
        server.setExecutor(workers);
        server.createContext("/", this::handle);
        server.start();
    }

    static MetricsServer listen(String host, int port) {
        try {
            return new MetricsServer(host, port);
        } catch (IOException e) {
            throw Loopback.cannotListen(host, port, MetricsOption.FLAG, e);
        }
    }

    String url() {
        return url;
    }

    void watch(InversionService service) {
        topology = service;
    }

    /** The servers take requests. Without a topology, that is all that health means. */
    void markReady() {
        ready = true;
    }

    private Optional<String> stall() {
        InversionService service = topology;
        if (service != null) {
            return service.stall();
        }
        return ready ? Optional.empty() : Optional.of("The service is starting.");
    }

    private void handle(HttpExchange exchange) throws IOException {
        try (exchange) {
            switch (exchange.getRequestURI().getPath()) {
                case "/metrics" -> metrics.handle(exchange);
                case "/health" -> {
                    Optional<String> stall = stall();
                    reply(exchange, stall.isEmpty() ? 200 : 503, stall.orElse("ok"));
                }
                default -> reply(exchange, 404, "There are /metrics and /health.");
            }
        }
    }

    private static void reply(HttpExchange exchange, int status, String line) throws IOException {
        byte[] body = (line + "\n").getBytes(StandardCharsets.UTF_8);
        exchange.getResponseHeaders().set("Content-Type", "text/plain; charset=utf-8");
        exchange.getResponseHeaders().set("X-Content-Type-Options", "nosniff");
        boolean head = exchange.getRequestMethod().equals("HEAD");
        exchange.sendResponseHeaders(status, head ? -1 : body.length);
        if (!head) {
            exchange.getResponseBody().write(body);
        }
    }

    @Override
    public void close() {
        server.stop(0);
        workers.shutdownNow();
    }
}
