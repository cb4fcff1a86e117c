package org.afluente.internal.schemas.registry;

import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.MissingNode;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.HttpURLConnection;
import java.net.InetSocketAddress;
import java.net.Proxy;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.Map;
import javax.net.ssl.HttpsURLConnection;
import javax.net.ssl.SSLSocketFactory;
import org.afluente.internal.model.InputException;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.common.security.ssl.DefaultSslEngineFactory;
import org.jspecify.annotations.Nullable;

/** One HTTP exchange, under the {@code schema.registry.ssl.*}, {@code proxy.*} and timeout properties. */
final class HttpTransport {
    private static final String TLS_PREFIX = "schema.registry.";
    private static final String PROXY_HOST = "proxy.host";
    private static final String PROXY_PORT = "proxy.port";
    private static final int MAX_REPLY_BYTES = 16 << 20;
    static final ObjectMapper JSON = new ObjectMapper();

    private final int connectTimeoutMs;
    private final int readTimeoutMs;
    private final boolean verifiesHost;
    private final @Nullable SSLSocketFactory tls;
    private final @Nullable InetSocketAddress proxy;

    HttpTransport(Map<String, String> properties) {
        connectTimeoutMs = number(properties, "http.connect.timeout.ms", 3_000);
        readTimeoutMs = number(properties, "http.read.timeout.ms", 15_000);
        verifiesHost = !properties
                .getOrDefault(TLS_PREFIX + "ssl.endpoint.identification.algorithm", "https")
                .isBlank();
        tls = socketFactory(properties);
        proxy = proxy(properties);
    }

    /** Words that follow a URL in a message, if it is reached through a proxy. */
    String route() {
        return proxy == null ? "" : " through the proxy " + proxy.getHostString() + ":" + proxy.getPort();
    }

    /** A POST of {@code body}, or a GET where it is null. */
    RegistryHttp.Reply send(URI url, Map<String, String> headers, @Nullable String body) throws IOException {
        // Unlike HttpClient, this starts no threads and sets up no TLS for a plain URL.
        HttpURLConnection connection = (HttpURLConnection)
                (proxy == null
                        ? url.toURL().openConnection()
                        : url.toURL().openConnection(new Proxy(Proxy.Type.HTTP, proxy)));
        connection.setConnectTimeout(connectTimeoutMs);
        connection.setReadTimeout(readTimeoutMs);
        connection.setInstanceFollowRedirects(false);
        headers.forEach(connection::setRequestProperty);
        if (connection instanceof HttpsURLConnection secure && tls != null) {
            secure.setSSLSocketFactory(tls);
            if (!verifiesHost) {
                secure.setHostnameVerifier((host, session) -> true);
            }
        }
        if (body != null) {
            connection.setDoOutput(true);
            try (OutputStream out = connection.getOutputStream()) {
                out.write(body.getBytes(StandardCharsets.UTF_8));
            }
        }
        int status = connection.getResponseCode();
        try (InputStream in = status < 400 ? connection.getInputStream() : connection.getErrorStream()) {
            return new RegistryHttp.Reply(
                    status, in == null ? MissingNode.getInstance() : JSON.readTree(in.readNBytes(MAX_REPLY_BYTES)));
        } catch (JacksonException e) {
            if (status == HttpURLConnection.HTTP_OK && e instanceof com.fasterxml.jackson.core.io.JsonEOFException) {
                throw new EOFException("the reply was cut short");
            }
            return new RegistryHttp.Reply(status, MissingNode.getInstance());
        }
    }

    static int number(Map<String, String> properties, String name, int otherwise) {
        String value =
                properties.getOrDefault(name, Integer.toString(otherwise)).strip();
        if (!value.matches("[0-9]{1,9}")) {
            throw new InputException(name, "'" + value + "' is not a whole number", "Write one from 0 up.");
        }
        return Integer.parseInt(value);
    }

    private static @Nullable InetSocketAddress proxy(Map<String, String> properties) {
        for (String name : properties.keySet()) {
            if (name.startsWith("proxy.") && !name.equals(PROXY_HOST) && !name.equals(PROXY_PORT)) {
                throw new InputException(
                        name,
                        "this property is not supported",
                        "Remove it: a proxy has only proxy.host and proxy.port.");
            }
        }
        // An empty host and port -1 are Confluent's way to say that there is no proxy.
        String host = properties.getOrDefault(PROXY_HOST, "").strip().replaceFirst("^http://", "");
        if (host.isEmpty() && properties.getOrDefault(PROXY_PORT, "-1").strip().matches("(-1)?")) {
            return null;
        }
        if (!host.matches("[\\w.-]+|\\[[\\p{XDigit}:]+]")) {
            throw new InputException(PROXY_HOST, "it is not a host", "Write the proxy's name or address alone.");
        }
        int port = number(properties, PROXY_PORT, 0);
        if (port < 1 || port > 65_535) {
            throw new InputException(PROXY_PORT, "the proxy needs a port", "Write one from 1 to 65535.");
        }
        return InetSocketAddress.createUnresolved(host, port);
    }

    private static @Nullable SSLSocketFactory socketFactory(Map<String, String> properties) {
        Map<String, String> settings = new HashMap<>();
        properties.forEach((name, value) -> {
            if (name.startsWith(TLS_PREFIX + "ssl.")) {
                settings.put(name.substring(TLS_PREFIX.length()), value);
            }
        });
        if (settings.isEmpty()) {
            return null;
        }
        // Not Kafka's public API, but nothing public builds a context from its ssl.* properties (JKS, PKCS12, PEM).
        try (DefaultSslEngineFactory factory = new DefaultSslEngineFactory()) {
            factory.configure(new ConfigDef().withClientSslSupport().parse(settings));
            return factory.sslContext().getSocketFactory();
        } catch (KafkaException e) {
            throw new InputException(
                    TLS_PREFIX + "ssl.*",
                    String.valueOf(e.getMessage()),
                    "Check the stores' locations, types and passwords.");
        }
    }
}
