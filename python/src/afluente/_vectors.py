"""What a run's records become."""

from dataclasses import dataclass, field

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
class Branches:
    """What may follow a node of a policy graph: each child, by ascending id, with each of its openings."""

    nodes: Integers
    """The child of each branch."""
    openings: Integers
    """Indices among the openings of the children's stage."""
    probabilities: Floats
    """The edge's, times the opening's given the child."""
    noise: Floats
    """Branches by slots."""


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
    """The opening that in-sample classes took, or that of a node which is one external scenario."""
    replayed: dict[str, int]
    """For each class that replays one, the id of its historical window or external scenario."""
    values: PhysicalValues | None
    """Present where the run was published with `--values`."""
    node: int | None = None
    """In a policy graph, the node that the pass is at."""
    probability: float | None = None
    """In a policy graph, the weight of the pass in its iteration. Elsewhere passes weigh the same."""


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
    """As in `Forward`, or -1."""
    replayed: dict[str, Integers]
    """For each class that replays them, the ids of its historical windows or external scenarios."""
    values: PhysicalValues | None
    """Present with `--values`. Where a stage has fewer load blocks than another, the rest is NaN."""
    probabilities: Floats = field(default_factory=lambda: np.empty(0))
    """By scenario, in any run: the pass's weight in its iteration. They differ only where paths are enumerated."""
    nodes: Integers | None = None
    """Present where the run has a policy graph."""


@dataclass(frozen=True, eq=False)
class Node:
    """A node of the policy graph or of the complete tree.

    In a graph with a choice of parents or of openings anywhere, no node has one outcome. Its opening
    is then -1, and its noise and values are empty.
    """

    id: int
    parent: int | None
    """None at the first stage, and where there are several `edges`."""
    stage: int
    opening: int
    probability: float
    """That a pass reaches the node."""
    noise: Floats
    values: PhysicalValues
    label: str = ""
    scenario_id: int | None = None
    """The scenario of its stage, in the case's external tables, that it stands for."""
    edges: dict[int, float] = field(default_factory=dict)
    """In a graph, by the id of each parent, the probability of coming here from it."""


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
