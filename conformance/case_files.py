"""Writes a case as a directory that a given release accepts and can solve."""

import json
from collections.abc import Iterable, Sequence
from datetime import date
from pathlib import Path

import pyarrow as pa
import pyarrow.parquet as pq

from conformance import power_system
from conformance.case import ByEntityAndStage, Case, Flow, Json, Stage, month_start
from conformance.releases import Release

_ENTITY_COLUMN = {"inflow": "hydro_id", "load": "bus_id", "ncs": "ncs_id"}
_STORAGE_HM3 = 500.0


def write_case(case: Case, release: Release, directory: Path) -> Path:
    """Writes `case` in the format of `release`, and returns `directory`."""
    new = release is not Release.OLD
    documents = power_system.documents(case, release) | {
        "config.json": _config(case, new),
        "stages.json": _stages(case, new),
    }
    if release is Release.NOVOMODELO and case.boundary_conditions:
        documents["boundary_conditions.json"] = _boundary_conditions(case)
    else:
        documents["initial_conditions.json"] = _initial_conditions(case, new)
    if case.correlation:
        documents["scenarios/correlation.json"] = case.correlation
    for name, entity, factors in (
        ("load_factors", "bus_id", case.load_factors),
        ("non_controllable_factors", "ncs_id", case.ncs_factors),
    ):
        if factors:
            documents[f"scenarios/{name}.json"] = {name: _block_factors(entity, factors)}
    for folder in ("system", "scenarios"):
        (directory / folder).mkdir(parents=True, exist_ok=True)
    for name, document in documents.items():
        (directory / name).write_text(json.dumps(document, indent=1, default=date.isoformat))
    _write_tables(case, new, directory / "scenarios")
    return directory


def _config(case: Case, new: bool) -> Json:
    training: Json = {
        "tree_seed": case.tree_seed,
        "stopping_rules": [{"type": "iteration_limit", "limit": case.iterations}],
    }
    simulation: Json = {"enabled": case.simulated_scenarios > 0}
    scenarios = max(1, case.simulated_scenarios)
    for phase, method, count, source in (
        (training, case.training_selection, {"forward_passes": case.forward_passes}, case.training_source),
        (simulation, case.simulation_selection, {"num_scenarios": scenarios}, case.simulation_source),
    ):
        phase.update({"selection": {"method": method} | (count if method == "sampled" else {})} if new else count)
        if source:
            phase["scenario_source"] = source
    modeling: Json = {"inflow_non_negativity": {"method": case.non_negativity}}
    if case.distribution:
        modeling["inflow_residual"] = {"distribution": case.distribution}
    return {
        "training": training,
        "simulation": simulation,
        "estimation": case.estimation,
        "modeling": modeling,
        "exports": {"stochastic": True},
    }


def _stages(case: Case, new: bool) -> Json:
    def entry(stage: Stage) -> Json:
        hours = (stage.end - stage.start).days * 24 / stage.blocks
        openings = {"num_openings" if new else "num_scenarios": stage.openings} if stage.openings else {}
        return openings | {
            "id": stage.id,
            "start_date": stage.start,
            "end_date": stage.end,
            "season_id": stage.season,
            "blocks": [{"id": b, "name": f"B{b}", "hours": hours} for b in range(stage.blocks)],
            "sampling_method": stage.method,
            "state_variables": {"storage": True, "inflow_lags": True},
        }

    graph: Json = {"type": "finite_horizon", "annual_discount_rate": 0.0}
    if case.nodes:
        graph["nodes"] = [
            {"id": node.id, "stage_id": node.stage} | ({} if node.scenario is None else {"scenario_id": node.scenario})
            for node in case.nodes
        ]
        graph["transitions"] = [
            dict(zip(("source_id", "target_id", "probability"), e, strict=True)) for e in case.edges
        ]
    return {
        "season_definitions": case.seasons,
        "policy_graph": graph,
        "stages": [entry(stage) for stage in case.stages],
    }


