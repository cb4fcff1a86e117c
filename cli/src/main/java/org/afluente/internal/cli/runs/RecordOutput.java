package org.afluente.internal.cli.runs;

import org.afluente.avro.RunValue;
import org.afluente.internal.schemas.kafka.Topic;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/** Replayed records on standard output, in one format. */
sealed interface RecordOutput permits JsonLines, ArrowStream {
    /** Comes before the first record of a run. */
    default void begin(String run, RunValue manifest) {}

    void write(Topic<?, ?> topic, SpecificRecord key, @Nullable SpecificRecord value);

    void flush();

    /** Whether nobody reads any more, as far as the writes so far have shown. */
    boolean readerLeft();

    /** Comes after the last record, unless the replay failed. */
    default void end() {}
}
