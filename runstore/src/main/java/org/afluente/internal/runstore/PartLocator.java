package org.afluente.internal.runstore;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.afluente.avro.PartValue;
import org.afluente.avro.RunValue;
import org.afluente.internal.runstore.index.IndexJudge;
import org.afluente.internal.runstore.index.Inventory;
import org.afluente.internal.runstore.index.KeySearch;
import org.afluente.internal.runstore.index.PartIndex;
import org.afluente.internal.runstore.index.PartVerdict;
import org.afluente.internal.runstore.index.Searches;
import org.afluente.internal.runstore.log.Logs;
import org.afluente.internal.runstore.log.RetainedOffsets;
import org.afluente.internal.runstore.section.Part;
import org.afluente.internal.runstore.section.SectionKind;
import org.afluente.internal.runstore.section.Sections;

/** Says where a run's published parts lie: by the index while it fits the log, and otherwise by a search. For one thread. */
final class PartLocator {
    private final Logs logs;
    private final RunCatalog catalog;
    private final String run;
    private final Supplier<RunValue> manifest;
    private final Sections sections;
    private final Searches searches;
    private final Map<Part, PartValue> located = new HashMap<>();
    private RetainedOffsets retained;

    /** Entries from this offset on are newer than {@link #retained}, so their ranges lie beyond its ends. */
    private long newerEntries;

    PartLocator(Logs logs, RunCatalog catalog, String run, Supplier<RunValue> manifest, Sections sections) {
        this.logs = logs;
        this.catalog = catalog;
        this.run = run;
        this.manifest = manifest;
        this.sections = sections;
        searches = new Searches(logs, Map.of(run, sections), () -> {});
        newerEntries = catalog.index().end();
        retained = logs.retained(SectionKind.TOPICS);
    }

    Holdings holdings() {
        return new Inventory(logs, catalog.index()).of(run, manifest.get(), sections, searches);
    }

    /** Where what is left of the part should be. The caller checks the keys. */
    PartValue locate(Part part) {
        return located.computeIfAbsent(
                part, unused -> trusted(part).or(() -> searches.earlier(part)).orElseGet(() -> afterRenewal(part)));
    }

    /** For a part that was not all where it was located. A publisher may have restored it since. */
    PartValue locateAgain(Part part) {
        PartValue location = afterRenewal(part);
        located.put(part, location);
        return location;
    }

    /** For a part that was not all at {@code tried} either. Fails if the registry is why records seem to be missing. */
    PartValue search(Part part, PartValue tried) {
        if (verdict(part) == PartVerdict.EXPIRED) {
            return tried;
        }
        if (searches.earlier(part).filter(tried::equals).isPresent()) {
            searches.forget(part.topic());
        }
        KeySearch<?> search = searches.of(part.topic(), retained);
        if (!search.of(part).isWhole()) {
            search.requireReadable(run);
        }
        PartValue location = search.of(part).location();
        located.put(part, location);
        return location;
    }

    private Optional<PartValue> trusted(Part part) {
        return catalog.index()
                .entry(run, part)
                .filter(entry -> entry.offset() >= newerEntries
                        ? retained.sameTopic(part.topic(), entry.location())
                        : verdict(part) == PartVerdict.TRUSTED)
                .map(PartIndex.Entry::location);
    }

    private PartValue afterRenewal(Part part) {
        catalog.refresh();
        newerEntries = catalog.index().end();
        retained = logs.retained(SectionKind.TOPICS);
        if (verdict(part) == PartVerdict.DOUBTFUL) {
            return searches.of(part.topic(), retained).of(part).location();
        }
        return catalog.index()
                .location(run, part)
                .filter(location -> retained.sameTopic(part.topic(), location))
                .orElseGet(() -> retained.nowhere(part.topic()));
    }

    private PartVerdict verdict(Part part) {
        return new IndexJudge(catalog.index(), retained).byOwnEntry(run, manifest.get(), part);
    }
}
