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
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A page in the frame that all share, with its styles and scripts inside it. Users' text enters it only inside JSON, which
 * the scripts show as text.
 *
 * @param policy its content security policy, which lets only those styles and scripts work
 */
public record Framed(String html, String policy) {
    private static final Pattern PLACEHOLDER = Pattern.compile("\\{\\{(\\w+)}}");
    private static final String ECHARTS = "/META-INF/resources/_static/echarts/6.0.0/";
    private static final List<String> SHARED = List.of(
            "page.css", "elements.js", "address.js", "tables.js", "drawing.js", "readout.js", "charts.js", "fan.js");

    /**
     * @param resources the page's own body, styles and scripts, which lie beside {@code owner}
     * @param allowed further directives of the policy, each after a semicolon
     */
    public static Framed of(Class<?> owner, List<String> resources, String json, String allowed) {
        Function<String, String> joined = extension -> Stream.concat(
                        SHARED.stream()
                                .filter(name -> name.endsWith(extension))
                                .map(name -> resource(Framed.class, "shared/" + name)),
                        resources.stream()
                                .filter(name -> name.endsWith(extension))
                                .map(name -> resource(owner, name)))
                .collect(Collectors.joining("\n"));
        String library = resource(Framed.class, ECHARTS + "dist/echarts.min.js");
        String script = joined.apply(".js");
        String style = joined.apply(".css");
        String licence = Stream.of("NOTICE", "LICENSE", "licenses/LICENSE-d3")
                .map(name -> resource(Framed.class, ECHARTS + name))
                .collect(Collectors.joining("\n"));
        String policy = "default-src 'none'; base-uri 'none'; form-action 'none'; img-src data:; script-src "
                + hash(library) + " " + hash(script) + "; style-src " + hash(style) + allowed;
        Map<String, String> parts = Map.ofEntries(
                Map.entry("policy", policy),
                Map.entry("style", style),
                Map.entry("body", joined.apply(".html")),
                // Without a "<", nothing in a name can end the script element or open a comment in it.
                Map.entry("figures", json.replace("<", "\\u003c")),
                Map.entry("licence", licence.replace("&", "&amp;").replace("<", "&lt;")),
                Map.entry("library", library),
                Map.entry("script", script));
        // One pass, so that a name that looks like a placeholder is left alone.
        String html = PLACEHOLDER
                .matcher(resource(Framed.class, "shared/frame.html"))
                .replaceAll(match -> Matcher.quoteReplacement(Objects.requireNonNull(parts.get(match.group(1)))));
        return new Framed(html, policy);
    }

    /** Line ends become LF, as browsers make them before they check a script against its hash. */
    private static String resource(Class<?> owner, String name) {
        try (InputStream in = Objects.requireNonNull(owner.getResourceAsStream(name), name)) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8).replace("\r\n", "\n");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static String hash(String source) {
        try {
            byte[] digest = MessageDigest.getInstance("SHA-256").digest(source.getBytes(StandardCharsets.UTF_8));
            return "'sha256-" + Base64.getEncoder().encodeToString(digest) + "'";
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException(e);
        }
    }
}
