package org.afluente.internal.casefile.export;

import static org.afluente.internal.casefile.export.Column.int32;
import static org.afluente.internal.casefile.export.Column.int64;
import static org.afluente.internal.casefile.export.Column.labelled;
import static org.afluente.internal.casefile.export.Column.real;
import static org.afluente.internal.casefile.export.Column.uint32;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.afluente.internal.model.EntityClass;
import org.afluente.internal.model.Labelled;
import org.afluente.internal.model.input.Scheme;
import org.afluente.internal.model.run.Phase;
import org.afluente.internal.model.run.RunDescription;

/** What an export can write. Names, columns and types are a contract with its readers. */
public enum ExportTable implements Labelled {
    NOISE_OPENINGS,
    OPENING_PROBABILITIES,
    INFLOW_SEASONAL_STATS,
    INFLOW_AR_COEFFICIENTS,
    INFLOW_ANNUAL_COMPONENT,
    CORRELATION,
    FORWARD_NOISE,
    INFLOWS,
    LOADS,
    NCS,
    INVERTED_NOISE,
    TREE_NODES,
    TREE_NODE_VALUES,
    BACKWARD_SAMPLES;

    String fileName(ExportFormat format) {
        return label() + "." + (this == CORRELATION ? "json" : format.label());
    }

    /** What the run lacks for this table, if anything. */
    Optional<String> lack(RunDescription run) {
        boolean values = run.options().values();
        return switch (this) {
            case INFLOWS -> unless(values, "--values");
            case LOADS ->
                unless(values, "--values")
                        .or(() -> unless(!run.entities(EntityClass.LOAD).isEmpty(), "a bus"));
            case NCS ->
                unless(values, "--values")
                        .or(() -> unless(!run.entities(EntityClass.NCS).isEmpty(), "a non-controllable source"));
            case TREE_NODES, TREE_NODE_VALUES -> unless(run.options().completeTree(), "--complete-tree");
            case BACKWARD_SAMPLES -> unless(run.options().backwardSamples() > 0, "--backward-samples");
            default -> Optional.empty();
        };
    }

    /** None for {@link #CORRELATION}, which is JSON. */
    List<Column> columns() {
        return switch (this) {
            case NOISE_OPENINGS ->
                List.of(int32("stage_id"), uint32("opening_index"), uint32("entity_index"), real("value"));
            case OPENING_PROBABILITIES -> List.of(int32("stage_id"), uint32("opening_index"), real("probability"));
            case INFLOW_SEASONAL_STATS ->
                List.of(int32("hydro_id"), int32("stage_id"), real("mean_m3s"), real("std_m3s"));
            case INFLOW_AR_COEFFICIENTS ->
                List.of(
                        int32("hydro_id"),
                        int32("stage_id"),
                        int32("lag"),
                        real("coefficient"),
                        real("residual_std_ratio"));
            case INFLOW_ANNUAL_COMPONENT ->
                List.of(
                        int32("hydro_id"),
                        int32("stage_id"),
                        real("annual_coefficient"),
                        real("annual_mean_m3s"),
                        real("annual_std_m3s"));
            case CORRELATION -> List.of();
            case FORWARD_NOISE -> forward(uint32("entity_index"), real("value"));
            case INFLOWS -> forward(int32("hydro_id"), real("value_m3s"));
            case LOADS -> forward(int32("bus_id"), int32("block_id"), real("value_mw"));
            case NCS -> forward(int32("ncs_id"), int32("block_id"), real("value_mw"));
            case INVERTED_NOISE ->
                List.of(
                        labelled("class", EntityClass.class),
                        labelled("source", Scheme.class),
                        int32("scenario_id"),
                        int32("stage_id"),
                        int32("entity_id"),
                        real("value"),
                        real("noise"));
            case TREE_NODES ->
                List.of(
                        int64("node_id"),
                        int64("parent_id"),
                        int32("stage_id"),
                        uint32("opening_index"),
                        real("probability"));
            case TREE_NODE_VALUES ->
                List.of(
                        int64("node_id"),
                        int32("stage_id"),
                        labelled("class", EntityClass.class),
                        int32("entity_id"),
                        int32("block_id"),
                        real("value"));
            case BACKWARD_SAMPLES ->
                List.of(int32("iteration"), int32("stage_id"), uint32("sample_index"), uint32("opening_index"));
        };
    }

    private static List<Column> forward(Column... rest) {
        return Stream.concat(
                        Stream.of(
                                labelled("phase", Phase.class),
                                int32("iteration"),
                                int32("scenario_id"),
                                int32("stage_id")),
                        Arrays.stream(rest))
                .toList();
    }

    private static Optional<String> unless(boolean present, String need) {
        return present ? Optional.empty() : Optional.of(need);
    }
}
