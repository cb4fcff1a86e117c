package org.afluente.internal.streams.topology;

import java.nio.ByteBuffer;
import org.afluente.avro.RejectedKey;
import org.afluente.avro.RejectedValue;
import org.afluente.internal.schemas.mapping.Rejections;
import org.afluente.internal.streams.state.OriginalRecord;
import org.afluente.internal.streams.state.StateRetention;
import org.apache.kafka.streams.KeyValue;
import org.jspecify.annotations.Nullable;

/** Why an observation is not used: a code for programs and a reason for people. */
record Rejection(RejectionCode code, String reason) {
    /** The record for the rejected topic. */
    KeyValue<RejectedKey, RejectedValue> toRecord(String observationsTopic, OriginalRecord origin) {
        return KeyValue.pair(
                new RejectedKey(origin.run(), observationsTopic, origin.partition(), origin.offset()),
                Rejections.of(code, reason, view(origin.key()), view(origin.value()), StateRetention.RECORD_BYTES));
    }

    private static @Nullable ByteBuffer view(byte @Nullable [] bytes) {
        return bytes == null ? null : ByteBuffer.wrap(bytes);
    }
}
