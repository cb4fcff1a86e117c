package org.afluente.internal.runstore.log;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.afluente.internal.model.FailureException;
import org.afluente.internal.schemas.avro.BadRecordException;
import org.afluente.internal.schemas.codec.Codec;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/** Tells a stranger's bytes from a run's record that the registry cannot decode, which must never pass for absent. */
public final class Undecoded {
    // Avro writes a run id as its length, doubled, and then its digits. Every key starts with one, after the framing.
    private static final int ID_LENGTH = 16;
    private static final int LONGEST_FRAMING = 24;

    private Undecoded() {}

    /** The run that the key names, found without the registry. Null for a stranger's record. */
    public static @Nullable String runOf(ConsumerRecord<ByteBuffer, ByteBuffer> record) {
        ByteBuffer key = record.key();
        if (key == null || !isFramed(record)) {
            return null;
        }
        int end = Math.min(key.position() + LONGEST_FRAMING, key.limit() - ID_LENGTH);
        for (int at = key.position(); at < end; at++) {
            if (key.get(at) == 2 * ID_LENGTH && isId(key, at + 1)) {
                byte[] digits = new byte[ID_LENGTH];
                key.get(at + 1, digits);
                return new String(digits, StandardCharsets.US_ASCII);
            }
        }
        return null;
    }

    /** The key, or null where another program wrote bytes that are no key of this topic. */
    public static <K> @Nullable K keyOrNull(Codec<K> keys, ConsumerRecord<ByteBuffer, ByteBuffer> record) {
        return decodeOrNull(keys, record.key(), record, (run, cause) -> {});
    }

    /** A handler of records that skips those without such a key. */
    public static <K> Consumer<ConsumerRecord<ByteBuffer, ByteBuffer>> withKeys(
            Codec<K> keys, BiConsumer<K, ConsumerRecord<ByteBuffer, ByteBuffer>> action) {
        return record -> {
            K key = keyOrNull(keys, record);
            if (key != null) {
                action.accept(key, record);
            }
        };
    }

    public static FailureException failure(String run, ConsumerRecord<?, ?> record, BadRecordException cause) {
        return new FailureException(
                "Run " + run + " has records on " + record.topic() + " that this schema registry cannot decode: "
                        + cause.getMessage() + ". Name the registry that it was published with.",
                cause);
    }

    /** Null if the record's key or value, {@code bytes}, cannot be decoded. {@code unreadable} is told if it names a run all the same. */
    public static <T> @Nullable T decodeOrNull(
            Codec<T> codec,
            @Nullable ByteBuffer bytes,
            ConsumerRecord<ByteBuffer, ByteBuffer> record,
            BiConsumer<String, BadRecordException> unreadable) {
        try {
            return codec.decodeView(bytes, record.headers());
        } catch (BadRecordException e) {
            String run = runOf(record);
            if (run != null) {
                unreadable.accept(run, e);
            }
        } catch (FailureException refusal) {
            // Some registries refuse to look up what a stranger's first bytes happen to spell.
            if (runOf(record) != null) {
                throw refusal;
            }
        }
        return null;
    }

    /** Whether the record may have come from a registry's serializer. */
    public static boolean isFramed(ConsumerRecord<ByteBuffer, ByteBuffer> record) {
        ByteBuffer value = record.value();
        return value == null
                || (value.hasRemaining() && (value.get(value.position()) & ~1) == 0)
                || record.headers().lastHeader("__value_schema_id") != null;
    }

    private static boolean isId(ByteBuffer key, int from) {
        for (int at = from; at < from + ID_LENGTH; at++) {
            byte digit = key.get(at);
            if ((digit < '0' || digit > '9') && (digit < 'a' || digit > 'f')) {
                return false;
            }
        }
        return true;
    }
}
