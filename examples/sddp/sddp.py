"""A small SDDP solver that takes all its randomness from Afluente's topics.

Reservoirs and thermal plants serve one load at least cost. The system is synthetic. The inflow
model, the openings of the backward pass and the noise of the forward pass come from the run, so
the solver has no seed and no generator. It expects monthly stages of one block, and one bus.
"""

import argparse
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import groupby, takewhile
from multiprocessing import Pipe, get_context
from multiprocessing.connection import Connection

import highspy
import numpy as np
from numpy.typing import NDArray

import afluente

Floats = NDArray[np.float64]
Cut = tuple[int, Floats, float, Floats]
"""A stage, a state that it may end in, and the expected cost from there with its slope."""

# Water is measured in m3/s kept up for a stage, and each m3/s through a turbine gives 1 MW.
RESERVOIR_SIZE = 120.0
INITIAL_STORAGE = 40.0
TURBINE_LIMIT = 140.0
THERMAL_PLANTS = [(30.0, 20.0), (30.0, 60.0), (30.0, 150.0), (highspy.kHighsInf, 900.0)]
"""Capacity in MW and cost for each MW; the last stands for load that is not served."""
BORROWED_WATER_COST = 5000.0
"""Keeps a stage feasible when the model gives a negative inflow."""


@dataclass(frozen=True)
class Solution:
    cost: float
    """Of this stage and, as far as the cuts know, of all later ones."""
    slope: Floats
    """The derivative of that cost with respect to the incoming state."""
    state: Floats
    """For each hydro, its storage and then its lags."""


@dataclass(frozen=True)
class RandomRow:
    """The constraint value - coefficients @ lags = constant, whose numbers depend on the noise."""

    equation: afluente.Equation
    index: int
    lags: list[highspy.highs_var]


class Stage:
    """The linear programme of one stage, and the cuts that bound its future cost."""

    def __init__(self, t: int, hydros: list[afluente.Equation], bus: afluente.Equation) -> None:
        self._lp = lp = highspy.Highs()
        lp.setOptionValue("output_flag", False)
        self._future_cost = lp.addVariable(obj=1.0)
        self._incoming: list[highspy.highs_var] = []
        self._outgoing: list[highspy.highs_var] = []
        self._t = t
        self._random_rows: list[RandomRow] = []

        supply = [lp.addVariable(ub=mw, obj=cost) for mw, cost in THERMAL_PLANTS]
        for hydro in hydros:
            stored, inflow = self._free(), self._free()
            lags = [self._free() for _ in hydro.initial_lags]
            kept, turbined = lp.addVariable(ub=RESERVOIR_SIZE), lp.addVariable(ub=TURBINE_LIMIT)
            spilled, borrowed = lp.addVariable(), lp.addVariable(obj=BORROWED_WATER_COST)
            self._random_rows.append(RandomRow(hydro, lp.addConstr(inflow == 0).index, lags))
            lp.addConstr(kept + turbined + spilled == stored + inflow + borrowed)
            self._incoming += [stored, *lags]
            self._outgoing += [kept, *[inflow, *lags][:-1]]
            supply.append(turbined)
        load = self._free()
        self._random_rows.append(RandomRow(bus, lp.addConstr(load == 0).index, []))
        lp.addConstr(lp.qsum(supply) >= load)

    def solve(self, state: Floats, noise: Floats) -> Solution:
        for variable, value in zip(self._incoming, state, strict=True):
            self._lp.changeColBounds(variable.index, value, value)
        for row in self._random_rows:
            self._set(row, 0.0 if row.equation.slot is None else noise[row.equation.slot])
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

    def _set(self, row: RandomRow, noise: float) -> None:
        # The noise may change the coefficients too. With them in the row, the lags' duals are a cut's slopes.
        constant, coefficients = row.equation.affine(self._t, noise)
        self._lp.changeRowBounds(row.index, constant, constant)
        for lag, coefficient in zip(row.lags, coefficients, strict=True):
            self._lp.changeCoeff(row.index, lag.index, -coefficient)


