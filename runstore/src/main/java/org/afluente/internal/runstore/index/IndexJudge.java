package org.afluente.internal.runstore.index;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.afluente.avro.OffsetRange;
import org.afluente.avro.PartValue;
import org.afluente.avro.RunValue;
import org.afluente.internal.runstore.Holdings;
import org.afluente.internal.runstore.log.RetainedOffsets;
import org.afluente.internal.runstore.section.Part;
import org.afluente.internal.schemas.kafka.Topic;

/** Gives the verdicts of docs/stored-runs.md, reading no record. The offsets must be newer than the index. */
public final class IndexJudge {
    private final PartIndex index;
    private final RetainedOffsets retained;
    private final Map<Topic<?, ?>, Coverage> coverages = new HashMap<>();

    public IndexJudge(PartIndex index, RetainedOffsets retained) {
        this.index = index;
        this.retained = retained;
    }

    public PartVerdict verdict(String run, RunValue manifest, Part part) {
        PartVerdict own = byOwnEntry(run, manifest, part);
        return own == PartVerdict.TRUSTED && (isDisplaced(run, part) || mayHaveTombstones(run, part))
                ? PartVerdict.DOUBTFUL
                : own;
    }

    /** Leaves out what other entries show. That is enough for a caller who checks the keys that it reads. */
    public PartVerdict byOwnEntry(String run, RunValue manifest, Part part) {
        PartValue location = index.location(run, part).orElse(null);
        if (location == null) {
            return Holdings.isDeclaredComplete(manifest) ? PartVerdict.DOUBTFUL : PartVerdict.UNPUBLISHED;
        }
        if (!retained.has(part.topic())) {
            return PartVerdict.EXPIRED;
        }
        long records =
                location.getRanges().stream().mapToLong(OffsetRange::getRecords).sum();
        if (!retained.reaches(part.topic(), location) || records != part.size()) {
            return PartVerdict.DOUBTFUL;
        }
        return retained.hasCut(part.topic(), location) ? PartVerdict.EXPIRED : PartVerdict.TRUSTED;
    }

    /** Whether a later entry has taken the offsets of this part's. */
    public boolean isDisplaced(String run, Part part) {
        return coverage(part.topic()).displaced.contains(PartIndex.keyOf(run, part));
    }

    /** Where records may lie that the index knows nothing of. */
    public List<OffsetRange> gaps(Topic<?, ?> topic) {
        return coverage(topic).gaps;
    }

    private boolean mayHaveTombstones(String run, Part part) {
        return part.topic().kind() == Topic.Kind.COMPACTED
                && index.location(run, part).orElseThrow().getRanges().stream()
                        .anyMatch(coverage(part.topic())::hasGapAfter);
    }

    private Coverage coverage(Topic<?, ?> topic) {
        return coverages.computeIfAbsent(topic, unused -> new Coverage(topic, index, retained));
    }
}
