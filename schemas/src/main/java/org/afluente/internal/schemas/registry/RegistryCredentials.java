package org.afluente.internal.schemas.registry;

import java.io.IOException;
import java.net.URI;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import org.afluente.internal.model.FailureException;
import org.afluente.internal.model.InputException;
import org.afluente.internal.schemas.kafka.JaasLogin;

/** The registry's basic and bearer authentication, under Confluent's property names. */
final class RegistryCredentials {
    private static final String BASIC_SOURCE = "basic.auth.credentials.source";
    private static final String BEARER_SOURCE = "bearer.auth.credentials.source";
    private static final String ISSUER = "bearer.auth.issuer.endpoint.url";

    private final Map<String, String> properties;
    private final HttpTransport transport;
    private String token = "";
    private long renewAtNanos = System.nanoTime();

    RegistryCredentials(Map<String, String> properties, HttpTransport transport) {
        this.properties = properties;
        this.transport = transport;
    }

    Map<String, String> headers(URI url) throws IOException {
        Map<String, String> headers = new HashMap<>();
        if (properties.containsKey(BEARER_SOURCE) || properties.containsKey("bearer.auth.token")) {
            headers.put("Authorization", "Bearer " + bearerToken());
            optional("bearer.auth.logical.cluster").ifPresent(cluster -> headers.put("target-sr-cluster", cluster));
            optional("bearer.auth.identity.pool.id").ifPresent(pool -> headers.put("Confluent-Identity-Pool-Id", pool));
        } else {
            userInfo(url).ifPresent(user -> headers.put("Authorization", basic(user)));
        }
        // The JDK refuses such a header too, but its message would show the secret.
        if (headers.values().stream().anyMatch(value -> value.contains("\n") || value.contains("\r"))) {
            throw new InputException("bearer.auth.*", "a value holds a line break", "Write it on one line.");
        }
        return headers;
    }

    private Optional<String> userInfo(URI url) {
        String source =
                optional(BASIC_SOURCE).orElse(properties.containsKey("basic.auth.user.info") ? "USER_INFO" : "URL");
        return switch (source) {
            case "URL" -> userIn(url);
            case "USER_INFO" -> Optional.of(required("basic.auth.user.info"));
            case "SASL_INHERIT" -> Optional.of(saslUser());
            default ->
                throw new InputException(
                        BASIC_SOURCE, source + " is not supported", "Use URL, USER_INFO or SASL_INHERIT.");
        };
    }

    /** {@link URI#getUserInfo} gives nothing where the host has an underscore, as a container's name may. */
    private static Optional<String> userIn(URI url) {
        String authority = url.getAuthority();
        int end = authority.lastIndexOf('@');
        return end < 0 ? Optional.empty() : Optional.of(authority.substring(0, end));
    }

    private String saslUser() {
        return JaasLogin.options(required(JaasLogin.PROPERTY))
                .map(options -> options.get("username") + ":" + options.get("password"))
                .orElseThrow(() -> new InputException(
                        JaasLogin.PROPERTY, "it is malformed", "Give a login module with a username and a password."));
    }

    private String bearerToken() throws IOException {
        String source = optional(BEARER_SOURCE).orElse("STATIC_TOKEN");
        return switch (source) {
            case "STATIC_TOKEN" -> required("bearer.auth.token");
            case "OAUTHBEARER" -> issuedToken();
            default ->
                throw new InputException(
                        BEARER_SOURCE, source + " is not supported", "Use STATIC_TOKEN or OAUTHBEARER.");
        };
    }

    /** OAuth's client credentials grant. */
    private synchronized String issuedToken() throws IOException {
        if (System.nanoTime() - renewAtNanos < 0) {
            return token;
        }
        String client = required("bearer.auth.client.id") + ":" + required("bearer.auth.client.secret");
        String scope = optional("bearer.auth.scope")
                .map(value -> "&scope=" + URLEncoder.encode(value, StandardCharsets.UTF_8))
                .orElse("");
        RegistryHttp.Reply reply = transport.send(
                RegistryHttp.parse(ISSUER, required(ISSUER)),
                Map.of(
                        "Authorization",
                        basic(client),
                        "Content-Type",
                        "application/x-www-form-urlencoded",
                        "Accept",
                        "application/json"),
                "grant_type=client_credentials" + scope);
        if (reply.status() >= 500 || reply.status() == 429) {
            throw new IOException("its token issuer answered HTTP " + reply.status());
        }
        if (!reply.ok() || !reply.body().hasNonNull("access_token")) {
            throw new FailureException("The schema registry's token issuer gave no token (HTTP " + reply.status()
                    + "). Check the bearer.auth.* properties.");
        }
        token = reply.body().path("access_token").asText();
        renewAtNanos = System.nanoTime()
                + TimeUnit.SECONDS.toNanos(reply.body().path("expires_in").asLong(60)) / 2;
        return token;
    }

    private Optional<String> optional(String name) {
        return Optional.ofNullable(properties.get(name)).map(String::strip).filter(value -> !value.isEmpty());
    }

    private String required(String name) {
        return optional(name)
                .orElseThrow(
                        () -> new InputException(name, "the registry's authentication needs this property", "Add it."));
    }

    private static String basic(String userInfo) {
        return "Basic " + Base64.getEncoder().encodeToString(userInfo.getBytes(StandardCharsets.UTF_8));
    }
}
