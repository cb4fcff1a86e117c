package org.afluente.internal.runstore.index;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.afluente.avro.OffsetRange;
import org.afluente.avro.PartKey;
import org.afluente.internal.runstore.log.RetainedOffsets;
import org.afluente.internal.schemas.kafka.Topic;

/** How the entries of all runs share out one topic's offsets: which nobody claims, and which are claimed twice. */
final class Coverage {
    private record Claim(PartIndex.Entry entry, OffsetRange range) {
        long first() {
            return range.getFirstOffset();
        }

        long last() {
            return range.getLastOffset();
        }
    }

    /** The stretches that hold more than commit markers, and that no entry accounts for. */
    final List<OffsetRange> gaps = new ArrayList<>();

    /** The entries whose offsets a later entry has taken. */
    final Set<PartKey> displaced = new HashSet<>();

    Coverage(Topic<?, ?> topic, PartIndex index, RetainedOffsets retained) {
        Map<Integer, List<Claim>> byPartition = new HashMap<>();
        for (PartIndex.Entry entry : index.on(topic, retained)) {
            for (OffsetRange range : entry.location().getRanges()) {
                byPartition
                        .computeIfAbsent(range.getPartition(), unused -> new ArrayList<>())
                        .add(new Claim(entry, range));
            }
        }
        for (OffsetRange log : retained.whole(topic)) {
            List<Claim> claims = byPartition.getOrDefault(log.getPartition(), new ArrayList<>());
            claims.sort(Comparator.comparingLong(Claim::first));
            findGaps(log, claims);
            findDisplaced(claims);
        }
    }

    boolean hasGapAfter(OffsetRange range) {
        return gaps.stream()
                .anyMatch(gap ->
                        gap.getPartition() == range.getPartition() && gap.getLastOffset() > range.getFirstOffset());
    }

    private void findGaps(OffsetRange log, List<Claim> claims) {
        long next = 0;
        int joined = 0;
        for (Claim claim : claims) {
            if (claim.first() > next) {
                addGap(log, next, claim.first() - 1, joined);
                joined = 0;
            }
            next = Math.max(next, claim.last() + 1);
            joined++;
        }
        addGap(log, next, log.getLastOffset(), joined);
    }

    private void addGap(OffsetRange log, long first, long last, int mostMarkers) {
        long from = Math.max(first, log.getFirstOffset());
        long to = Math.min(last, log.getLastOffset());
        if (to - from + 1 > mostMarkers) {
            gaps.add(new OffsetRange(log.getPartition(), from, to, 0));
        }
    }

    // Publishers that work at once overlap too, but their records fit in the offsets that they share.
    private void findDisplaced(List<Claim> claims) {
        List<Claim> open = new ArrayList<>();
        for (Claim claim : claims) {
            if (!claim.entry.isOfPart()) {
                continue;
            }
            open.removeIf(other -> other.last() < claim.first());
            for (Claim other : open) {
                long offsets = Math.max(claim.last(), other.last()) - other.first() + 1;
                if ((long) claim.range.getRecords() + other.range.getRecords() > offsets) {
                    displaced.add((other.entry.offset() < claim.entry.offset() ? other : claim).entry.key());
                }
            }
            open.add(claim);
        }
    }
}
