"""The real decks of the reference data, as Novomodelo's bridge converts them."""

import json
import shutil
from collections.abc import Callable
from dataclasses import replace
from datetime import date
from pathlib import Path

import pyarrow.parquet as pq

from conformance.case import Case, Flow, Json, Stage
from conformance.case_files import write_case
from conformance.releases import Release


def _document(path: Path) -> Json:
    document: Json = json.loads(path.read_text(encoding="utf-8"))
    return document


def edit(path: Path, change: Callable[[Json], object]) -> None:
    document = _document(path)
    change(document)
    path.write_text(json.dumps(document), encoding="utf-8")


def outline(deck: Path) -> Case:
    """What the checks must know of a deck to read its results. The programs are given the deck's own files."""
    stages = [
        Stage(s["id"], date.fromisoformat(s["start_date"]), date.fromisoformat(s["end_date"]), s["season_id"])
        for s in _document(deck / "stages.json")["stages"]
    ]
    hydros = _document(deck / "system" / "hydros.json")["hydros"]
    history = deck / "scenarios" / "inflow_history.parquet"
    rows = pq.read_table(history).to_pylist() if history.exists() else []
    config = _document(deck / "config.json")
    return Case(
        stages,
        None,
        [hydro["id"] for hydro in hydros],
        [bus["id"] for bus in _document(deck / "system" / "buses.json")["buses"]],
        start_dates={("inflow", h["id"]): date.fromisoformat(h["operational_start_date"]) for h in hydros},
        history=[Flow(row["hydro_id"], row["start_date"], row["end_date"], row["value_m3s"]) for row in rows],
        estimation=config.get("estimation", {}),
        simulation_selection=config["simulation"]["selection"]["method"],
    )


def copy(deck: Path, directory: Path) -> Path:
    """A copy that may be changed, even of a deck that is read-only."""
    for file in deck.rglob("*.*"):
        target = directory / file.relative_to(deck)
        target.parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(file, target)
    return directory


def with_plain_plants(deck: Path, release: Release, directory: Path) -> Path:
    """The deck's settings, stages, scenarios, buses and NCS, around plants that every release can solve."""
    write_case(replace(outline(deck), history=()), release, directory)
    copy(deck / "scenarios", directory / "scenarios")
    for name in ("config.json", "stages.json", "system/buses.json", "system/non_controllable_sources.json"):
        shutil.copyfile(deck / name, directory / name)
    return directory


def train_once(directory: Path) -> None:
    """No scenario depends on how good the policy is."""
    once = [{"type": "iteration_limit", "limit": 1}]
    edit(directory / "config.json", lambda config: config["training"].update(stopping_rules=once))
