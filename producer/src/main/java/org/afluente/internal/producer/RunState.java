package org.afluente.internal.producer;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.afluente.avro.RunValue;
import org.afluente.internal.model.FailureException;
import org.afluente.internal.runstore.Holdings;
import org.afluente.internal.runstore.RunCatalog;
import org.afluente.internal.runstore.index.FoundPart;
import org.afluente.internal.runstore.index.KeySearch;
import org.afluente.internal.runstore.index.PartIndex;
import org.afluente.internal.runstore.index.Searches;
import org.afluente.internal.runstore.log.Logs;
import org.afluente.internal.runstore.log.RetainedOffsets;
import org.afluente.internal.runstore.section.Part;
import org.afluente.internal.runstore.section.SectionKind;
import org.afluente.internal.runstore.section.SectionKind.Role;
import org.afluente.internal.runstore.section.Sections;
import org.afluente.internal.schemas.kafka.Topic;
import org.afluente.internal.schemas.mapping.Manifests;
import org.afluente.internal.schemas.registry.RegistryRetry;

/** What Kafka holds of the run that is being published, as far as the catalog has read. For one thread. */
final class RunState {
    final String id;
    private final Logs logs;
    private final RunCatalog catalog;
    private final Runnable whileBlocked;
    private final PublishOptions options;
    private RunValue manifest;
    private Sections sections;
    private Searches searches;
    private Survey survey;
    private boolean adopted;
    private boolean secured;

    /**
     * Reads, and writes nothing.
     *
     * @param planned stands until a stored manifest is adopted
     * @param whileBlocked runs every second that an open transaction holds up a read
     */
    RunState(
            Logs logs, String id, RunValue planned, RunCatalog catalog, PublishOptions options, Runnable whileBlocked) {
        this.logs = logs;
        this.id = id;
        this.catalog = catalog;
        this.options = options;
        this.whileBlocked = whileBlocked;
        manifest = planned;
        sections = Sections.of(id, planned);
        searches = new Searches(logs, Map.of(id, sections), whileBlocked);
        // Not retried, so that a missing registry is reported in seconds.
        catalog.refresh(whileBlocked);
        catalog.requireReadable(id);
        catalog.manifest(id).ifPresent(this::adopt);
        secured = isDeclaredComplete();
        survey = new Survey(logs, this, ownParts()::contains);
    }

    private Set<Part> ownParts() {
        Set<Part> own = new HashSet<>(sections.parts(Role.HEAD, Role.DERIVED));
        Plan.lanesOfShard(sections, manifest.getLanes(), options).values().forEach(own::addAll);
        return own;
    }

    /**
     * Makes the records that an earlier deletion left safe to use, which none is before the manifest is stored. From then
     * on no cut of them is announced, so what the {@link Cuts} that were announced leave is there to stay, and is surveyed anew.
     */
    void secureLeftovers(Runnable settleCuts) {
        if (!secured && index().wasDeleted(id)) {
            refresh();
            settleCuts.run();
            survey = RegistryRetry.FOR_30_SECONDS.call(() -> new Survey(logs, this, ownParts()::contains));
        }
        secured = true;
    }

    void refresh() {
        update(() -> catalog.refresh(whileBlocked));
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
            searches = new Searches(logs, Map.of(id, sections), whileBlocked);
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
        return isStored() && Holdings.isDeclaredComplete(manifest);
    }

    Remaining remaining() {
        return survey.remaining;
    }

    /** Whether nothing is left to write of the part, not even its entry. */
    boolean isHeld(Part part) {
        return survey.holds(part)
                || (isNeverSent(part) && index().entry(id, part).isPresent());
    }

    boolean isNeverSent(Part part) {
        return part.topic().equals(Topic.OBSERVATIONS) && !remaining().sendsObservations();
    }

    /** What the log has of these parts, in a repair. Call it with their lane taken and no transaction open. */
    Map<Part, FoundPart> survivors(List<Part> parts) {
        Map<Part, FoundPart> found = new HashMap<>();
        if (remaining().searches()) {
            RetainedOffsets retained = logs.retained(SectionKind.TOPICS);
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
        return searches.of(topic, retained);
    }

    List<Part> pending(List<Part> parts) {
        return parts.stream().filter(part -> !isHeld(part)).toList();
    }

    List<Part> pending(Role role) {
        return pending(sections.parts(role));
    }
}