def _initial_conditions(case: Case, new: bool) -> Json:
    document: Json = {
        "storage": [{"hydro_id": hydro, "value_hm3": _STORAGE_HM3} for hydro in case.hydros],
        "filling_storage": [],
        "recent_observations": [
            {"hydro_id": flow.hydro} | _window(flow) for flow in (_recent(case) if new else case.recent_observations)
        ],
    }
    if not new:
        document["past_inflows"] = [
            {"hydro_id": hydro, "values_m3s": list(values)} for hydro, values in case.past_inflows.items()
        ]
    return document


def _boundary_conditions(case: Case) -> Json:
    recent = _recent(case)
    return {
        "hydros": [
            {
                "hydro_id": hydro,
                "storage_hm3": _STORAGE_HM3,
                "recent_inflows": [_window(flow) for flow in recent if flow.hydro == hydro],
            }
            for hydro in case.hydros
        ]
    }


def _recent(case: Case) -> list[Flow]:
    year, month = case.stages[0].start.year, case.stages[0].start.month
    return [*case.recent_observations] + [
        Flow(hydro, month_start(year, month - lag), month_start(year, month - lag + 1), m3s)
        for hydro, values in case.past_inflows.items()
        for lag, m3s in enumerate(values, start=1)
    ]


def _window(flow: Flow) -> Json:
    return {"start_date": flow.start, "end_date": flow.end, "value_m3s": flow.m3s}


def _block_factors(entity_column: str, factors: ByEntityAndStage[Sequence[float]]) -> list[Json]:
    return [
        {
            entity_column: entity,
            "stage_id": stage,
            "block_factors": [{"block_id": b, "factor": f} for b, f in enumerate(values)],
        }
        for (entity, stage), values in factors.items()
    ]


def _write_tables(case: Case, new: bool, folder: Path) -> None:
    def table(name: str, columns: str, rows: Iterable[Sequence[object]]) -> None:
        write_table(folder / f"{name}.parquet", columns.split(), list(rows))

    for name, columns, stats in (
        ("inflow_seasonal_stats", "hydro_id stage_id mean_m3s std_m3s", case.inflow_stats),
        ("load_seasonal_stats", "bus_id stage_id mean_mw std_mw", case.load_stats),
        ("non_controllable_stats", "ncs_id stage_id mean std", case.ncs_stats),
    ):
        table(name, columns, ((*key, *value) for key, value in stats.items()))

    ar_rows = [
        (*key, lag, coefficient, terms.residual_std_ratio)
        for key, terms in case.ar.items()
        for lag, coefficient in enumerate(terms.coefficients, start=1)
    ]
    ar_columns = "hydro_id stage_id lag coefficient"
    if new:
        table("inflow_ar_coefficients", ar_columns, (row[:-1] for row in ar_rows))
        table("inflow_history", "hydro_id start_date end_date value_m3s", case.history)
    else:
        table("inflow_ar_coefficients", f"{ar_columns} residual_std_ratio", ar_rows)
        dated = ((flow.hydro, flow.start, flow.m3s) for flow in case.history)
        table("inflow_history", "hydro_id date value_m3s", dated)

    value_column = {"inflow": "value_m3s", "load": "value_mw", "ncs": "availability_factor" if new else "value"}
    for kind, values in case.external.items():
        table(
            f"external_{kind}_scenarios",
            f"stage_id scenario_id {_ENTITY_COLUMN[kind]} {value_column[kind]}",
            ((*key, value) for key, value in values.items()),
        )


def write_table(path: Path, names: Sequence[str], rows: Sequence[Sequence[object]]) -> None:
    if not rows:
        return
    arrays = [pa.array(column, _column_type(name)) for name, column in zip(names, zip(*rows, strict=True), strict=True)]
    # Cobre reads only these exact types, and no codec other than ZSTD.
    pq.write_table(pa.table(arrays, names=names), path, compression="zstd")


def _column_type(name: str) -> pa.DataType:
    if name.endswith("date"):
        return pa.date32()
    if name.endswith("_index"):
        return pa.uint32()
    return pa.int32() if name.endswith("_id") or name == "lag" else pa.float64()
