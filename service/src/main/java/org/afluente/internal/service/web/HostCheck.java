package org.afluente.internal.service.web;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Refuses names that the operator did not give, since another site could point its own name at this server and read it
 * through a visitor's browser. The port is not compared, as a tunnel changes it.
 */
record HostCheck(String listensOn, List<String> names) {
    private static final Pattern HEADER = Pattern.compile("([^:\\[\\]]+|\\[[^\\]]+])(:[0-9]*)?");
    private static final Pattern LOOPBACK = Pattern.compile("(?i)localhost|127(\\.[0-9]{1,3}){3}|\\[::1]");
    private static final Pattern ADDRESS = Pattern.compile("[0-9]{1,3}(\\.[0-9]{1,3}){3}|\\[[\\p{XDigit}:.]+]");

    boolean allows(@Nullable List<String> headers) {
        Matcher header = HEADER.matcher(headers == null || headers.size() != 1 ? "" : headers.get(0));
        if (!header.matches()) {
            return false;
        }
        String host = header.group(1);
        return (LOOPBACK.matcher(listensOn).matches() ? LOOPBACK : ADDRESS)
                        .matcher(host)
                        .matches()
                || Stream.concat(Stream.of("localhost", listensOn), names.stream())
                        .anyMatch(host::equalsIgnoreCase);
    }
}
