package org.afluente.internal.casefile;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.afluente.internal.model.input.CaseFile;
import org.afluente.internal.tables.json.JsonValue;

/**
 * The files and keys that are known to concern only the solver. Whatever else a case holds is read, or named in a
 * warning. docs/case-files.md shows this list, and a test keeps the two equal.
 */
final class SolverList {
    /** By path within the case, without extension. */
    static final List<String> FILES = words("""
            penalties post_study_stages constraints output
            system/lines system/thermals system/pumping_stations system/energy_contracts system/scalar_parameters
            system/hydro_geometry system/hydro_production_models system/hydro_energy_productivity
            system/fpha_hyperplanes system/tailrace_curves
            """);

    /** A key covers all that it holds. Any file may also have this one. */
    static final String SCHEMA_KEY = "$schema";

    /** By file, as dotted paths that go through lists. */
    static final Map<CaseFile, List<String>> KEYS = Map.of(
            CaseFile.CONFIG,
            join(
                    words("exports policy upper_bound_evaluation modeling.cost_scale_factor"),
                    under(
                            "training",
                            "solver parallelism cut_selection stopping_mode selection.first_iteration_trial_storage"),
                    under(
                            "training.stopping_rules",
                            "seconds iterations tolerance relative_tolerance period replications bound_tol bound_window distance_tol"),
                    under("simulation", "solver cut_set io_channel_capacity")),
            CaseFile.STAGES,
            join(
                    words("post_study_thermal_stages post_study_water_stages"),
                    under("policy_graph", "annual_discount_rate transitions.annual_discount_rate_override"),
                    under(
                            "stages",
                            "state_variables risk_measure block_mode annual_discount_rate_override blocks.name blocks.hours")),
            CaseFile.INITIAL_CONDITIONS,
            words("storage filling_storage past_defluences past_anticipated_commitments"),
            CaseFile.BOUNDARY_CONDITIONS,
            words("thermals hydros.storage_hm3 hydros.past_defluences"),
            CaseFile.HYDROS,
            under("hydros", """
                    bus_id downstream_id travel_time_hours diversion reservoir filling evaporation outflow spillage
                    generation unit_groups efficiency hydraulic_losses tailrace tailrace_flow
                    specific_productivity_mw_per_m3s_per_m penalties
                    """),
            CaseFile.BUSES,
            under("buses", "deficit_segments operational_start_date"),
            CaseFile.NCS,
            under("non_controllable_sources", "bus_id allow_curtailment curtailment_cost operational_start_date"));

    private SolverList() {}

    static void passOver(CaseFile file, JsonValue root) {
        root.passOver(SCHEMA_KEY);
        KEYS.getOrDefault(file, List.of()).forEach(root::passOver);
    }

    private static List<String> words(String text) {
        return List.of(text.strip().split("\\s+"));
    }

    private static List<String> under(String section, String keys) {
        return words(keys).stream().map(key -> section + "." + key).toList();
    }

    @SafeVarargs
    private static List<String> join(List<String>... parts) {
        List<String> joined = new ArrayList<>();
        for (List<String> part : parts) {
            joined.addAll(part);
        }
        return List.copyOf(joined);
    }
}
