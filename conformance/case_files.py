"""Writes a case as a directory that a given Cobre release accepts and can solve."""

import json
from collections.abc import Iterable, Sequence
from datetime import date
from pathlib import Path

import pyarrow as pa
import pyarrow.parquet as pq

from conformance import power_system
from conformance.case import ByEntityAndStage, Case, Flow, Json, Stage, month_start

OLD = "0.10.0"
"""The last release that the methodology chapter describes."""
NEW = "0.18.0"

_ENTITY_COLUMN = {"inflow": "hydro_id", "load": "bus_id", "ncs": "ncs_id"}


def write_case(case: Case, release: str, directory: Path) -> Path:
    """Writes `case` in the format of `release`, OLD or NEW, and returns `directory`."""
    if release not in (OLD, NEW):
        raise ValueError(f"cases can be written for Cobre {OLD} and {NEW}, not {release}")
    new = release == NEW
    documents = power_system.documents(case, unit_groups=new) | {
        "config.json": _config(case, new),
        "stages.json": _stages(case, new),
        "initial_conditions.json": _initial_conditions(case, new),
    }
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
    for phase, count, source in (
        (training, {"forward_passes": case.forward_passes}, case.training_source),
        (simulation, {"num_scenarios": max(1, case.simulated_scenarios)}, case.simulation_source),
    ):
        phase.update({"selection": {"method": "sampled"} | count} if new else count)
        if source:
            phase["scenario_source"] = source
    return {
        "training": training,
        "simulation": simulation,
        "estimation": case.estimation,
        "modeling": {"inflow_non_negativity": {"method": case.non_negativity}},
        "exports": {"stochastic": True},
    }


def _stages(case: Case, new: bool) -> Json:
    def entry(stage: Stage) -> Json:
        hours = (stage.end - stage.start).days * 24 / stage.blocks
        return {
            "id": stage.id,
            "start_date": stage.start,
            "end_date": stage.end,
            "season_id": stage.season,
            "blocks": [{"id": b, "name": f"B{b}", "hours": hours} for b in range(stage.blocks)],
            "num_openings" if new else "num_scenarios": stage.openings,
            "sampling_method": stage.method,
            "state_variables": {"storage": True, "inflow_lags": True},
        }

    return {
        "season_definitions": case.seasons,
        "policy_graph": {"type": "finite_horizon", "annual_discount_rate": 0.0},
        "stages": [entry(stage) for stage in case.stages],
    }


def _initial_conditions(case: Case, new: bool) -> Json:
    document: Json = {
        "storage": [{"hydro_id": hydro, "value_hm3": 500.0} for hydro in case.hydros],
        "filling_storage": [],
    }
    recent = list(case.recent_observations)
    if new:
        year, month = case.stages[0].start.year, case.stages[0].start.month
        recent += [
            Flow(hydro, month_start(year, month - lag), month_start(year, month - lag + 1), m3s)
            for hydro, values in case.past_inflows.items()
            for lag, m3s in enumerate(values, start=1)
        ]
    else:
        document["past_inflows"] = [
            {"hydro_id": hydro, "values_m3s": list(values)} for hydro, values in case.past_inflows.items()
        ]
    keys = ("hydro_id", "start_date", "end_date", "value_m3s")
    document["recent_observations"] = [dict(zip(keys, flow, strict=True)) for flow in recent]
    return document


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
        _write_table(folder / f"{name}.parquet", columns.split(), list(rows))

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


def _write_table(path: Path, names: Sequence[str], rows: Sequence[Sequence[object]]) -> None:
    if not rows:
        return
    arrays = [pa.array(column, _column_type(name)) for name, column in zip(names, zip(*rows, strict=True), strict=True)]
    # Cobre reads only these exact types, and no codec other than ZSTD.
    pq.write_table(pa.table(arrays, names=names), path, compression="zstd")


def _column_type(name: str) -> pa.DataType:
    if name.endswith("date"):
        return pa.date32()
    return pa.int32() if name.endswith("_id") or name == "lag" else pa.float64()
