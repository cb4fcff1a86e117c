package org.afluente.internal.benchmarks;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Makes the requests of a browser that has one view of the live page open, and draws nothing. */
final class Visitor {
    /** As in the page's script. */
    static final long POLL_MS = 700;

    private static final Pattern READY = Pattern.compile("\"run\":\"(\\w+)\",\"status\":\"complete\"");

    private final String url;
    private final String view;
    private final String query;
    private final Map<String, String> versions = new HashMap<>();
    private volatile String newest = "";
    private volatile long changedAtMs;

    Visitor(String url, String view, String query) {
        this.url = url;
        this.view = view;
        this.query = query;
    }

    /** Asks what has changed, and fetches that. */
    void poll() {
        String status = get("data/status");
        if (status.contains("\"starting\":true")) {
            return;
        }
        Matcher ready = READY.matcher(hasChanged(status, "studies") ? get("data/studies") : "");
        if (hasChanged(status, view)) {
            String unused = get("data/" + view + "?" + query);
        }
        if (ready.find() && !shows(ready.group(1))) {
            changedAtMs = System.currentTimeMillis();
            newest = ready.group(1);
        }
    }

    /** Whether that is the run of the newest edition, and ready. */
    boolean shows(String run) {
        return newest.equals(run);
    }

    long changedAtMs() {
        return changedAtMs;
    }

    private boolean hasChanged(String status, String document) {
        Matcher version = Pattern.compile("\"" + document + "\":\"([^\"]+)").matcher(status);
        Measure.require(version.find(), "the status has no version of " + document);
        return !version.group(1).equals(versions.put(document, version.group(1)));
    }

    private String get(String path) {
        try (InputStream in = URI.create(url + "/" + path).toURL().openStream()) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
