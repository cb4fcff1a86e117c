package org.afluente.internal.producer;

import java.time.Duration;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import org.afluente.avro.PartValue;
import org.afluente.internal.producer.records.Lookahead;
import org.afluente.internal.producer.records.RunRecords;
import org.afluente.internal.runstore.index.FoundPart;
import org.afluente.internal.runstore.kafka.ClusterClients;
import org.afluente.internal.runstore.section.Part;
import org.afluente.internal.runstore.section.SectionKind.Role;
import org.afluente.internal.schemas.kafka.Topic;
import org.apache.kafka.clients.admin.TopicDescription;
import org.jspecify.annotations.Nullable;

/** Sends and commits parts, and counts what it sent. For one thread. */
final class PartWriter {
    // A commit waits for every send, so large parts share one, for as long as a live reader can wait.
    private static final long SHARED_COMMIT_BYTES = 8 << 20;
    private static final Duration LONGEST_TRANSACTION = Duration.ofMillis(750);

    private final StretchEncoder encoder;
    private final RunState state;
    private final RunRecords records;
    private final PublishOptions options;
    private final Map<Topic<?, ?>, TopicDescription> topics;
    private final Set<Part> reported = new HashSet<>();
    long sentRecords;
    long sentBytes;

    PartWriter(
            ClusterClients clients,
            RunState state,
            RunRecords records,
            PublishOptions options,
            Map<Topic<?, ?>, TopicDescription> topics) {
        encoder = new StretchEncoder(clients.codecs(), records);
        this.state = state;
        this.records = records;
        this.options = options;
        this.topics = topics;
    }

    /**
     * Drawing starts before the lane is taken, which is slow. Parts that turn out to be held then are skipped. {@code
     * nearEnd} runs before the last part is sent.
     */
    void write(List<Part> parts, Supplier<LaneWriter> lane, Runnable nearEnd) {
        try (Lookahead<Encoded> ahead = new Lookahead<>(records.run, parts, options.threads(), encoder::encode)) {
            LaneWriter writer = lane.get();
            Map<Part, FoundPart> survivors = state.survivors(parts);
            long lastCommit = System.nanoTime();
            for (Part part : parts) {
                if (part.equals(parts.get(parts.size() - 1))) {
                    nearEnd.run();
                }
                if (state.isHeld(part)) {
                    ahead.drain(part, record -> {});
                    report(part);
                } else if (send(writer, part, survivors.get(part), ahead) < SHARED_COMMIT_BYTES
                        || System.nanoTime() - lastCommit > LONGEST_TRANSACTION.toNanos()) {
                    commit(writer);
                    lastCommit = System.nanoTime();
                }
            }
            commit(writer);
        }
    }

    /** Counts a part of the body as progress, once. */
    void report(Part part) {
        if (part.section().kind.role == Role.BODY && reported.add(part)) {
            options.progress().accept(part.size());
        }
    }

    private void commit(LaneWriter writer) {
        for (LaneWriter.PartInFlight committed : writer.commit()) {
            sentRecords += committed.records;
            sentBytes += committed.bytes;
            report(committed.part);
        }
    }

    /** Sends the records that are not {@code found}, so that no reader sees one twice. Returns their bytes. */
    private long send(LaneWriter writer, Part part, @Nullable FoundPart found, Lookahead<Encoded> ahead) {
        BitSet skipped = found == null ? new BitSet() : found.present();
        if (state.isNeverSent(part)) {
            skipped.set(0, part.size());
        }
        TopicDescription topic = Objects.requireNonNull(topics.get(part.topic()));
        PartValue nowhere =
                new PartValue(topic.topicId().toString(), topic.partitions().size(), List.of());
        LaneWriter.PartInFlight inFlight = writer.begin(part, found == null ? nowhere : found.location());
        int[] index = {0};
        ahead.drain(part, record -> {
            if (!skipped.get(index[0]++)) {
                inFlight.send(record);
            }
        });
        return inFlight.bytes;
    }
}
