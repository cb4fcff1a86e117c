package org.afluente.internal.producer;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.afluente.avro.OffsetRange;
import org.afluente.avro.PartValue;
import org.afluente.internal.runstore.index.IndexJudge;
import org.afluente.internal.runstore.index.KeySearch;
import org.afluente.internal.runstore.index.PartIndex;
import org.afluente.internal.runstore.index.PartVerdict;
import org.afluente.internal.runstore.log.Logs;
import org.afluente.internal.runstore.log.RetainedOffsets;
import org.afluente.internal.runstore.section.Part;
import org.afluente.internal.runstore.section.Section;
import org.afluente.internal.runstore.section.SectionKind;
import org.afluente.internal.runstore.section.SectionKind.Role;
import org.afluente.internal.schemas.kafka.Topic;

/**
 * Compares the index with the log before a publisher writes anything. It checks the keys of the parts that are in the
 * index, and looks for the others in the stretches that no entry accounts for. For a new run on a healthy cluster there
 * are neither, and it reads nothing.
 */
final class Survey {
    final Remaining remaining;

    /** The parts that are whole and lie where their entries say. */
    private final Set<Part> confirmed = new HashSet<>();
    /** Entries from this offset on were written after the survey began, by a publisher that had made its own. */
    private final long newerEntries;

    private final Logs logs;
    private final RunState state;
    private final PartIndex index;
    private final RetainedOffsets retained;
    private final IndexJudge judge;
    private final Set<Part> strays = new HashSet<>();
    private boolean disagrees;
    private boolean foundInverted;

    /** The keys of the parts that are not this publisher's {@code own} are left to the shards that own them. */
    Survey(Logs logs, RunState state, Predicate<Part> own) {
        this.logs = logs;
        this.state = state;
        index = state.index();
        newerEntries = index.end();
        retained = logs.retained(SectionKind.TOPICS);
        judge = new IndexJudge(index, retained);
        List<Section<?>> sections = state.sections().all().stream()
                .filter(section -> section.kind != SectionKind.OBSERVATIONS || !indexShowsInversion())
                .toList();
        sections.forEach(section -> check(section, own));
        disagrees |= state.isStored()
                ? state.isDeclaredComplete()
                        && !unindexed(state.sections().parts(Role.values())).isEmpty()
                : !index.of(state.id).isEmpty();
        disagrees |= index.wasDeleted(state.id) && !state.isDeclaredComplete();
        if (!disagrees && !strays.isEmpty()) {
            state.refresh(); // Another publisher may have committed them a moment ago.
            disagrees = !unindexed(List.copyOf(strays)).isEmpty();
        }
        if (disagrees) {
            sections.forEach(this::searchUnlessConfirmed);
        }
        remaining = Remaining.of(state.isStored(), !disagrees, vectors());
    }

    /** Whether the part is in the index, and its records are where the index says. */
    boolean holds(Part part) {
        return index.entry(state.id, part)
                .filter(entry -> entry.offset() >= newerEntries || confirmed.contains(part))
                .isPresent();
    }

    private Remaining.Vectors vectors() {
        List<Part> parts = state.sections().parts(Role.DERIVED);
        if (parts.stream().allMatch(this::holds)) {
            return Remaining.Vectors.HELD;
        }
        return indexShowsInversion() || foundInverted ? Remaining.Vectors.ONCE_WHOLE : Remaining.Vectors.AWAITED;
    }

    private boolean indexShowsInversion() {
        return state.isDeclaredComplete() || index.showsInversion(state.id, state.sections());
    }

    private void check(Section<?> section, Predicate<Part> own) {
        Topic<?, ?> topic = section.kind.topic;
        List<Part> unindexed = unindexed(section.parts());
        List<Part> indexed =
                section.parts().stream().filter(part -> entry(part).isPresent()).toList();
        if (indexed.stream().anyMatch(part -> verdict(part) != PartVerdict.TRUSTED)) {
            KeySearch<?> search = state.search(topic, retained);
            indexed.forEach(part -> confirm(part, search));
            noteStrays(unindexed, search);
            return;
        }
        List<OffsetRange> stretches = new ArrayList<>();
        indexed.stream()
                .filter(own)
                .forEach(part -> stretches.addAll(entry(part).orElseThrow().getRanges()));
        if (!unindexed.isEmpty() && SectionKind.hasOnlyParts(topic)) {
            stretches.addAll(judge.gaps(topic));
        }
        KeySearch<?> search = new KeySearch<>(logs, topic, Map.of(state.id, state.sections()), retained);
        search.readOnly(stretches);
        for (Part part : indexed) {
            if (own.test(part)) {
                // What lies behind an open transaction was not read, so only a whole search may call a part damaged.
                boolean seen = search.of(part).confirms(entry(part).orElseThrow());
                confirm(part, seen ? search : state.search(topic, retained));
            } else {
                confirmed.add(part);
            }
        }
        noteStrays(unindexed, search);
    }

    private void confirm(Part part, KeySearch<?> search) {
        boolean fits = judge.byOwnEntry(state.id, state.manifest(), part) == PartVerdict.TRUSTED
                && !judge.isDisplaced(state.id, part);
        if (fits && search.of(part).confirms(entry(part).orElseThrow())) {
            confirmed.add(part);
        } else {
            disagrees = true;
        }
    }

    private void noteStrays(List<Part> unindexed, KeySearch<?> search) {
        disagrees |= search.metUnreadable(state.id);
        unindexed.stream()
                .filter(part -> part.section().kind.role != Role.DERIVED
                        && !search.of(part).isEmpty())
                .forEach(strays::add);
    }

    /** Now, so that a topic or a record that cannot be read stops the publisher before its first write. */
    private void searchUnlessConfirmed(Section<?> section) {
        if (section.kind != SectionKind.OBSERVATIONS && !confirmed.containsAll(section.parts())) {
            KeySearch<?> search = state.search(section.kind.topic, retained);
            search.requireReadable(state.id);
            foundInverted |= section.kind == SectionKind.INVERTED
                    && section.parts().stream().allMatch(part -> search.of(part).isWhole());
        }
    }

    private List<Part> unindexed(List<Part> parts) {
        return parts.stream().filter(part -> entry(part).isEmpty()).toList();
    }

    private Optional<PartValue> entry(Part part) {
        return index.location(state.id, part);
    }

    private PartVerdict verdict(Part part) {
        return judge.verdict(state.id, state.manifest(), part);
    }
}
