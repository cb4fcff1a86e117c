package org.afluente.internal.producer;

import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.afluente.avro.PartValue;
import org.afluente.avro.RunValue;
import org.afluente.internal.runstore.RetainedOffsets;
import org.afluente.internal.runstore.RunCatalog;
import org.afluente.internal.runstore.section.Part;
import org.afluente.internal.runstore.section.Section;
import org.afluente.internal.runstore.section.SectionKind.Role;
import org.afluente.internal.runstore.section.Sections;
import org.afluente.internal.schemas.kafka.Topic;
import org.afluente.internal.schemas.mapping.Manifests;
import org.afluente.internal.schemas.registry.RegistryRetry;

/** What Kafka holds of the run that is being published, as far as the catalog has read. For one thread. */
final class RunState {
    final String id;
    private final RunCatalog catalog;
    private final RetainedOffsets retained;
    private RunValue manifest;
    private Sections sections;

    /** {@code planned} stands until a stored manifest is adopted. */
    RunState(String id, RunValue planned, RunCatalog catalog, RetainedOffsets retained) {
        this.id = id;
        this.catalog = catalog;
        this.retained = retained;
        manifest = planned;
        sections = Sections.of(id, planned);
    }

    /** Runs {@code read} on the catalog, then adopts the stored manifest: the first publisher's parts bind the rest. */
    void update(Consumer<RunCatalog> read) {
        RegistryRetry.FOR_30_SECONDS.run(() -> read.accept(catalog));
        catalog.manifest(id).ifPresent(this::adopt);
    }

    void adopt(RunValue stored) {
        if (!Manifests.requireKnownFormat(id, stored).getSections().equals(manifest.getSections())) {
            sections = Sections.of(id, stored);
        }
        manifest = stored;
    }

    RunValue manifest() {
        return manifest;
    }

    Sections sections() {
        return sections;
    }

    boolean isStored() {
        return catalog.manifest(id).isPresent();
    }

    boolean isDeclaredComplete() {
        return isStored() && manifest.getStatus().equals(Manifests.COMPLETE);
    }

    /** Whether nothing is left for the topology to do. The inverted parts are all located in one transaction. */
    boolean wasInverted() {
        Section<?> inverted = sections.on(Topic.INVERTED);
        return inverted.records() == 0 || isCommitted(inverted.partHolding(0));
    }

    boolean isCommitted(Part part) {
        return catalog.location(id, part).isPresent();
    }

    /** Committed and retained. Observations may expire once inverted, since the inverted vectors repeat them. */
    boolean isHeld(Part part) {
        boolean mayExpire = part.topic().equals(Topic.OBSERVATIONS) && wasInverted();
        return catalog.location(id, part)
                .filter(location -> mayExpire || retained.holds(part, location))
                .isPresent();
    }

    /** Where a part lies, if any of its records may be left. */
    Optional<PartValue> remains(Part part) {
        return catalog.location(id, part).filter(location -> retained.holdsSome(part, location));
    }

    List<Part> pending(List<Part> parts) {
        return parts.stream().filter(part -> !isHeld(part)).toList();
    }

    List<Part> pending(Role role) {
        return pending(sections.parts(role));
    }
}
