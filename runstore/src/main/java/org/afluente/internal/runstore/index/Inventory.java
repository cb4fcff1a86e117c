package org.afluente.internal.runstore.index;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import org.afluente.avro.OffsetRange;
import org.afluente.avro.PartValue;
import org.afluente.avro.RunValue;
import org.afluente.internal.runstore.Holdings;
import org.afluente.internal.runstore.log.Logs;
import org.afluente.internal.runstore.log.RetainedOffsets;
import org.afluente.internal.runstore.section.Part;
import org.afluente.internal.runstore.section.Section;
import org.afluente.internal.runstore.section.SectionKind;
import org.afluente.internal.runstore.section.Sections;
import org.afluente.internal.schemas.kafka.Topic;

/** Works out how much of each run Kafka holds now. It reads records only on topics where the index is in doubt. */
public final class Inventory {
    private final Logs logs;
    private final PartIndex index;
    public final RetainedOffsets retained;
    private final IndexJudge judge;

    /** The index must be up to date. */
    public Inventory(Logs logs, PartIndex index) {
        this.logs = logs;
        this.index = index;
        retained = logs.retained(SectionKind.TOPICS);
        judge = new IndexJudge(index, retained);
    }

    /** In the order of {@code manifests}. One reading of a topic serves all the runs that are in doubt. */
    public List<Holdings> of(Map<String, RunValue> manifests) {
        Map<String, Sections> all = new HashMap<>();
        Map<String, Sections> doubtful = new HashMap<>();
        manifests.forEach((run, manifest) -> {
            Sections sections = Sections.of(run, manifest);
            all.put(run, sections);
            if (sections.all().stream()
                    .anyMatch(section -> isInDoubt(section, part -> judge.verdict(run, manifest, part)))) {
                doubtful.put(run, sections);
            }
        });
        Searches searches = new Searches(logs, doubtful, () -> {});
        return manifests.entrySet().stream()
                .map(run -> of(run.getKey(), run.getValue(), Objects.requireNonNull(all.get(run.getKey())), searches))
                .toList();
    }

    /** Reads no record, and so is empty where the index does not tell. It does not look for tombstones. */
    public Optional<Holdings> byIndex(String run, RunValue manifest) {
        Sections sections = Sections.of(run, manifest);
        Function<Part, PartVerdict> verdicts =
                part -> Holdings.isDeclaredComplete(manifest) && judge.isDisplaced(run, part)
                        ? PartVerdict.DOUBTFUL
                        : judge.byOwnEntry(run, manifest, part);
        return sections.all().stream().anyMatch(section -> isInDoubt(section, verdicts))
                ? Optional.empty()
                : Optional.of(count(run, manifest, sections, verdicts, new Searches(logs, Map.of(), () -> {})));
    }

    /** {@code searches} must be for these very sections. */
    public Holdings of(String run, RunValue manifest, Sections sections, Searches searches) {
        return count(run, manifest, sections, part -> judge.verdict(run, manifest, part), searches);
    }

    private Holdings count(
            String run, RunValue manifest, Sections sections, Function<Part, PartVerdict> verdicts, Searches searches) {
        long records = 0;
        long unpublished = 0;
        Set<String> expiredFrom = new TreeSet<>();
        for (Section<?> section : sections.all()) {
            Topic<?, ?> topic = section.kind.topic;
            KeySearch<?> search = isInDoubt(section, verdicts) ? searches.of(topic, retained) : null;
            for (Part part : section.parts()) {
                PartVerdict verdict = verdicts.apply(part);
                boolean lost = search == null
                        ? verdict == PartVerdict.EXPIRED
                        : !search.of(part).isWhole();
                records += part.size();
                if (verdict == PartVerdict.UNPUBLISHED) {
                    unpublished += part.size();
                } else if (lost && !mayExpire(section)) {
                    if (search != null) {
                        search.requireReadable(run);
                    }
                    expiredFrom.add(logs.name(topic));
                }
            }
        }
        return new Holdings(
                run, Holdings.isDeclaredComplete(manifest), records, records - unpublished, List.copyOf(expiredFrom));
    }

    /**
     * By topic, where a run's records lie, for the entries that outlive its deletion. An entry on the inverted topic tells
     * later publishers that the topology has nothing left to do, so a run that was never inverted has none.
     */
    public Map<Topic<?, ?>, List<OffsetRange>> leftovers(String run, RunValue manifest, Runnable whileBlocked) {
        Sections sections = Sections.of(run, manifest);
        Searches searches = new Searches(logs, Map.of(run, sections), whileBlocked);
        Map<Topic<?, ?>, List<OffsetRange>> leftovers = new LinkedHashMap<>();
        for (Section<?> section : sections.all()) {
            Topic<?, ?> topic = section.kind.topic;
            List<OffsetRange> ranges = new ArrayList<>();
            boolean trusted = section.parts().stream()
                    .allMatch(part -> judge.verdict(run, manifest, part) == PartVerdict.TRUSTED);
            KeySearch<?> search = trusted ? null : searches.of(topic, retained);
            for (Part part : section.parts()) {
                PartValue location = search == null
                        ? index.location(run, part).orElseThrow()
                        : search.of(part).location();
                ranges.addAll(location.getRanges());
            }
            index.leftovers(run, topic)
                    .filter(earlier -> topic.kind() == Topic.Kind.COMPACTED && retained.reaches(topic, earlier))
                    .ifPresent(earlier -> ranges.addAll(earlier.getRanges()));
            leftovers.put(topic, ranges);
        }
        if (!Holdings.isDeclaredComplete(manifest) && !index.showsInversion(run, sections)) {
            leftovers.remove(Topic.INVERTED);
        }
        return leftovers;
    }

    private static boolean isInDoubt(Section<?> section, Function<Part, PartVerdict> verdicts) {
        return !mayExpire(section)
                && section.parts().stream().anyMatch(part -> verdicts.apply(part) == PartVerdict.DOUBTFUL);
    }

    /** The inverted vectors repeat the observations' values. */
    private static boolean mayExpire(Section<?> section) {
        return section.kind == SectionKind.OBSERVATIONS;
    }
}
