package org.afluente.internal.producer;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.afluente.avro.RunValue;
import org.afluente.internal.model.FailureException;
import org.afluente.internal.runstore.ClusterClients;
import org.afluente.internal.runstore.RetainedOffsets;
import org.afluente.internal.runstore.RunCatalog;
import org.afluente.internal.runstore.index.FoundPart;
import org.afluente.internal.runstore.index.KeySearch;
import org.afluente.internal.runstore.index.PartIndex;
import org.afluente.internal.runstore.index.Searches;
import org.afluente.internal.runstore.section.Part;
import org.afluente.internal.runstore.section.SectionKind.Role;
import org.afluente.internal.runstore.section.Sections;
import org.afluente.internal.schemas.kafka.Topic;
import org.afluente.internal.schemas.mapping.Manifests;
import org.afluente.internal.schemas.registry.RegistryRetry;

/** What Kafka holds of the run that is being published, as far as the catalog has read. For one thread. */
final class RunState {
    final String id;
    private final ClusterClients clients;
    private final RunCatalog catalog;
    private final OpenTransactions transactions;
    private final PublishOptions options;
    private RunValue manifest;
    private Sections sections;
    private Searches searches;
    private Survey survey;
    private boolean adopted;
    private boolean secured;

    /** Reads, and writes nothing. {@code planned} stands until a stored manifest is adopted. */
    RunState(ClusterClients clients, String id, RunValue planned, RunCatalog catalog, PublishOptions options) {
        this.clients = clients;
        this.id = id;
        this.catalog = catalog;
        this.options = options;
        transactions = new OpenTransactions(clients, id);
        manifest = planned;
        sections = Sections.of(id, planned);
        searches = new Searches(clients, Map.of(id, sections));
        // Not retried, so that a missing registry is reported in seconds.
        catalog.refresh(transactions::abortStale);
        catalog.requireReadable(id);
        catalog.manifest(id).ifPresent(this::adopt);
        secured = isDeclaredComplete();
        survey = new Survey(clients, this, ownParts()::contains);
    }

    private Set<Part> ownParts() {
        Set<Part> own = new HashSet<>(sections.parts(Role.HEAD, Role.DERIVED));
        Plan.lanesOfShard(sections, manifest.getLanes(), options).values().forEach(own::addAll);
        return own;
    }

    /**
     * Makes the records that an earlier deletion left safe to use, which none is before the manifest is stored. From then
     * on no cut of them is announced, so what the {@link Cuts} that were announced leave is there to stay.
     */
    void secureLeftovers() {
        if (!secured && index().wasDeleted(id)) {
            refresh();
            Cuts.settle(clients, index());
            survey = RegistryRetry.FOR_30_SECONDS.call(() -> new Survey(clients, this, ownParts()::contains));
        }
        secured = true;
    }

    /** Brings the state up to date, aborting a killed publisher's transaction if that blocks the read. */
    void refresh() {
        update(() -> catalog.refresh(transactions::abortStale));
    }

    /** Reads what arrives within one short poll. */
    void poll() {
        update(catalog::poll);
    }

    /** Adopts the stored manifest afterwards: the first publisher's parts bind the rest. */
    private void update(Runnable read) {
        RegistryRetry.FOR_30_SECONDS.run(read);
        Optional<RunValue> stored = catalog.manifest(id);
        if (adopted
                && stored.filter(now -> now.getStartedAtMs() == manifest.getStartedAtMs())
                        .isEmpty()) {
            throw new FailureException(
                    "Run " + id + " was deleted while it was being published. Publish it again if it is wanted.");
        }
        stored.ifPresent(this::adopt);
    }

    void adopt(RunValue stored) {
        if (!Manifests.requireKnownFormat(id, stored).getSections().equals(manifest.getSections())) {
            sections = Sections.of(id, stored);
            searches = new Searches(clients, Map.of(id, sections));
        }
        manifest = stored;
        adopted = true;
    }

    RunValue manifest() {
        return manifest;
    }

    Sections sections() {
        return sections;
    }

    PartIndex index() {
        return catalog.index();
    }

    boolean isStored() {
        return adopted;
    }

    boolean isDeclaredComplete() {
        return isStored() && manifest.getStatus().equals(Manifests.COMPLETE);
    }

    /** Whether the index and the log disagreed on this run when the publisher began. */
    boolean needsRepair() {
        return survey.disagrees;
    }

    /** Whether nothing is left for the topology to do. */
    boolean wasInverted() {
        return indexShowsInversion() || survey.foundInverted;
    }

    boolean indexShowsInversion() {
        return isDeclaredComplete() || index().showsInversion(id, sections);
    }

    boolean isCommitted(Part part) {
        return index().entry(id, part).isPresent();
    }

    /** Whether the part is in the index, and its records are where the index says. */
    boolean isHeld(Part part) {
        return index().entry(id, part)
                .filter(entry ->
                        entry.offset() >= survey.newerEntries || survey.confirmed.contains(part) || isNeverSent(part))
                .isPresent();
    }

    /**
     * Observations may expire once inverted, since the inverted vectors repeat them. Nor does a repair send any: a
     * topology that had forgotten their trajectories would invert them a second time.
     */
    boolean isNeverSent(Part part) {
        return part.topic().equals(Topic.OBSERVATIONS) && (wasInverted() || needsRepair());
    }

    /** What the log has of these parts, if the run {@link #needsRepair}. Call it with their lane taken and no transaction open. */
    Map<Part, FoundPart> survivors(List<Part> parts) {
        Map<Part, FoundPart> found = new HashMap<>();
        if (needsRepair()) {
            RetainedOffsets retained = new RetainedOffsets(clients);
            for (Part part : parts) {
                if (!isHeld(part)) {
                    found.put(
                            part,
                            RegistryRetry.FOR_30_SECONDS.call(
                                    () -> search(part.topic(), retained).of(part)));
                }
            }
        }
        return found;
    }

    KeySearch<?> search(Topic<?, ?> topic, RetainedOffsets retained) {
        return searches.of(topic, retained, transactions::abortStale);
    }

    List<Part> pending(List<Part> parts) {
        return parts.stream().filter(part -> !isHeld(part)).toList();
    }

    List<Part> pending(Role role) {
        return pending(sections.parts(role));
    }
}
