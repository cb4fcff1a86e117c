package org.afluente.internal.export;

import static org.afluente.internal.tables.output.Column.int32;
import static org.afluente.internal.tables.output.Column.int64;
import static org.afluente.internal.tables.output.Column.labelled;
import static org.afluente.internal.tables.output.Column.real;
import static org.afluente.internal.tables.output.Column.uint32;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.afluente.internal.model.EntityClass;
import org.afluente.internal.model.Labelled;
import org.afluente.internal.model.input.FactorForm;
import org.afluente.internal.model.input.PolicyGraph;
import org.afluente.internal.model.input.Scheme;
import org.afluente.internal.model.law.NoiseLaw;
import org.afluente.internal.model.run.Phase;
import org.afluente.internal.model.run.RunDescription;
import org.afluente.internal.tables.output.Column;
import org.afluente.internal.tables.output.TableFormat;

/** What an export can write. Names, columns and types are a contract with its readers. */
public enum ExportTable implements Labelled {
    NOISE_OPENINGS(int32("stage_id"), uint32("opening_index"), uint32("entity_index"), real("value")),
    OPENING_PROBABILITIES(int32("stage_id"), uint32("opening_index"), real("probability")),
    INFLOW_SEASONAL_STATS(int32("hydro_id"), int32("stage_id"), real("mean_m3s"), real("std_m3s")),
    INFLOW_AR_COEFFICIENTS(
            int32("hydro_id"), int32("stage_id"), int32("lag"), real("coefficient"), real("residual_std_ratio")),
    INFLOW_ANNUAL_COMPONENT(
            int32("hydro_id"),
            int32("stage_id"),
            real("annual_coefficient"),
            real("annual_mean_m3s"),
            real("annual_std_m3s")),
    /** Written as JSON, so it has no columns. */
    CORRELATION,
    FORWARD_NOISE(forward(uint32("entity_index"), real("value"))),
    INFLOWS(forward(int32("hydro_id"), real("value_m3s"))),
    LOADS(forward(int32("bus_id"), int32("block_id"), real("value_mw"))),
    NCS(forward(int32("ncs_id"), int32("block_id"), real("value_mw"))),
    INVERTED_NOISE(
            labelled("class", EntityClass.class),
            labelled("source", Scheme.class),
            int32("scenario_id"),
            int32("stage_id"),
            int32("entity_id"),
            real("value"),
            real("noise")),
    TREE_NODES(int64("node_id"), int64("parent_id"), int32("stage_id"), uint32("opening_index"), real("probability")),
    TREE_NODE_VALUES(
            int64("node_id"),
            int32("stage_id"),
            labelled("class", EntityClass.class),
            int32("entity_id"),
            int32("block_id"),
            real("value")),
    BACKWARD_SAMPLES(int32("iteration"), int32("stage_id"), uint32("sample_index"), uint32("opening_index")),
    /** A law's own tables start with its name, so that Cobre does not read them. */
    MULTIPLICATIVE_OPENINGS(int32("stage_id"), uint32("opening_index"), uint32("entity_index"), real("value")),
    MULTIPLICATIVE_MODEL(
            int32("hydro_id"), int32("stage_id"), real("mean_m3s"), real("floor_m3s"), real("tau"), real("base_m3s")),
    MULTIPLICATIVE_COEFFICIENTS(int32("hydro_id"), int32("stage_id"), int32("lag"), real("coefficient")),
    CALIBRATED_OPENINGS(MULTIPLICATIVE_OPENINGS),
    CALIBRATED_MODEL(
            int32("hydro_id"),
            int32("stage_id"),
            real("mean_m3s"),
            real("floor_m3s"),
            real("t"),
            real("m"),
            real("base_m3s")),
    CALIBRATED_COEFFICIENTS(MULTIPLICATIVE_COEFFICIENTS),
    EXTERNAL_INFLOW_SCENARIOS(int32("stage_id"), int32("scenario_id"), int32("hydro_id"), real("value_m3s")),
    LOGNORMAL_3P_OPENINGS(MULTIPLICATIVE_OPENINGS),
    LOGNORMAL_3P_MODEL(int32("hydro_id"), int32("stage_id"), real("sigma_m3s"), real("base_m3s")),
    LOGNORMAL_3P_COEFFICIENTS(MULTIPLICATIVE_COEFFICIENTS),
    NORMAL_MODEL(LOGNORMAL_3P_MODEL),
    NORMAL_COEFFICIENTS(MULTIPLICATIVE_COEFFICIENTS),
    /** The solver's row at each opening: inflow = constant + lag factor · Σ coefficient · lag. */
    INFLOW_ROWS(
            int32("stage_id"), uint32("opening_index"), int32("hydro_id"), real("constant_m3s"), real("lag_factor")),
    INFLOW_INITIAL_LAGS(int32("hydro_id"), int32("lag"), real("value_m3s")),
    INFLOW_HYDROS(int32("hydro_id"), uint32("entity_index"), real("initial_sum_m3s"), real("initial_weight")),
    INFLOW_PHASES(labelled("phase", Phase.class), labelled("noise_law", NoiseLaw.class), int32("truncates")),
    LAG_TRANSITIONS(
            int32("stage_id"),
            real("weight"),
            real("spillover"),
            int32("closes_period"),
            real("quarter_weight"),
            int32("closes_quarter"),
            int32("switches_to_quarters")),
    /** Where nodes branch on external values, their noise depends on their path and is not their opening's. */
    TREE_NODE_NOISE(int64("node_id"), uint32("entity_index"), real("value")),
    FORWARD_NODES(forward(int64("node_id"), real("probability"))),
    /** In place of {@link #CORRELATION}. The sum over dimensions of two hydros' products is their correlation. */
    CORRELATION_FACTOR(int32("profile"), int32("hydro_id"), uint32("dimension"), real("value")),
    CORRELATION_SCHEDULE(int32("stage_id"), int32("profile"));

