package org.afluente.internal.model.input;

import org.afluente.internal.model.EntityClass;

/** The files of a case, by path without extension, so that the model's errors can name them. */
public enum CaseFile {
    CONFIG("config"),
    STAGES("stages"),
    INITIAL_CONDITIONS("initial_conditions"),
    BOUNDARY_CONDITIONS("boundary_conditions"),
    PENALTIES("penalties"),
    HYDROS("system/hydros"),
    BUSES("system/buses"),
    NCS("system/non_controllable_sources"),
    CORRELATION("scenarios/correlation"),
    LOAD_FACTORS("scenarios/load_factors"),
    NCS_FACTORS("scenarios/non_controllable_factors"),
    // The tables come last.
    INFLOW_HISTORY("scenarios/inflow_history"),
    INFLOW_STATS("scenarios/inflow_seasonal_stats"),
    INFLOW_AR("scenarios/inflow_ar_coefficients"),
    INFLOW_ANNUAL("scenarios/inflow_annual_component"),
    LOAD_STATS("scenarios/load_seasonal_stats"),
    NCS_STATS("scenarios/non_controllable_stats"),
    EXTERNAL_INFLOW("scenarios/external_inflow_scenarios"),
    EXTERNAL_LOAD("scenarios/external_load_scenarios"),
    EXTERNAL_NCS("scenarios/external_ncs_scenarios"),
    NOISE_OPENINGS("scenarios/noise_openings");

    /** The days that init finds after a history's last whole period. They count only as measurements. */
    public static final String PARTLY_MEASURED = "partly-measured.csv";

    private final String stem;

    CaseFile(String stem) {
        this.stem = stem;
    }

    /** The others are JSON. */
    public boolean isTable() {
        return compareTo(INFLOW_HISTORY) >= 0;
    }

    public String stem() {
        return stem;
    }

    public static CaseFile stats(EntityClass entityClass) {
        return switch (entityClass) {
            case INFLOW -> INFLOW_STATS;
            case LOAD -> LOAD_STATS;
            case NCS -> NCS_STATS;
        };
    }

    public static CaseFile external(EntityClass entityClass) {
        return switch (entityClass) {
            case INFLOW -> EXTERNAL_INFLOW;
            case LOAD -> EXTERNAL_LOAD;
            case NCS -> EXTERNAL_NCS;
        };
    }
}
