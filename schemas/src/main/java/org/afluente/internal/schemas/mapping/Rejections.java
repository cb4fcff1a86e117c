package org.afluente.internal.schemas.mapping;

import java.nio.ByteBuffer;
import java.util.stream.Stream;
import org.afluente.avro.RejectedValue;
import org.afluente.internal.model.Labelled;
import org.jspecify.annotations.Nullable;

/** Makes the values of the rejected topic. */
public final class Rejections {
    private static final int REASON_LENGTH = 2_000;

    private Rejections() {}

    /** With a copy of at most {@code mostBytes} of the key and of the value, so that it always fits. */
    public static RejectedValue of(
            Labelled code, String reason, @Nullable ByteBuffer key, @Nullable ByteBuffer value, int mostBytes) {
        return new RejectedValue(
                code.label(),
                reason.substring(0, Math.min(reason.length(), REASON_LENGTH)),
                head(key, mostBytes),
                head(value, mostBytes),
                Stream.of(key, value).anyMatch(bytes -> bytes != null && bytes.remaining() > mostBytes));
    }

    private static @Nullable ByteBuffer head(@Nullable ByteBuffer bytes, int mostBytes) {
        if (bytes == null) {
            return null;
        }
        byte[] head = new byte[Math.min(bytes.remaining(), mostBytes)];
        bytes.get(bytes.position(), head);
        return ByteBuffer.wrap(head);
    }
}
