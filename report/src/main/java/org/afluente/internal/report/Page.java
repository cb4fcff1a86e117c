package org.afluente.internal.report;

import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The report as one HTML file. Users' text enters it only inside the JSON, which the scripts show as text. */
public final class Page {
    private static final Pattern PLACEHOLDER = Pattern.compile("\\{\\{(\\w+)}}");
    private static final List<String> SCRIPTS = List.of("elements.js", "charts.js", "plant.js", "system.js", "page.js");

    private Page() {}

    public static String of(Figures figures) {
        String folder = libraryFolder();
        String library = resource(folder + "dist/echarts.min.js");
        String script = SCRIPTS.stream().map(Page::resource).collect(Collectors.joining("\n"));
        String licence = Stream.of("NOTICE", "LICENSE", "licenses/LICENSE-d3")
                .map(name -> resource(folder + name))
                .collect(Collectors.joining("\n"));
        Map<String, String> parts = Map.of(
                "hashes",
                hash(library) + " " + hash(script),
                "style",
                resource("page.css"),
                // Without a "<", nothing in a name can end the script element or open a comment in it.
                "figures",
                FiguresJson.of(figures).replace("<", "\\u003c"),
                "licence",
                licence.replace("&", "&amp;").replace("<", "&lt;"),
                "library",
                library,
                "script",
                script);
        // One pass, so that a name that looks like a placeholder is left alone.
        return PLACEHOLDER
                .matcher(resource("page.html"))
                .replaceAll(match -> Matcher.quoteReplacement(Objects.requireNonNull(parts.get(match.group(1)))));
    }

    private static String libraryFolder() {
        Properties pom = new Properties();
        try {
            pom.load(new StringReader(resource("/META-INF/maven/org.webjars.npm/echarts/pom.properties")));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return "/META-INF/resources/webjars/echarts/" + pom.getProperty("version") + "/";
    }

    /** With the line ends that a browser sees, which the hashes must match. */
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
