package org.afluente.internal.producer;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.LongStream;
import org.afluente.avro.RunValue;
import org.afluente.avro.Section;
import org.afluente.internal.model.run.RunDescription;
import org.afluente.internal.runstore.KeyOrder;
import org.afluente.internal.runstore.Part;
import org.afluente.internal.schemas.kafka.ClusterSettings;
import org.afluente.internal.schemas.kafka.Topic;
import org.afluente.internal.schemas.mapping.Manifests;

/**
 * Cuts a run into parts, and its parts into lanes. A lane has one transactional id, so Kafka lets only one publisher
 * write it at a time, whatever their shard counts. The manifest stores the cut, so that every later publisher keeps it.
 */
final class Plan {
    /** The lane of the manifest and of what every shard needs first. */
    static final int HEAD_LANE = 0;

    static final List<Topic<?, ?>> HEAD =
            List.of(Topic.VALIDATION, Topic.MODELS, Topic.CORRELATIONS, Topic.OBSERVATIONS);
    static final List<Topic<?, ?>> BODY = List.of(Topic.OPENINGS, Topic.FORWARD, Topic.BACKWARD, Topic.NODES);

    private static final long SMALLEST_PART = 1 << 20;
    private static final long LARGEST_PART = 16 << 20;

    // Each lane costs a producer's start, and bounds the number of shards that have work.
    private static final int FEWEST_LANES = 8;
    private static final int MOST_LANES = 1024;
    private static final int PARTS_PER_LANE = 16;

    private Plan() {}

    static RunValue manifest(RunDescription run, int partBytes) {
        RunValue manifest = Manifests.toAvro(run, System.currentTimeMillis());
        KeyOrder order = new KeyOrder(run.id(), manifest);
        long bytes = partBytes;
        if (partBytes == PublishOptions.AUTOMATIC) {
            double total = BODY.stream()
                    .mapToDouble(topic -> (double) order.count(topic) * RecordSizes.largest(run, topic))
                    .sum();
            bytes = (long) Math.max(SMALLEST_PART, Math.min(LARGEST_PART, total / FEWEST_LANES));
        }
        List<Section> sections = new ArrayList<>();
        for (Topic<?, ?> topic : KeyOrder.TOPICS) {
            long records = topic.equals(Topic.VALIDATION) ? run.findings().size() : order.count(topic);
            // Nobody reads the head a stage at a time, so it takes as few transactions as it can.
            boolean whole = partBytes == PublishOptions.AUTOMATIC && !BODY.contains(topic);
            sections.add(new Section(topic.name(), records, recordsIn(whole ? LARGEST_PART : bytes, run, topic)));
        }
        manifest.setSections(sections);
        int parts = Part.all(manifest, BODY).size();
        manifest.setLanes(Math.min(parts, Math.max(FEWEST_LANES, Math.min(MOST_LANES, parts / PARTS_PER_LANE))));
        return manifest;
    }

    /** The parts of each lane from 1 on. They are consecutive, so a lone publisher writes the log in key order. */
    static List<List<Part>> lanes(RunValue manifest) {
        List<Part> parts = Part.all(manifest, BODY);
        long lanes = manifest.getLanes();
        return LongStream.range(0, lanes)
                .mapToObj(lane ->
                        parts.subList((int) (lane * parts.size() / lanes), (int) ((lane + 1) * parts.size() / lanes)))
                .toList();
    }

    /** How many records make about this many bytes, in whole trajectories where the topic has them. */
    static int recordsIn(long bytes, RunDescription run, Topic<?, ?> topic) {
        boolean trajectories = topic.equals(Topic.FORWARD) || topic.equals(Topic.INVERTED);
        int unit = trajectories ? run.stages().size() : 1;
        return (int) Math.max(1, bytes / RecordSizes.largest(run, topic) / unit) * unit;
    }

    static String transactionalId(ClusterSettings connection, String run, int lane) {
        return connection.prefix() + ".publish." + run + "." + lane;
    }
}
