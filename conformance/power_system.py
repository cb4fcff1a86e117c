"""A plain power system around a case: Cobre needs one, and no scenario depends on it."""

from datetime import date

from conformance.case import Case, Json
from conformance.releases import Release

NCS_CAPACITY_MW = 80.0

_COMMON_START = date(1900, 1, 1)
_LIMITS = {
    "min_turbined_m3s": 0.0,
    "max_turbined_m3s": 200.0,
    "min_generation_mw": 0.0,
    "max_generation_mw": 200.0,
}
_VIOLATIONS = (
    "storage_violation_below",
    "filling_target_violation",
    "turbined_violation_below",
    "outflow_violation_below",
    "outflow_violation_above",
    "generation_violation_below",
    "evaporation_violation",
    "water_withdrawal_violation",
)
_HYDRO_PENALTIES = {"spillage_cost": 0.01, "turbined_cost": 0.02, "diversion_cost": 0.01} | {
    f"{violation}_cost": 10000.0 for violation in _VIOLATIONS
}
_PENALTIES: Json = {
    "bus": {"deficit_segments": [{"depth_mw": None, "cost": 1000.0}], "excess_cost": 0.01},
    "line": {"exchange_cost": 0.01},
    "non_controllable_source": {"curtailment_cost": 0.005},
}


def documents(case: Case, release: Release) -> dict[str, Json]:
    """The JSON files of the system, by their path in the case."""
    on_bus = {"bus_id": case.buses[0]}
    unit_groups = release is not Release.OLD
    fpha = {"fpha_violation_cost": 10000.0} if release is Release.NOVOMODELO else {}
    connection: Json = {"unit_groups": [{"id": 0, "name": "units"} | on_bus | _LIMITS]} if unit_groups else on_bus

    def entity(kind: str, entity_id: int) -> Json:
        return {
            "id": entity_id,
            "name": f"{kind} {entity_id}",
            "operational_start_date": case.start_dates.get((kind, entity_id), _COMMON_START),
        }

    plant = connection | {
        "reservoir": {"min_storage_hm3": 0.0, "max_storage_hm3": 1000.0},
        "outflow": {"min_outflow_m3s": 0.0},
        "generation": {"model": "constant_productivity"} | _LIMITS,
    }
    production = {
        "selection_mode": "stage_ranges",
        "stage_ranges": [
            {
                "start_stage_id": case.stages[0].id,
                "end_stage_id": None,
                "model": "constant_productivity",
                "productivity_mw_per_m3s": 1.0,
            }
        ],
    }
    source = on_bus | {"max_generation_mw": NCS_CAPACITY_MW}
    return {
        "penalties.json": _PENALTIES | {"hydro": _HYDRO_PENALTIES | fpha},
        "system/buses.json": {"buses": [entity("load", bus) for bus in case.buses]},
        "system/lines.json": {"lines": []},
        "system/thermals.json": {"thermals": []},
        "system/hydros.json": {"hydros": [entity("inflow", h) | plant for h in case.hydros]},
        "system/hydro_production_models.json": {
            "production_models": [{"hydro_id": hydro} | production for hydro in case.hydros]
        },
        "system/non_controllable_sources.json": {
            "non_controllable_sources": [entity("ncs", ncs) | source for ncs in case.ncs]
        },
    }
