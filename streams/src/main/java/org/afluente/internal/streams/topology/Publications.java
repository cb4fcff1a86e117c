package org.afluente.internal.streams.topology;

import java.nio.ByteBuffer;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import org.afluente.internal.runstore.Republication;
import org.afluente.internal.runstore.log.Undecoded;
import org.afluente.internal.runstore.section.Section;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/** Which runs have a manifest, and the {@link Republication} of each. Safe for several threads. */
public final class Publications {
    /** In place of a publication: the run has no manifest. */
    public static final long ABSENT = -2;

    private final AtomicLong revision = new AtomicLong();
    private final Map<String, Long> byRun = new ConcurrentHashMap<>();
    private final Set<Ended> ended = ConcurrentHashMap.newKeySet();

    private record Ended(String run, long publication) {}

    /** Takes in a record of the runs topic. One whose {@code key} could not be decoded counts if it names a run. */
    public void add(@Nullable SpecificRecord key, ConsumerRecord<ByteBuffer, ByteBuffer> record) {
        String run = key == null ? Undecoded.runOf(record) : Section.runOf(key);
        if (run != null) {
            Long now = record.value() == null ? null : Republication.of(record.headers());
            Long before = now == null ? byRun.remove(run) : byRun.put(run, now);
            if (before != null && !before.equals(now)) {
                ended.add(new Ended(run, before));
                revision.incrementAndGet();
            }
        }
    }

    public long of(String run) {
        return byRun.getOrDefault(run, ABSENT);
    }

    /** Whether its end was seen. A tombstone may have been dropped unseen, or be yet to come. */
    boolean hasEnded(String run, long publication) {
        return ended.contains(new Ended(run, publication));
    }

    /** Changes whenever a publication ends. */
    long revision() {
        return revision.get();
    }
}
