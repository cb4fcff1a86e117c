package org.afluente.internal.service.web;

import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpHandler;
import java.io.IOException;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.afluente.internal.report.Framed;
import org.afluente.internal.service.web.Documents.View;
import org.jspecify.annotations.Nullable;

/** Answers from the watcher's snapshot. Pages ask again and again, so nothing is kept for any of them. */
final class PageRoutes implements HttpHandler {
    private static final Pattern DOCUMENT =
            Pattern.compile("/(?:data/(studies|outlook|surprise|history|problems)|(outlook|surprise|problems)\\.csv)");
    private static final Framed PAGE = Framed.of(
            PageRoutes.class,
            List.of(
                    "live.html",
                    "live.css",
                    "words.js",
                    "studies.js",
                    "outlook.js",
                    "surprise.js",
                    "history.js",
                    "problems.js",
                    "live.js"),
            "null",
            "; connect-src 'self'");
    private static final Reply PAGE_REPLY = Reply.html(PAGE.html());

    /**
     * @param release tells a page that is open when the server has a newer one
     * @param versions by view
     * @param holdUp why nothing new comes from Kafka
     * @param unhealthy why this process is not healthy
     */
    private record Status(
            long nowMs,
            int release,
            boolean starting,
            Map<String, String> versions,
            @Nullable String holdUp,
            List<String> problems,
            @Nullable String unhealthy,
            String rejectedLately,
            String clusterFlags) {}

    private final Documents documents = new Documents();
    private final Watcher watcher;
    private final HostCheck hosts;
    private final String clusterFlags;
    private final Supplier<Optional<String>> stall;

    PageRoutes(Watcher watcher, HostCheck hosts, String clusterFlags, Supplier<Optional<String>> stall) {
        this.watcher = watcher;
        this.hosts = hosts;
        this.clusterFlags = clusterFlags;
        this.stall = stall;
    }

    @Override
    public void handle(HttpExchange exchange) throws IOException {
        Headers headers = exchange.getResponseHeaders();
        headers.set("Content-Security-Policy", PAGE.policy() + "; frame-ancestors 'none'");
        headers.set("X-Content-Type-Options", "nosniff");
        headers.set("Cross-Origin-Resource-Policy", "same-origin");
        headers.set("Cache-Control", "no-store");
        headers.set("Allow", "GET, HEAD");
        answer(exchange).send(exchange);
    }

    private Reply answer(HttpExchange exchange) {
        if (!hosts.allows(exchange.getRequestHeaders().get("Host"))) {
            return Reply.text(
                    403, "The page is not served under this name. To allow it, start serve with --web-host NAME.");
        }
        if (!List.of("GET", "HEAD").contains(exchange.getRequestMethod())) {
            return Reply.text(405, "The page is read-only: only GET and HEAD are taken.");
        }
        String path = exchange.getRequestURI().getPath();
        if (path.equals("/")) {
            return PAGE_REPLY;
        }
        if (path.equals("/data/status")) {
            return Reply.json(status());
        }
        Matcher document = DOCUMENT.matcher(path);
        if (!document.matches()) {
            return Reply.text(404, "There is nothing here. The page is at /.");
        }
        boolean isCsv = document.group(1) == null;
        View view = View.valueOf(document.group(isCsv ? 2 : 1).toUpperCase(Locale.ROOT));
        Map<String, String> query = parse(exchange.getRequestURI().getRawQuery());
        String key = view == View.HISTORY ? "from" : "hydro";
        String number = query.getOrDefault(key, "");
        try {
            return documents.of(
                    new Documents.Request(
                            view,
                            isCsv,
                            query.getOrDefault("study", ""),
                            number.isEmpty() ? null : Integer.valueOf(number)),
                    watcher.snapshot());
        } catch (NumberFormatException e) {
            return Reply.text(400, "Give a whole number as " + key + ".");
        }
    }

    private Status status() {
        Snapshot snapshot = watcher.snapshot();
        Map<String, String> versions = new HashMap<>();
        for (View view : View.values()) {
            versions.put(view.name().toLowerCase(Locale.ROOT), view.version(snapshot));
        }
        long nowMs = System.currentTimeMillis();
        return new Status(
                nowMs,
                PAGE.html().hashCode(),
                snapshot.isStarting(),
                versions,
                watcher.holdUp(),
                snapshot.problems(),
                stall.get().orElse(null),
                snapshot.rejectedSince(nowMs - Duration.ofDays(1).toMillis()),
                clusterFlags);
    }

    /** The server has already refused a malformed escape. */
    private static Map<String, String> parse(@Nullable String query) {
        Map<String, String> values = new HashMap<>();
        for (String pair : Objects.requireNonNullElse(query, "").split("&", -1)) {
            String[] parts = pair.split("=", 2);
            values.put(parts[0], URLDecoder.decode(parts.length > 1 ? parts[1] : "", StandardCharsets.UTF_8));
        }
        return values;
    }
}
