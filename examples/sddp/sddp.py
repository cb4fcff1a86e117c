"""A small SDDP solver that takes all its randomness from Afluente's topics.

Reservoirs and thermal plants serve one load at least cost. The system is synthetic. The inflow
model, the openings of the backward pass and the noise of the forward pass come from the run, so
the solver has no seed and no generator. It expects monthly stages of one block, and one bus.
"""

import argparse
from collections.abc import Iterator
from dataclasses import dataclass

import highspy
import numpy as np
from numpy.typing import NDArray

import afluente

Floats = NDArray[np.float64]

# Water is measured in m3/s kept up for a stage, and each m3/s through a turbine gives 1 MW.
RESERVOIR_SIZE = 120.0
INITIAL_STORAGE = 40.0
TURBINE_LIMIT = 140.0
THERMAL_PLANTS = [(30.0, 20.0), (30.0, 60.0), (30.0, 150.0), (highspy.kHighsInf, 900.0)]
"""Capacity in MW and cost for each MW; the last stands for load that is not served."""
BORROWED_WATER_COST = 5000.0
"""Keeps a stage feasible when the linear model gives a negative inflow."""


@dataclass(frozen=True)
class Solution:
    cost: float
    """Of this stage and, as far as the cuts know, of all later ones."""
    slope: Floats
    """The derivative of that cost with respect to the incoming state."""
    state: Floats
    """For each hydro, its storage and then its lags."""


class Stage:
    """The linear programme of one stage, and the cuts that bound its future cost."""

    def __init__(self, t: int, hydros: list[afluente.Equation], bus: afluente.Equation) -> None:
        self._lp = lp = highspy.Highs()
        lp.setOptionValue("output_flag", False)
        self._future_cost = lp.addVariable(obj=1.0)
        self._incoming: list[highspy.highs_var] = []
        self._outgoing: list[highspy.highs_var] = []
        self._noise = {e.slot: self._free() for e in (*hydros, bus) if e.slot is not None}

        supply = [lp.addVariable(ub=mw, obj=cost) for mw, cost in THERMAL_PLANTS]
        for hydro in hydros:
            stored, inflow = self._free(), self._free()
            lags = [self._free() for _ in hydro.initial_lags]
            kept, turbined = lp.addVariable(ub=RESERVOIR_SIZE), lp.addVariable(ub=TURBINE_LIMIT)
            spilled, borrowed = lp.addVariable(), lp.addVariable(obj=BORROWED_WATER_COST)
            memory = lp.qsum(c * lag for c, lag in zip(hydro.coefficients[t], lags, strict=True))
            lp.addConstr(inflow == memory + self._random_part(t, hydro))
            lp.addConstr(kept + turbined + spilled == stored + inflow + borrowed)
            self._incoming += [stored, *lags]
            self._outgoing += [kept, *[inflow, *lags][:-1]]
            supply.append(turbined)
        lp.addConstr(lp.qsum(supply) >= self._random_part(t, bus))

    def solve(self, state: Floats, noise: Floats) -> Solution:
        fixed = [*zip(self._incoming, state, strict=True)]
        fixed += [(variable, noise[slot]) for slot, variable in self._noise.items()]
        for variable, value in fixed:
            self._lp.changeColBounds(variable.index, value, value)
        self._lp.run()
        if self._lp.getModelStatus() != highspy.HighsModelStatus.kOptimal:
            raise RuntimeError(f"a stage was not solved: {self._lp.getModelStatus()}")
        return Solution(
            self._lp.getObjectiveValue(), self._lp.variableDuals(self._incoming), self._lp.vals(self._outgoing)
        )

    def expect(self, state: Floats, openings: afluente.Openings) -> tuple[float, Floats]:
        """The expected cost from a state, and its slope."""
        solutions = [self.solve(state, noise) for noise in openings.noise]
        cost = openings.probabilities @ [solution.cost for solution in solutions]
        return float(cost), openings.probabilities @ np.array([s.slope for s in solutions])

    def add_cut(self, state: Floats, cost: float, slope: Floats) -> None:
        change = (g * (x - at) for g, x, at in zip(slope, self._outgoing, state, strict=True))
        self._lp.addConstr(self._future_cost >= cost + self._lp.qsum(change))

    def _free(self) -> highspy.highs_var:
        variable: highspy.highs_var = self._lp.addVariable(lb=-highspy.kHighsInf)
        return variable

    def _random_part(self, t: int, entity: afluente.Equation) -> highspy.highs_linear_expression:
        part = highspy.highs_linear_expression(float(entity.base[t]))
        if entity.slot is not None:
            part += float(entity.sigma[t]) * self._noise[entity.slot]
        return part


def train(run: afluente.Run) -> Iterator[float]:
    """Yields the lower bound after each of the run's iterations."""
    model = run.model()
    hydros = [equation for equation in model if equation.entity_class == "inflow"]
    (bus,) = (equation for equation in model if equation.entity_class == "load")
    stages = [Stage(t, hydros, bus) for t in range(run.stage_count)]
    openings = [run.openings(t) for t in range(run.stage_count)]
    start = np.concatenate([[INITIAL_STORAGE, *hydro.initial_lags] for hydro in hydros])

    for iteration in range(1, run.iterations + 1):
        for scenario in range(run.forward_passes):
            visited = [start]
            for t, stage in enumerate(stages[:-1]):
                noise = run.forward(iteration, scenario, t).noise
                visited.append(stage.solve(visited[t], noise).state)
            for t in range(run.stage_count - 1, 0, -1):
                stages[t - 1].add_cut(visited[t], *stages[t].expect(visited[t], openings[t]))
        yield stages[0].expect(start, openings[0])[0]


def main() -> None:
    parser = argparse.ArgumentParser(description="Trains an SDDP policy on a published run.")
    parser.add_argument("run", nargs="?", help="the run's id (default: the newest)")
    parser.add_argument("--bootstrap-server", default="localhost:9092")
    parser.add_argument("--schema-registry", default="http://localhost:8081")
    parser.add_argument("--prefix", default="afluente")
    args = parser.parse_args()
    try:
        with (
            afluente.connect(args.bootstrap_server, args.schema_registry, prefix=args.prefix) as kafka,
            kafka.open(args.run, patience=30) as run,
        ):
            for iteration, bound in enumerate(train(run), start=1):
                print(f"iteration {iteration:2}  lower bound {bound:.6f}")
    except afluente.AfluenteError as error:
        raise SystemExit(error) from None


if __name__ == "__main__":
    main()
