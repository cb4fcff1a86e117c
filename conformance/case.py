"""A study, described once and independently of any release's file format."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import Any, NamedTuple

type Json = dict[str, Any]
type ByEntityAndStage[T] = Mapping[tuple[int, int], T]


@dataclass(frozen=True)
class Stage:
    id: int
    start: date
    end: date
    season: int | None
    openings: int | None = 5
    """None at a stage whose nodes name external scenarios."""
    method: str = "saa"
    blocks: int = 1


class Flow(NamedTuple):
    """The mean inflow of a hydro from `start` until the day before `end`."""

    hydro: int
    start: date
    end: date
    m3s: float


class Stats(NamedTuple):
    mean: float
    std: float


class Ar(NamedTuple):
    """Standardized coefficients, lag 1 first. Only releases before 0.11 store the ratio."""

    coefficients: Sequence[float]
    residual_std_ratio: float


class Node(NamedTuple):
    id: int
    stage: int
    scenario: int | None = None


class Edge(NamedTuple):
    source: int
    target: int
    probability: float


@dataclass(frozen=True)
class Case:
    stages: Sequence[Stage]
    seasons: Json | None
    hydros: Sequence[int]
    buses: Sequence[int] = (0,)
    ncs: Sequence[int] = ()
    start_dates: Mapping[tuple[str, int], date] = field(default_factory=dict)
    """The `operational_start_date` of (class, id), where it is not the common one."""

    history: Sequence[Flow] = ()
    recent_observations: Sequence[Flow] = ()
    past_inflows: Mapping[int, Sequence[float]] = field(default_factory=dict)
    """Newest first. From 0.13 on they are written as monthly `recent_observations`."""

    inflow_stats: ByEntityAndStage[Stats] = field(default_factory=dict)
    ar: ByEntityAndStage[Ar] = field(default_factory=dict)
    load_stats: ByEntityAndStage[Stats] = field(default_factory=dict)
    ncs_stats: ByEntityAndStage[Stats] = field(default_factory=dict)
    load_factors: ByEntityAndStage[Sequence[float]] = field(default_factory=dict)
    ncs_factors: ByEntityAndStage[Sequence[float]] = field(default_factory=dict)
    correlation: Json | None = None
    external: Mapping[str, Mapping[tuple[int, int, int], float]] = field(default_factory=dict)
    """By class, then by (stage, scenario, entity)."""

    nodes: Sequence[Node] = ()
    edges: Sequence[Edge] = ()

    tree_seed: int = 42
    forward_passes: int = 2
    iterations: int = 1
    simulated_scenarios: int = 0
    """Where the simulation is not sampled, any count above 0 turns it on."""
    training_selection: str = "sampled"
    simulation_selection: str = "sampled"
    training_source: Json | None = None
    simulation_source: Json | None = None
    estimation: Json = field(default_factory=dict)
    non_negativity: str = "penalty"
    distribution: str | None = None
    boundary_conditions: bool = True
    """Whether Novomodelo gets `boundary_conditions.json`, or the older `initial_conditions.json`."""


def month_start(year: int, month: int) -> date:
    """The first day of a month; months beyond 1..12 reach into the neighbouring years."""
    years, month_index = divmod(month - 1, 12)
    return date(year + years, month_index + 1, 1)
