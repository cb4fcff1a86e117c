package org.afluente.internal.cli.runs;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.afluente.avro.ForwardKey;
import org.afluente.internal.model.InputException;
import org.afluente.internal.model.run.Phase;
import org.afluente.internal.runstore.RunReader;
import org.afluente.internal.runstore.section.ForwardSection;
import org.afluente.internal.runstore.section.Part;
import org.afluente.internal.runstore.section.Section;
import org.afluente.internal.runstore.section.Share;
import org.afluente.internal.schemas.avro.AvroBinary;
import org.afluente.internal.schemas.kafka.Topic;
import org.apache.avro.Schema;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/** Which records to replay. Each condition applies to the topics whose keys have its field. */
record KeyFilter(
        @Nullable NumberSet stages,
        @Nullable Phase phase,
        @Nullable NumberSet iterations,
        @Nullable NumberSet scenarios,
        @Nullable Share share) {
    private static final String STAGE = "stage_position";

    /** Refuses a condition on a field that none of the topics' keys has. */
    void requireApplies(List<Topic<?, ?>> topics) {
        requireField(stages, "--stages", topics, STAGE);
        requireField(phase, "--phase", topics, "phase");
        requireField(iterations, "--iterations", topics, "iteration");
        requireField(scenarios, "--scenarios", topics, "scenario", "scenario_id");
        requireField(share, "--rank", topics, "scenario");
    }

    /** Leaves the share to {@link #numbers}. */
    boolean accepts(SpecificRecord key) {
        Schema.Field phaseField = key.getSchema().getField("phase");
        return (phase == null || phaseField == null || phase.label().equals(key.get(phaseField.pos())))
                && accepts(stages, key, STAGE)
                && accepts(iterations, key, "iteration")
                && accepts(scenarios, key, "scenario")
                && accepts(scenarios, key, "scenario_id");
    }

    /** The numbers of a part's accepted records. */
    long[] numbers(Part part, int stageCount) {
        long firstRow = part.first() / stageCount;
        KeyFilter atAnyStage = new KeyFilter(null, phase, iterations, scenarios, share);
        BitSet rows = new BitSet();
        for (long row = firstRow; row * stageCount < part.end(); row++) {
            SpecificRecord key = part.section().firstKeyOf(row);
            rows.set(
                    (int) (row - firstRow), key == null || (atAnyStage.accepts(key) && isInShare(part.section(), key)));
        }
        return Arrays.stream(part.numbers(stages == null ? RunReader.ALL_STAGES : stages))
                .filter(number -> rows.get((int) (number / stageCount - firstRow)))
                .toArray();
    }

    private boolean isInShare(Section<?> section, SpecificRecord key) {
        return share == null
                || !(section instanceof ForwardSection forward && key instanceof ForwardKey pass)
                || share.holds(pass.getScenario(), forward.scenarios(pass.getIteration()));
    }

    private static boolean accepts(@Nullable NumberSet wanted, SpecificRecord key, String name) {
        Schema.Field field = wanted == null ? null : key.getSchema().getField(name);
        return wanted == null || field == null || wanted.test((Integer) key.get(field.pos()));
    }

    private static void requireField(
            @Nullable Object condition, String flag, List<Topic<?, ?>> topics, String... names) {
        Predicate<Topic<?, ?>> hasField = topic -> Arrays.stream(names)
                .anyMatch(name -> AvroBinary.of(topic.keyType()).schema().getField(name) != null);
        if (condition != null && topics.stream().noneMatch(hasField)) {
            throw new InputException(
                    flag,
                    "the keys of " + namesOf(topics.stream()) + " have no " + names[0],
                    "Leave it out, or replay one of: "
                            + namesOf(Topic.ALL.stream().filter(hasField)) + ".");
        }
    }

    static String namesOf(Stream<Topic<?, ?>> topics) {
        return topics.map(Topic::name).collect(Collectors.joining(", "));
    }
}
