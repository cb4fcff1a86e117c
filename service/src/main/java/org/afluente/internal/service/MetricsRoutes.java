package org.afluente.internal.service;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpHandler;
import io.prometheus.metrics.exporter.httpserver.MetricsHandler;
import io.prometheus.metrics.model.registry.MultiCollector;
import io.prometheus.metrics.model.registry.PrometheusRegistry;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Optional;
import org.afluente.internal.embedded.HttpListener;

/** Answers /metrics and /health. The metrics library is loaded only with this class. */
final class MetricsRoutes implements HttpHandler {
    private static final int THREADS = 4;

    private final Service service;
    private final HttpHandler metrics;

    private MetricsRoutes(Service service) {
        this.service = service;
        PrometheusRegistry registry = new PrometheusRegistry();
        registry.register((MultiCollector)
                () -> ServiceMetrics.collect(service.stall().isEmpty(), service.topology(), service.rollers()));
        metrics = new MetricsHandler(registry);
    }

    static HttpListener listen(Service service, Service.Address address) {
        return new HttpListener(address.host(), address.port(), address.flag(), THREADS, new MetricsRoutes(service));
    }

    @Override
    public void handle(HttpExchange exchange) throws IOException {
        switch (exchange.getRequestURI().getPath()) {
            case "/metrics" -> metrics.handle(exchange);
            case "/health" -> {
                Optional<String> stall = service.stall();
                reply(exchange, stall.isEmpty() ? 200 : 503, stall.orElse("ok"));
            }
            default -> reply(exchange, 404, "There are /metrics and /health.");
        }
    }

    private static void reply(HttpExchange exchange, int status, String line) throws IOException {
        exchange.getResponseHeaders().set("X-Content-Type-Options", "nosniff");
        HttpListener.reply(
                exchange, status, "text/plain; charset=utf-8", (line + "\n").getBytes(StandardCharsets.UTF_8));
    }
}