class Policy:
    """Every stage's programme. Each process has a copy, and all copies get the same cuts."""

    def __init__(self, run: afluente.Run) -> None:
        model = run.model()
        hydros = [equation for equation in model if equation.entity_class == "inflow"]
        (bus,) = (equation for equation in model if equation.entity_class == "load")
        self._stages = [Stage(t, hydros, bus) for t in range(run.stage_count)]
        self._openings = [run.openings(t) for t in range(run.stage_count)]
        self._start = np.concatenate([[INITIAL_STORAGE, *hydro.initial_lags] for hydro in hydros])

    def improve(self, noise_by_stage: Floats) -> Iterator[Cut]:
        """Makes one forward and one backward pass, and yields the cuts that it adds."""
        visited = [self._start]
        for stage, noise in zip(self._stages[:-1], noise_by_stage, strict=False):
            visited.append(stage.solve(visited[-1], noise).state)
        for t in range(len(self._stages) - 1, 0, -1):
            cut = (t - 1, visited[t], *self._stages[t].expect(visited[t], self._openings[t]))
            self.add([cut])
            yield cut

    def add(self, cuts: list[Cut]) -> None:
        for t, state, cost, slope in cuts:
            self._stages[t].add_cut(state, cost, slope)

    def lower_bound(self) -> float:
        return self._stages[0].expect(self._start, self._openings[0])[0]


@contextmanager
def open_run(args: argparse.Namespace, run_id: str | None) -> Iterator[afluente.Run]:
    try:
        with (
            afluente.connect(args.bootstrap_server, args.schema_registry, prefix=args.prefix) as kafka,
            kafka.open(run_id, patience=30) as run,
        ):
            yield run
    except afluente.AfluenteError as error:
        raise SystemExit(error) from None


def work(args: argparse.Namespace, run_id: str, rank: int, ranks: int, parent: Connection) -> None:
    """Solves one rank's passes of each iteration, and trades its cuts for those of the other ranks."""
    with open_run(args, run_id) as run:
        policy = Policy(run)
        training = takewhile(lambda block: block.iteration > 0, run.blocks(rank, ranks))
        for _, blocks in groupby(training, lambda block: block.iteration):
            parent.send([cut for block in blocks for noise in block.noise for cut in policy.improve(noise)])
            policy.add(parent.recv())


def train(args: argparse.Namespace, run: afluente.Run) -> Iterator[float]:
    """Yields the lower bound after each of the run's iterations."""
    ranks = min(args.workers, run.forward_passes)
    workers = []
    for rank in range(ranks):
        ours, theirs = Pipe()
        # A Kafka client does not survive a fork, so each worker starts afresh and opens the run itself.
        get_context("spawn").Process(target=work, args=(args, run.id, rank, ranks, theirs), daemon=True).start()
        theirs.close()
        workers.append(ours)
    policy = Policy(run)
    for _ in range(run.iterations):
        cuts = {worker: worker.recv() for worker in workers}
        for worker in workers:
            worker.send([cut for other in workers if other is not worker for cut in cuts[other]])
            policy.add(cuts[worker])
        yield policy.lower_bound()


def main() -> None:
    parser = argparse.ArgumentParser(description="Trains an SDDP policy on a published run.")
    parser.add_argument("run", nargs="?", help="the run's id (default: the newest)")
    parser.add_argument("--workers", type=int, default=1, help="processes that share the passes (default: 1)")
    parser.add_argument("--bootstrap-server", default="localhost:9092")
    parser.add_argument("--schema-registry", default="http://localhost:8081")
    parser.add_argument("--prefix", default="afluente")
    args = parser.parse_args()
    if args.workers < 1:
        parser.error("--workers must be 1 or more")
    with open_run(args, args.run) as run:
        try:
            for iteration, bound in enumerate(train(args, run), start=1):
                print(f"iteration {iteration:2}  lower bound {bound:.6f}")
        except (EOFError, ConnectionError):
            raise SystemExit("A worker stopped before the last iteration.") from None


if __name__ == "__main__":
    main()
