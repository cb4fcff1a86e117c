package org.afluente.internal.runstore.section;

import java.util.Arrays;
import java.util.List;
import org.afluente.avro.RunValue;
import org.afluente.internal.schemas.kafka.Topic;
import org.apache.avro.specific.SpecificRecord;

/** One run's sections, in the order of {@link SectionKind}. */
public record Sections(List<Section<?>> all) {
    public static Sections of(String run, RunValue manifest) {
        return new Sections(Arrays.stream(SectionKind.values())
                .<Section<?>>map(kind -> kind.constructor.apply(run, manifest))
                .toList());
    }

    @SuppressWarnings("unchecked") // A section numbers the keys of its own topic.
    public <K extends SpecificRecord> Section<K> on(Topic<K, ?> topic) {
        return (Section<K>) all.stream()
                .filter(section -> section.kind.topic.equals(topic))
                .findFirst()
                .orElseThrow();
    }

    public List<Part> parts(SectionKind.Role... roles) {
        return all.stream()
                .filter(section -> List.of(roles).contains(section.kind.role))
                .flatMap(section -> section.parts().stream())
                .toList();
    }

    public ForwardSection forward() {
        return (ForwardSection) on(Topic.FORWARD);
    }

    public TreeSection<?> tree(Topic<?, ?> openingsOrNodes) {
        return (TreeSection<?>) on(openingsOrNodes);
    }
}
