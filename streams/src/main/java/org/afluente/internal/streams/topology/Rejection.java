package org.afluente.internal.streams.topology;

import java.nio.ByteBuffer;
import org.afluente.avro.RejectedKey;
import org.afluente.avro.RejectedValue;
import org.afluente.internal.streams.state.OriginalRecord;
import org.afluente.internal.streams.state.StateRetention;
import org.apache.kafka.streams.KeyValue;
import org.jspecify.annotations.Nullable;

/** Why an observation is not used: a code for programs and a reason for people. */
record Rejection(RejectionCode code, String reason) {
    private static final int REASON_LENGTH = 2_000;

    /** The record for the rejected topic, cut so that it always fits there. */
    KeyValue<RejectedKey, RejectedValue> toRecord(String observationsTopic, OriginalRecord origin) {
        return KeyValue.pair(
                new RejectedKey(origin.run(), observationsTopic, origin.partition(), origin.offset()),
                new RejectedValue(
                        code.label(),
                        reason.substring(0, Math.min(reason.length(), REASON_LENGTH)),
                        head(origin.key()),
                        head(origin.value()),
                        isTooLong(origin.key()) || isTooLong(origin.value())));
    }

    private static boolean isTooLong(byte @Nullable [] bytes) {
        return bytes != null && bytes.length > StateRetention.RECORD_BYTES;
    }

    private static @Nullable ByteBuffer head(byte @Nullable [] bytes) {
        return bytes == null ? null : ByteBuffer.wrap(bytes, 0, Math.min(bytes.length, StateRetention.RECORD_BYTES));
    }
}
