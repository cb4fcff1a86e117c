"""What a run's records become."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from afluente._link import Record

Floats = NDArray[np.float64]


@dataclass(frozen=True, eq=False)
class Openings:
    """The branchings of a stage."""

    noise: Floats
    """Openings by slots."""
    probabilities: Floats


@dataclass(frozen=True, eq=False)
class PhysicalValues:
    """What a noise vector realises, in the order of `Run.model` within each class."""

    inflows_m3s: Floats
    loads_mw: Floats
    """Buses by blocks."""
    ncs_mw: Floats
    """Non-controllable sources by blocks."""


@dataclass(frozen=True, eq=False)
class Forward:
    """One stage of one forward pass."""

    iteration: int
    """From 1 in training; 0 in simulation."""
    scenario: int
    stage: int
    noise: Floats
    opening: int | None
    """The opening that in-sample classes took."""
    replayed: dict[str, int]
    """For each class that replays one, the id of its historical window or external scenario."""
    values: PhysicalValues | None
    """Present where the run was published with `--values`."""


@dataclass(frozen=True, eq=False)
class Node:
    """A node of the complete tree."""

    id: int
    parent: int | None
    stage: int
    opening: int
    probability: float
    """Of the whole path to the node."""
    noise: Floats
    values: PhysicalValues


def floats(values: object) -> Floats:
    return np.array(values, dtype=np.float64)


def forward(iteration: int, scenario: int, stage: int, record: Record, manifest: Record) -> Forward:
    replayed = {kind: record[f"{kind}_scenario_id"] for kind in ("inflow", "load", "ncs")}
    return Forward(
        iteration,
        scenario,
        stage,
        noise=floats(record["noise"]),
        opening=_unless_absent(record["opening"]),
        replayed={kind: source for kind, source in replayed.items() if source != -1},
        values=_physical_values(stage, record, manifest) if manifest["values"] else None,
    )


def node(node_id: int, stage: int, record: Record, manifest: Record) -> Node:
    return Node(
        node_id,
        parent=_unless_absent(record["parent"]),
        stage=stage,
        opening=record["opening"],
        probability=record["probability"],
        noise=floats(record["noise"]),
        values=_physical_values(stage, record, manifest),
    )


def _unless_absent(number: int) -> int | None:
    return None if number == -1 else number


def _physical_values(stage: int, record: Record, manifest: Record) -> PhysicalValues:
    blocks = max(1, manifest["stages"][stage]["blocks"])
    return PhysicalValues(
        floats(record["inflows_m3s"]),
        floats(record["loads_mw"]).reshape(-1, blocks),
        floats(record["ncs_mw"]).reshape(-1, blocks),
    )