    private static final String NORMAL_NOISE =
            "estimation.noise=normal, because Cobre would apply it to the wrong equation";

    @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
    private final List<Column> columns;

    ExportTable(Column... columns) {
        this.columns = List.of(columns);
    }

    ExportTable(ExportTable sameColumns) {
        columns = sameColumns.columns;
    }

    /** A law's openings, model or coefficients. The model has its parameters, then the base. */
    static ExportTable of(NoiseLaw law, String part) {
        return valueOf(law.name() + "_" + part.toUpperCase(Locale.ROOT));
    }

    static ExportTable openingsOf(RunDescription run) {
        return run.law().isAdditive() ? NOISE_OPENINGS : of(run.law(), "openings");
    }

    String fileName(TableFormat format) {
        return label() + "." + (this == CORRELATION ? "json" : format.label());
    }

    /** What the run lacks for this table, if anything. */
    Optional<String> lack(RunDescription run) {
        boolean values = run.options().values();
        NoiseLaw own = run.law();

        return switch (this) {
            case NOISE_OPENINGS -> unless(own.isAdditive(), NORMAL_NOISE);
            case INFLOW_AR_COEFFICIENTS, INFLOW_ANNUAL_COMPONENT -> unless(own.usesClassicalModel(), NORMAL_NOISE);
            case INFLOW_ROWS ->
                unless(own.hasRow(), "noise that is affine in the lags, which " + own.label() + " is not");
            case EXTERNAL_INFLOW_SCENARIOS ->
                unless(!own.isAdditive(), "estimation.noise=multiplicative or calibrated, or lognormal_3p")
                        .or(() -> unless(values, "--values"));
            case CORRELATION -> unless(!run.correlation().isThin(), FactorForm.KEY + "=full");
            case CORRELATION_FACTOR, CORRELATION_SCHEDULE ->
                unless(run.correlation().isThin(), FactorForm.KEY + "=thin");
            case INFLOWS -> unless(values, "--values");
            case LOADS ->
                unless(values, "--values")
                        .or(() -> unless(!run.entities(EntityClass.LOAD).isEmpty(), "a bus"));
            case NCS ->
                unless(values, "--values")
                        .or(() -> unless(!run.entities(EntityClass.NCS).isEmpty(), "a non-controllable source"));
            case FORWARD_NODES -> unless(run.graph() != null, "a policy graph");
            case TREE_NODES -> unless(run.hasNodes(), "--complete-tree, or a policy graph");
            case TREE_NODE_VALUES ->
                TREE_NODES.lack(run).or(() -> unless(run.nodesHaveValues(), "one parent and one outcome at each node"));
            case TREE_NODE_NOISE ->
                TREE_NODE_VALUES
                        .lack(run)
                        .or(() -> unless(
                                run.settings().training().inflow() == Scheme.EXTERNAL, "external inflows in training"));
            case BACKWARD_SAMPLES -> unless(run.options().backwardSamples() > 0, "--backward-samples");
            default ->
                Arrays.stream(NoiseLaw.values())
                        .filter(law -> law != own && name().startsWith(law.name() + "_"))
                        .map(law -> "estimation.noise=" + law.label())
                        .findFirst();
        };
    }

    List<Column> columns() {
        return columns;
    }

    List<Column> columns(RunDescription run) {
        PolicyGraph graph = run.graph();
        return this == TREE_NODES && graph != null ? GraphRows.nodeColumns(graph) : columns;
    }

    /** The key of a forward pass's stage, and then these columns. */
    private static Column[] forward(Column... rest) {
        Stream<Column> key =
                Stream.of(labelled("phase", Phase.class), int32("iteration"), int32("scenario_id"), int32("stage_id"));
        return Stream.concat(key, Arrays.stream(rest)).toArray(Column[]::new);
    }

    private static Optional<String> unless(boolean present, String need) {
        return present ? Optional.empty() : Optional.of(need);
    }
}
