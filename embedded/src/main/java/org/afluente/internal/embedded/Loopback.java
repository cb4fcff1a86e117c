package org.afluente.internal.embedded;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import org.afluente.internal.model.FailureException;

/** Ports on the only interface that the embedded servers listen on. */
public final class Loopback {
    public static final String HOST = "127.0.0.1";

    private Loopback() {}

    @SuppressWarnings("AddressSelection") // A literal has one address.
    public static InetSocketAddress address(int port) {
        return new InetSocketAddress(HOST, port);
    }

    public static int freePort() {
        return claim(0, "");
    }

    static int freePortOtherThan(int taken) {
        int port = freePort();
        return port == taken ? freePortOtherThan(taken) : port;
    }

    /** Returns {@code port} if it is free, or any free port for 0. */
    static int claim(int port, String flag) {
        try (ServerSocket socket = new ServerSocket()) {
            socket.setReuseAddress(true);
            socket.bind(address(port));
            return socket.getLocalPort();
        } catch (IOException e) {
            throw cannotListen(HOST, port, flag, e);
        }
    }

    static FailureException cannotListen(String host, int port, String flag, IOException e) {
        return new FailureException(
                "Cannot listen on " + host + ":" + port + " (" + e.getMessage()
                        + "). Stop what uses the port, or choose another with " + flag + ".",
                e);
    }
}
