"""Seeded synthetic records and models, from which the checks assemble their cases."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from conformance.calendars import MONTHLY, months
from conformance.case import Ar, Case, Flow, Json, Stage, Stats, month_start

HYDROS = (3, 7, 12)
"""Not 0..n-1, so that an id taken for a position shows."""
STUDY_YEAR = 2031


def seasonal_stats(entity: int, stage: Stage) -> Stats:
    """Depends on the season alone, and differs between entities and between seasons."""
    mean = (200.0 + 10 * entity) * (1 + 0.4 * math.sin(0.52 * (stage.season or 0) + entity))
    return Stats(mean, 0.2 * mean)


def record(periods: Sequence[Stage], hydros: Sequence[int] = HYDROS) -> list[Flow]:
    """Flows that move together and remember up to a year, so that fitted orders vary."""
    random = np.random.default_rng(2031)
    weather = random.standard_normal(len(periods))
    flows = []
    for hydro in hydros:
        z = [0.0] * 12
        for period, common in zip(periods, weather, strict=True):
            memory = 0.4 * z[-1] + 0.2 * z[-2] + 0.2 * sum(z[-12:]) / 12
            z.append(memory + 0.45 * common + 0.55 * random.standard_normal())
            mean, std = seasonal_stats(hydro, period)
            flows.append(Flow(hydro, period.start, period.end, mean * math.exp(z[-1] * std / mean)))
    return flows


def white_noise(stages: Sequence[Stage], hydros: Sequence[int] = HYDROS) -> Case:
    return Case(
        stages,
        MONTHLY,
        hydros,
        inflow_stats={(h, s.id): seasonal_stats(h, s) for h in hydros for s in stages},
        load_stats={(0, s.id): Stats(400.0, 0.0) for s in stages},
    )


def given_model(stages: Sequence[Stage], seasons: Json = MONTHLY) -> Case:
    """Orders of 0 to 3 that change with the season and the hydro."""
    terms = {
        (hydro, stage.id): Ar([0.5, 0.15, 0.1][:order], 0.85 - 0.05 * order)
        for hydro in HYDROS
        for stage in stages
        if (order := (hydro + (stage.season or 0) + 2) % 4)
    }
    return replace(
        white_noise(stages),
        seasons=seasons,
        ar=terms,
        past_inflows={h: [310.0 + h, 170.0 - h, 240.0 + h] for h in HYDROS},
        simulated_scenarios=6,
    )


def fitted_model(stages: Sequence[Stage], years: int = 50) -> Case:
    """Only a monthly record, of whole years, that ends in the December before the study."""
    history = record(months(STUDY_YEAR - years, 1, 12 * years))
    first = stages[0].start
    tail = {hydro: [flow.m3s for flow in history if flow.hydro == hydro][:-13:-1] for hydro in HYDROS}
    return replace(
        white_noise(stages),
        inflow_stats={},
        history=history,
        past_inflows=tail if first == month_start(STUDY_YEAR, 1) else {h: [250.0] * 12 for h in HYDROS},
        simulated_scenarios=6,
    )


def with_load_and_ncs(case: Case) -> Case:
    """Adds a certain bus, two uncertain ones and two sources, wide enough to be clamped."""
    stages = [replace(stage, blocks=2) for stage in case.stages]
    load = {0: Stats(400.0, 0.0), 21: Stats(300.0, 30.0), 22: Stats(20.0, 40.0)}
    ncs = {31: Stats(0.5, 0.6), 32: Stats(0.3, 0.05)}
    return replace(
        case,
        stages=stages,
        buses=tuple(load),
        ncs=tuple(ncs),
        load_stats={(bus, s.id): stats for bus, stats in load.items() for s in stages},
        ncs_stats={(source, s.id): stats for source, stats in ncs.items() for s in stages},
        load_factors={(bus, s.id): (1.2, 0.8) for bus in (0, 21) for s in stages[::2]},
        ncs_factors={(32, s.id): (0.7, 1.3) for s in stages[1:]},
    )


def group(entities: Sequence[tuple[str, int]], rho: float) -> Json:
    """A correlation group in which entities i and j correlate by rho ** |i - j|."""
    size = len(entities)
    return {
        "name": "-".join(f"{kind}{entity}" for kind, entity in entities),
        "entities": [{"type": kind, "id": entity} for kind, entity in entities],
        "matrix": [[rho ** abs(i - j) for j in range(size)] for i in range(size)],
    }


def correlation(*groups: Json) -> Json:
    return {"method": "spectral", "profiles": {"default": {"correlation_groups": list(groups)}}}


def ensemble(
    stages: Sequence[Stage], entities: Sequence[int], scenarios: int, stats: Stats
) -> dict[tuple[int, int, int], float]:
    """External scenarios by (stage, scenario, entity), autocorrelated within a scenario."""
    random = np.random.default_rng(len(entities))
    values = {}
    for scenario in range(scenarios):
        for entity in entities:
            z = random.standard_normal()
            for stage in stages:
                z = 0.8 * z + 0.6 * random.standard_normal()
                values[stage.id, scenario, entity] = stats.mean + stats.std * z
    return values
