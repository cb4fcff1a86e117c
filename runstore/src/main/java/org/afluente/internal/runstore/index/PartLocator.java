package org.afluente.internal.runstore.index;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.afluente.avro.PartValue;
import org.afluente.avro.RunValue;
import org.afluente.internal.runstore.ClusterClients;
import org.afluente.internal.runstore.Holdings;
import org.afluente.internal.runstore.RetainedOffsets;
import org.afluente.internal.runstore.RunCatalog;
import org.afluente.internal.runstore.section.Part;
import org.afluente.internal.runstore.section.Sections;

/** Says where a run's published parts lie: by the index while it fits the log, and otherwise by a search. For one thread. */
public final class PartLocator {
    private final ClusterClients clients;
    private final RunCatalog catalog;
    private final String run;
    private final Supplier<RunValue> manifest;
    private final Sections sections;
    private final Searches searches;
    private final Map<Part, PartValue> located = new HashMap<>();
    private RetainedOffsets retained;

    /** Entries from this offset on are newer than {@link #retained}, so their ranges lie beyond its ends. */
    private long newerEntries;

    public PartLocator(
            ClusterClients clients, RunCatalog catalog, String run, Supplier<RunValue> manifest, Sections sections) {
        this.clients = clients;
        this.catalog = catalog;
        this.run = run;
        this.manifest = manifest;
        this.sections = sections;
        searches = new Searches(clients, Map.of(run, sections));
        newerEntries = catalog.index().end();
        retained = new RetainedOffsets(clients);
    }

    public Holdings holdings() {
        return new Inventory(clients, catalog.index()).of(run, manifest.get(), sections, searches);
    }

    /** Where what is left of the part should be. The caller checks the keys. */
    public PartValue locate(Part part) {
        return located.computeIfAbsent(
                part, unused -> trusted(part).or(() -> searches.earlier(part)).orElseGet(() -> afterRenewal(part)));
    }

    /** For a part that was not all where it was located. A publisher may have restored it since. */
    public PartValue locateAgain(Part part) {
        PartValue location = afterRenewal(part);
        located.put(part, location);
        return location;
    }

    /** For a part that was not all at {@code tried} either. Fails if the registry is why records seem to be missing. */
    public PartValue search(Part part, PartValue tried) {
        if (verdict(part) == PartVerdict.EXPIRED) {
            return tried;
        }
        if (searches.earlier(part).filter(tried::equals).isPresent()) {
            searches.forget(part.topic());
        }
        KeySearch<?> search = searches.of(part.topic(), retained, () -> {});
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
        retained = new RetainedOffsets(clients);
        if (verdict(part) == PartVerdict.DOUBTFUL) {
            return searches.of(part.topic(), retained, () -> {}).of(part).location();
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
