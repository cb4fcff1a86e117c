package org.afluente.internal.runstore.section;

import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import org.afluente.avro.RunValue;
import org.afluente.internal.schemas.kafka.Topic;

/** The topics on which a run has records, in the order of its manifest's sections. */
@SuppressWarnings("ImmutableEnumChecker") // Topics and constructors have no state that changes.
public enum SectionKind {
    VALIDATION(Topic.VALIDATION, Role.HEAD, ValidationSection::new),
    MODELS(Topic.MODELS, Role.HEAD, ListedSection.Equations::new),
    CORRELATIONS(Topic.CORRELATIONS, Role.HEAD, ListedSection.Correlations::new),
    OBSERVATIONS(Topic.OBSERVATIONS, Role.HEAD, ObservedSection.Observations::new),
    INVERTED(Topic.INVERTED, Role.DERIVED, ObservedSection.Inverted::new),
    OPENINGS(Topic.OPENINGS, Role.BODY, TreeSection.Openings::new),
    FORWARD(Topic.FORWARD, Role.BODY, ForwardSection::new),
    BACKWARD(Topic.BACKWARD, Role.BODY, BackwardSection::new),
    NODES(Topic.NODES, Role.BODY, TreeSection.Nodes::new);

    /** The head is published first, the topology writes what is derived from it, and the shards share the body. */
    public enum Role {
        HEAD,
        DERIVED,
        BODY
    }

    public static final List<Topic<?, ?>> TOPICS =
            Arrays.stream(values()).<Topic<?, ?>>map(kind -> kind.topic).toList();

    public final Topic<?, ?> topic;
    public final Role role;
    final BiFunction<String, RunValue, Section<?>> constructor;

    SectionKind(Topic<?, ?> topic, Role role, BiFunction<String, RunValue, Section<?>> constructor) {
        this.topic = topic;
        this.role = role;
        this.constructor = constructor;
    }

    /** Whether only publishers write to the topic, so that every record on it should be in a part. */
    public static boolean hasOnlyParts(Topic<?, ?> topic) {
        return !List.<Topic<?, ?>>of(Topic.VALIDATION, Topic.OBSERVATIONS, Topic.INVERTED, Topic.REJECTED)
                .contains(topic);
    }
}
