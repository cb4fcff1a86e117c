package org.afluente.internal.schemas.kafka;

import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.afluente.internal.model.FailureException;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.AuthenticationException;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.errors.InvalidProducerEpochException;
import org.apache.kafka.common.errors.InvalidTxnStateException;
import org.apache.kafka.common.errors.ProducerFencedException;
import org.apache.kafka.common.errors.SslAuthenticationException;
import org.apache.kafka.common.errors.TimeoutException;

/** Turns the Kafka clients' exceptions into one line that says what to do. */
public final class KafkaErrors {
    private KafkaErrors() {}

    public static <T> T explaining(ClusterSettings settings, Supplier<T> action) {
        try {
            return action.get();
        } catch (KafkaException e) {
            throw explain(settings, e);
        } catch (FailureException e) {
            throw interruption(e).orElse(e);
        }
    }

    /** An interruption is returned as an {@link InterruptException}. */
    public static RuntimeException explain(ClusterSettings settings, Exception error) {
        return interruption(error).orElseGet(() -> new FailureException(sentence(settings, error), error));
    }

    public static <T extends Throwable> Optional<T> cause(Throwable error, Class<T> type) {
        return chain(error).filter(type::isInstance).map(type::cast).findFirst();
    }

    /** Whether another producer has taken the transactional id, or the broker has ended the transaction. */
    public static boolean isFenced(Throwable error) {
        return Stream.of(
                        ProducerFencedException.class,
                        InvalidProducerEpochException.class,
                        InvalidTxnStateException.class)
                .anyMatch(kind -> cause(error, kind).isPresent());
    }

    /** Sleeps, and reports an interruption as the Kafka clients do. */
    public static void pause(Duration duration) {
        try {
            Thread.sleep(duration.toMillis());
        } catch (InterruptedException e) {
            throw new InterruptException(e);
        }
    }

    private static Optional<RuntimeException> interruption(Exception error) {
        return cause(error, InterruptException.class)
                .or(() -> cause(error, InterruptedException.class).map(InterruptException::new))
                .map(RuntimeException.class::cast);
    }

    private static String sentence(ClusterSettings settings, Exception error) {
        String kafka = "Kafka at " + settings.bootstrapServers();
        if (cause(error, SslAuthenticationException.class).isPresent()) {
            return "The TLS handshake with " + kafka + " failed: " + detail(error) + ". Check the ssl.* properties.";
        }
        if (cause(error, AuthenticationException.class).isPresent()) {
            return kafka + " refused the credentials: " + detail(error) + ". Check the sasl.* properties.";
        }
        if (cause(error, AuthorizationException.class).isPresent()) {
            return kafka + " denied access: " + detail(error)
                    + ". Ask for rights on the topics, groups and transactional ids of the prefix.";
        }
        if (cause(error, TimeoutException.class).isPresent()) {
            return kafka
                    + " did not answer in time. Check the address, security.protocol, and that the brokers are running and have free disk.";
        }
        // Kafka's message would quote the word at which its parser stopped, which may be the password.
        String login = settings.properties().get(JaasLogin.PROPERTY);
        if (login != null
                && cause(error, IllegalArgumentException.class).isPresent()
                && JaasLogin.options(login).isEmpty()) {
            return "The property sasl.jaas.config is malformed. Write it as: LoginModule required username=\"...\" password=\"...\";";
        }
        return kafka + ": " + detail(error) + ".";
    }

    private static String detail(Throwable error) {
        List<Throwable> links =
                chain(error).filter(link -> link.getMessage() != null).toList();
        Throwable root = links.isEmpty() ? error : links.get(links.size() - 1);
        String message = root instanceof java.nio.file.NoSuchFileException
                ? "there is no file " + root.getMessage()
                : root.getMessage();
        return Objects.requireNonNullElse(message, root.toString())
                .replaceAll("\\s+", " ")
                .replaceAll("[. ]+$", "");
    }

    private static Stream<Throwable> chain(Throwable error) {
        return Stream.iterate(error, Objects::nonNull, Throwable::getCause).limit(20);
    }
}
