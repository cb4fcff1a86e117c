package org.afluente.internal.embedded;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpHandler;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** One of the JDK's HTTP servers, with threads of its own, which it makes only while the others are busy. */
public final class HttpListener implements AutoCloseable {
    static {
        // The JDK reads these once, when its first server is made. Nagle's algorithm would hold up every reply.
        System.getProperties().putIfAbsent("sun.net.httpserver.nodelay", "true");
        System.getProperties().putIfAbsent("sun.net.httpserver.maxReqTime", "30");
        System.getProperties().putIfAbsent("sun.net.httpserver.maxRspTime", "120");
    }

    /** The server keeps a buffer twice the size of the largest write for as long as a connection is open. */
    private static final int WRITE_BYTES = 8 << 10;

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
        workers = Executors.newWorkStealingPool(threads);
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
        for (int at = 0; at < body.length && !head; at += WRITE_BYTES) {
            exchange.getResponseBody().write(body, at, Math.min(WRITE_BYTES, body.length - at));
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
