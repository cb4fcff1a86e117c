package org.afluente.internal.embedded;

import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetSocketAddress;

/** Makes the JDK's HTTP servers, which read their settings from system properties once, when the first is made. */
public final class HttpServers {
    private HttpServers() {}

    public static HttpServer create(InetSocketAddress address) throws IOException {
        // Nagle's algorithm adds 40 ms to every reply.
        System.getProperties().putIfAbsent("sun.net.httpserver.nodelay", "true");
        System.getProperties().putIfAbsent("sun.net.httpserver.maxReqTime", "30");
        return HttpServer.create(address, 0);
    }
}
