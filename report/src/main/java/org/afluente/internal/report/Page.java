package org.afluente.internal.report;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.afluente.internal.report.figures.Figures;
import org.afluente.internal.report.figures.FiguresJson;
import org.afluente.internal.report.hindcast.HindcastFigures;

/** A report or a hindcast as one HTML file. Users' text enters it only inside the JSON, which the scripts show as text. */
public final class Page {
    private static final Pattern PLACEHOLDER = Pattern.compile("\\{\\{(\\w+)}}");
    private static final String ECHARTS = "/META-INF/resources/_static/echarts/6.0.0/";
    private static final List<String> SHARED_SCRIPTS = List.of("elements.js", "charts.js", "frame.js");

    private Page() {}

    public static String of(Figures figures) {
        return of(FiguresJson.of(figures), "page.html", "figures.js", "plant.js", "system.js", "page.js");
    }

    public static String of(HindcastFigures figures) {
        return of(FiguresJson.of(figures), "hindcast.html", "hindcast.js");
    }

    private static String of(String json, String body, String... scripts) {
        String library = resource(ECHARTS + "dist/echarts.min.js");
        String script = Stream.concat(SHARED_SCRIPTS.stream(), Stream.of(scripts))
                .map(Page::resource)
                .collect(Collectors.joining("\n"));
        String licence = Stream.of("NOTICE", "LICENSE", "licenses/LICENSE-d3")
                .map(name -> resource(ECHARTS + name))
                .collect(Collectors.joining("\n"));
        Map<String, String> parts = Map.ofEntries(
                Map.entry("hashes", hash(library) + " " + hash(script)),
                Map.entry("style", resource("page.css")),
                Map.entry("body", resource(body)),
                // Without a "<", nothing in a name can end the script element or open a comment in it.
                Map.entry("figures", json.replace("<", "\\u003c")),
                Map.entry("licence", licence.replace("&", "&amp;").replace("<", "&lt;")),
                Map.entry("library", library),
                Map.entry("script", script));
        // One pass, so that a name that looks like a placeholder is left alone.
        return PLACEHOLDER
                .matcher(resource("frame.html"))
                .replaceAll(match -> Matcher.quoteReplacement(Objects.requireNonNull(parts.get(match.group(1)))));
    }

    /** Line ends become LF, as browsers make them before they check a script against its hash. */
    private static String resource(String name) {
        try (InputStream in = Objects.requireNonNull(Page.class.getResourceAsStream(name), name)) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8).replace("\r\n", "\n");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The content security policy lets only these scripts run. */
    private static String hash(String script) {
        try {
            byte[] digest = MessageDigest.getInstance("SHA-256").digest(script.getBytes(StandardCharsets.UTF_8));
            return "'sha256-" + Base64.getEncoder().encodeToString(digest) + "'";
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException(e);
        }
    }
}
