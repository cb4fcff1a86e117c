"""The Brazilian record of 155 plants, completed into a case that Cobre accepts."""

import json
from pathlib import Path

import pyarrow.parquet as pq

from conformance.calendars import MONTHLY, months
from conformance.case import Case, Flow, Stats, month_start


def brazil(folder: Path, *, stages: int = 120, openings: int = 20) -> Case:
    """Reads `brazil-155` of the reference data. The study follows the record."""
    history = [
        Flow(row["hydro_id"], day, month_start(day.year, day.month + 1), row["value_m3s"])
        for row in pq.read_table(folder / "scenarios" / "inflow_history.parquet").to_pylist()
        for day in [row["date"]]
    ]
    conditions = json.loads((folder / "initial_conditions.json").read_text(encoding="utf-8"))
    first = max(flow.end for flow in history)
    study = months(first.year, first.month, stages, openings=openings)
    return Case(
        study,
        MONTHLY,
        hydros=sorted({flow.hydro for flow in history}),
        history=history,
        past_inflows={p["hydro_id"]: p["values_m3s"] for p in conditions["past_inflows"]},
        load_stats={(0, stage.id): Stats(20000.0, 0.0) for stage in study},
    )
