package org.afluente.internal.cli.server;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.afluente.internal.embedded.Loopback;
import org.afluente.internal.model.InputException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flag that lets a service be watched. */
final class MetricsOption {
    static final String FLAG = "--metrics-port";
    private static final Pattern ADDRESS = Pattern.compile("(?:([\\w.-]+|\\[[\\p{XDigit}:.]+]):)?([0-9]{1,5})");

    @Option(
            names = FLAG,
            paramLabel = "[HOST:]PORT",
            description = "Serve /metrics and /health, on loopback unless a host is given; 0 for any free port.")
    private @Nullable String address;

    /** Null without the flag, and then none of the metrics library is loaded. */
    @Nullable
    MetricsServer listen() {
        if (address == null) {
            return null;
        }
        Matcher parts = ADDRESS.matcher(address);
        if (!parts.matches()) {
            throw new InputException(
                    FLAG, "'" + address + "' is not a port", "Write PORT or HOST:PORT, as in 9404 or 0.0.0.0:9404.");
        }
        int port = Integer.parseInt(parts.group(2));
        ServeCommand.requirePort(FLAG, port);
        return MetricsServer.listen(parts.group(1) == null ? Loopback.HOST : parts.group(1), port);
    }
}
