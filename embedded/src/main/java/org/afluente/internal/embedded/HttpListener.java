package org.afluente.internal.embedded;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpHandler;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** One of the JDK's HTTP servers, with threads of its own. */
public final class HttpListener implements AutoCloseable {
    static {
        // The JDK reads these once, when its first server is made. Nagle's algorithm would hold up every reply.
        System.getProperties().putIfAbsent("sun.net.httpserver.nodelay", "true");
        System.getProperties().putIfAbsent("sun.net.httpserver.maxReqTime", "30");
    }

    private final HttpServer server;
    private final ExecutorService workers;
    private final String host;

    /** Port 0 is any free port. A failure to listen names {@code flag} as the way to choose another. */
    public HttpListener(String host, int port, String flag, int threads, HttpHandler handler) {
        try {
            server = HttpServer.create(new InetSocketAddress(InetAddress.getAllByName(host)[0], port), 0);
        } catch (IOException e) {
            throw Loopback.cannotListen(host, port, flag, e);
        }
        this.host = server.getAddress().getAddress().isAnyLocalAddress() ? Loopback.HOST : host;
        workers = Executors.newFixedThreadPool(threads);
        server.setExecutor(workers);
        server.createContext("/", exchange -> {
            try (exchange) {
                handler.handle(exchange);
            }
        });
        server.start();
    }

    public static void reply(HttpExchange exchange, int status, String type, byte[] body) throws IOException {
        exchange.getResponseHeaders().set("Content-Type", type);
        boolean head = exchange.getRequestMethod().equals("HEAD");
        exchange.sendResponseHeaders(status, head ? -1 : body.length);
        if (!head) {
            exchange.getResponseBody().write(body);
        }
    }

    public int port() {
        return server.getAddress().getPort();
    }

    public String url() {
        return "http://" + host + ":" + port();
    }

    @Override
    public void close() {
        server.stop(0);
        workers.shutdownNow();
    }
}
