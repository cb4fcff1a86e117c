package org.afluente.internal.schemas.registry;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.UnknownHostException;
import java.security.cert.CertificateException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import javax.net.ssl.SSLHandshakeException;
import org.afluente.internal.model.FailureException;
import org.afluente.internal.model.InputException;
import org.afluente.internal.schemas.kafka.KafkaErrors;
import org.jspecify.annotations.Nullable;

/** Calls whichever of a registry's URLs answers, with Confluent's retry settings. */
final class RegistryHttp {
    record Reply(int status, JsonNode body) {
        boolean ok() {
            return status / 100 == 2;
        }

        String describe() {
            return "HTTP " + status
                    + (body.has("message")
                            ? ": " + body.path("message").asText().replaceAll("\\s+", " ")
                            : "");
        }
    }

    private static final Set<Integer> RETRIABLE = Set.of(408, 429, 500, 502, 503, 504);

    private final List<URI> urls;
    private final HttpTransport transport;
    private final RegistryCredentials credentials;
    private final RegistryRetry retry;
    private volatile int preferred;

    RegistryHttp(List<String> urls, Map<String, String> properties) {
        if (urls.isEmpty()) {
            throw new InputException(
                    "schema.registry.url", "no URL is given", "Give one, such as http://localhost:8081.");
        }
        this.urls = urls.stream().map(url -> parse("schema.registry.url", url)).toList();
        Map<String, String> settings = withoutPrefix(properties);
        transport = new HttpTransport(settings);
        credentials = new RegistryCredentials(settings, transport);
        retry = RegistryRetry.configured(properties);
    }

    /** Confluent's clients accept their own settings with and without the prefix {@code schema.registry.} */
    static Map<String, String> withoutPrefix(Map<String, String> properties) {
        Map<String, String> settings = new HashMap<>(properties);
        properties.forEach(
                (name, value) -> settings.put(name.replaceFirst("^schema\\.registry\\.(?!ssl\\.)", ""), value));
        return settings;
    }

    /** A POST of {@code body}, or a GET where it is null. */
    Reply call(String path, @Nullable String body) {
        return retry.call(() -> tryEachUrl(path, body));
    }

    /** Starts with the URL that answered last. */
    private Reply tryEachUrl(String path, @Nullable String body) {
        String problem = "";
        IOException cause = null;
        int status = 0;
        int first = preferred;
        for (int tried = 0; tried < urls.size(); tried++) {
            int index = (first + tried) % urls.size();
            try {
                Reply reply = send(urls.get(index), path, body);
                if (!RETRIABLE.contains(reply.status())) {
                    preferred = index;
                    return reply;
                }
                problem = reply.describe();
                status = reply.status();
            } catch (IOException e) {
                cause = e;
                status = 0;
                problem = e instanceof UnknownHostException ? "unknown host" : String.valueOf(e.getMessage());
            }
        }
        String shown =
                urls.stream().map(RegistryHttp::withoutUser).collect(Collectors.joining(", ")) + transport.route();
        throw new RegistryUnavailableException(
                "The schema registry at " + shown + " did not answer (" + problem
                        + "). Check the URL and that it is running.",
                cause,
                status);
    }

    static URI parse(String property, String url) {
        try {
            URI uri = new URI(url.strip().replaceAll("/+$", ""));
            if (Set.of("http", "https").contains(String.valueOf(uri.getScheme())) && uri.getRawAuthority() != null) {
                return uri;
            }
        } catch (URISyntaxException e) {
            // Not passed on: its message quotes the URL, which may hold a password.
        }
        throw new InputException(property, "a URL is malformed", "Write it as http://host:port or https://host:port.");
    }

    private Reply send(URI url, String path, @Nullable String body) throws IOException {
        Map<String, String> headers = new HashMap<>(credentials.headers(url));
        headers.put("Accept", "application/vnd.schemaregistry.v1+json, application/json");
        headers.put("Content-Type", "application/vnd.schemaregistry.v1+json");
        Reply reply;
        try {
            reply = transport.send(URI.create(withoutUser(url) + path), headers, body);
        } catch (SSLHandshakeException e) {
            if (KafkaErrors.cause(e, CertificateException.class).isEmpty()) {
                throw e;
            }
            throw new FailureException(
                    "The certificate of the schema registry at " + withoutUser(url)
                            + " is not trusted or names another host. Check the schema.registry.ssl.* properties.",
                    e);
        }
        if (reply.status() == 401 || reply.status() == 403) {
            throw new FailureException("The schema registry at " + withoutUser(url) + " refused the credentials (HTTP "
                    + reply.status() + "). Check the basic.auth.* or bearer.auth.* properties.");
        }
        return reply;
    }

    private static String withoutUser(URI url) {
        String authority = url.getRawAuthority();
        return url.getScheme() + "://" + authority.substring(authority.lastIndexOf('@') + 1) + url.getRawPath();
    }
}
