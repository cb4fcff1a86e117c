"""What a run's records become."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]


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
class Block:
    """Some forward passes of one iteration. Each array of `Forward`'s fields starts with scenario by stage."""

    iteration: int
    """From 1 in training; 0 in simulation."""
    scenarios: Integers
    stages: Integers
    noise: Floats
    """Scenarios by stages by slots."""
    opening: Integers
    """The openings that in-sample classes took, or -1."""
    replayed: dict[str, Integers]
    """For each class that replays them, the ids of its historical windows or external scenarios."""
    values: PhysicalValues | None
    """Present with `--values`. Where a stage has fewer load blocks than another, the rest is NaN."""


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


@dataclass(frozen=True, eq=False)
class Trajectory:
    """What was observed of one class, and the noise under which the model realises it."""

    entity_ids: Integers
    """The class's entities that take noise, in slot order."""
    values: Floats
    """Stages, from the first, by those entities."""
    noise: Floats
    """Of the same shape."""


def floats(values: object) -> Floats:
    return np.array(values, dtype=np.float64)
