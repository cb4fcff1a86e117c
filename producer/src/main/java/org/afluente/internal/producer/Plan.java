package org.afluente.internal.producer;

import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.afluente.avro.RunValue;
import org.afluente.internal.model.run.RunDescription;
import org.afluente.internal.runstore.section.Part;
import org.afluente.internal.runstore.section.Section;
import org.afluente.internal.runstore.section.SectionKind;
import org.afluente.internal.runstore.section.SectionKind.Role;
import org.afluente.internal.runstore.section.Sections;
import org.afluente.internal.schemas.kafka.ClusterSettings;
import org.afluente.internal.schemas.mapping.Manifests;

/**
 * Cuts a run into parts, and its parts into lanes. A lane has one transactional id, so Kafka lets only one publisher
 * write it at a time, whatever their shard counts. The manifest stores the cut, so that every later publisher keeps it.
 */
final class Plan {
    /** The lane of the manifest and of what every shard needs first. */
    static final int HEAD_LANE = 0;

    /** The lane in which a deletion announces its cuts. No publisher takes it. */
    static final int CUT_LANE = -1;

    private static final long SMALLEST_PART = 1 << 20;
    private static final long LARGEST_PART = 16 << 20;

    // Each lane starts a producer, which is slow; but no more shards can work than there are lanes.
    private static final int FEWEST_LANES = 8;
    private static final int MOST_LANES = 1024;
    private static final int PARTS_PER_LANE = 16;

    private Plan() {}

    static RunValue manifest(RunDescription run, int partBytes) {
        RunValue manifest = Manifests.toAvro(run, System.currentTimeMillis());
        Sections sections = Sections.of(run.id(), manifest);
        long bytes = partBytes;
        if (partBytes == PublishOptions.AUTOMATIC) {
            double total = sections.all().stream()
                    .filter(section -> section.kind.role == Role.BODY)
                    .mapToDouble(section -> (double) section.count() * section.largestBytes(run))
                    .sum();
            bytes = (long) Math.max(SMALLEST_PART, Math.min(LARGEST_PART, total / FEWEST_LANES));
        }
        List<org.afluente.avro.Section> listed = new ArrayList<>();
        for (Section<?> section : sections.all()) {
            long records =
                    section.kind == SectionKind.VALIDATION ? run.findings().size() : section.count();
            // Only the body is read piecemeal, so the rest takes as few transactions as it can.
            boolean whole = partBytes == PublishOptions.AUTOMATIC && section.kind.role != Role.BODY;
            int perPart = section.recordsIn(whole ? LARGEST_PART : bytes, run);
            listed.add(new org.afluente.avro.Section(section.kind.topic.name(), records, perPart));
        }
        manifest.setSections(listed);
        int parts = sections.parts(Role.BODY).size();
        manifest.setLanes(Math.min(parts, Math.max(FEWEST_LANES, Math.min(MOST_LANES, parts / PARTS_PER_LANE))));
        return manifest;
    }

    /** A shard's lanes, from 1 on. A lane's parts are consecutive, so a lone publisher writes the log in key order. */
    static NavigableMap<Integer, List<Part>> lanesOfShard(Sections sections, int lanes, PublishOptions options) {
        List<Part> parts = sections.parts(Role.BODY);
        NavigableMap<Integer, List<Part>> own = new TreeMap<>();
        for (long lane = options.shard(); lane <= lanes; lane += options.shards()) {
            own.put((int) lane, parts.subList((int) ((lane - 1) * parts.size() / lanes), (int)
                    (lane * parts.size() / lanes)));
        }
        return own;
    }

    static String transactionalId(ClusterSettings settings, String run, int lane) {
        return settings.prefix() + ".publish." + run + "." + lane;
    }
}
