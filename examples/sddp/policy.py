"""The system that the solver plans, as a linear programme for each node, and the cuts that join them.

Reservoirs and thermal plants serve one load at least cost. The system is synthetic, and the same
at every stage of every run. No cost is negative or discounted: `Policy.inherit` rests on that.

A run without a policy graph is a chain: it has one node at each stage, whose id is the stage's position.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import highspy
import numpy as np
from numpy.typing import NDArray

import afluente

Floats = NDArray[np.float64]
Cut = tuple[int, Floats, float, Floats]
"""A node, a state that it may end in, and the expected cost from there with its slope."""

# Water is measured in m3/s kept up for a stage, and each m3/s through a turbine gives 1 MW.
RESERVOIR_SIZE = 120.0
INITIAL_STORAGE = 40.0
TURBINE_LIMIT = 140.0
THERMAL_PLANTS = [(30.0, 20.0), (30.0, 60.0), (30.0, 150.0), (highspy.kHighsInf, 900.0)]
"""Capacity in MW and cost for each MW; the last stands for load that is not served."""
BORROWED_WATER_COST = 5000.0
"""Keeps a stage feasible when the model gives a negative inflow."""


class SolverError(Exception):
    """The run cannot be solved. The message names the cause and the fix."""


@dataclass(frozen=True)
class Solution:
    cost: float
    """Of this stage and, as far as the cuts know, of all later ones."""
    future_cost: float
    """The later ones' part of it."""
    slope: Floats
    """The derivative of the whole cost with respect to the incoming state."""
    state: Floats
    """For each hydro, its storage and then its lags."""


@dataclass(frozen=True)
class Plan:
    """A stage's decisions, averaged over its openings."""

    water: Floats
    """For each hydro: its inflow, what it borrows, turbines and spills, and its storage at the end."""
    thermal_mw: Floats
    load_mw: float


@dataclass(frozen=True)
class RandomRow:
    """The constraint value - coefficients @ lags = constant, whose numbers depend on the noise."""

    equation: afluente.Equation
    index: int
    lags: list[highspy.highs_var]

    def own(self, noise: Floats) -> float:
        return 0.0 if self.equation.slot is None else float(noise[self.equation.slot])


class Stage:
    """The linear programme of a stage at one node, and the cuts that bound its future cost."""

    def __init__(self, t: int, hydros: list[afluente.Equation], bus: afluente.Equation) -> None:
        self._lp = lp = highspy.Highs()
        lp.setOptionValue("output_flag", False)
        self._future_cost = lp.addVariable(obj=1.0)
        self._incoming: list[highspy.highs_var] = []
        self._outgoing: list[highspy.highs_var] = []
        self._t = t
        self._random_rows: list[RandomRow] = []
        self._water: list[list[highspy.highs_var]] = []

        self._thermal = [lp.addVariable(ub=mw, obj=cost) for mw, cost in THERMAL_PLANTS]
        supply = [*self._thermal]
        for hydro in hydros:
            stored, inflow = self._free(), self._free()
            lags = [self._free() for _ in hydro.initial_lags]
            kept, turbined = lp.addVariable(ub=RESERVOIR_SIZE), lp.addVariable(ub=TURBINE_LIMIT)
            spilled, borrowed = lp.addVariable(), lp.addVariable(obj=BORROWED_WATER_COST)
            self._random_rows.append(RandomRow(hydro, lp.addConstr(inflow == 0).index, lags))
            lp.addConstr(kept + turbined + spilled == stored + inflow + borrowed)
            self._incoming += [stored, *lags]
            self._outgoing += [kept, *[inflow, *lags][:-1]]
            self._water.append([inflow, borrowed, turbined, spilled, kept])
            supply.append(turbined)
        self._load = load = self._free()
        self._random_rows.append(RandomRow(bus, lp.addConstr(load == 0).index, []))
        lp.addConstr(lp.qsum(supply) >= load)

    def solve(self, state: Floats, noise: Floats) -> Solution:
        for variable, value in zip(self._incoming, state, strict=True):
            self._lp.changeColBounds(variable.index, value, value)
        for row in self._random_rows:
            self._set(row, row.own(noise))
        self._lp.run()
        if self._lp.getModelStatus() != highspy.HighsModelStatus.kOptimal:
            raise SolverError(
                f"HiGHS did not solve stage {self._t}: {self._lp.getModelStatus().name}. "
                "Check the case's inflows and load for a wrong unit."
            )
        future_cost, *outgoing = self._lp.vals([self._future_cost, *self._outgoing])
        slope = self._lp.variableDuals(self._incoming)
        return Solution(self._lp.getObjectiveValue(), future_cost, slope, np.array(outgoing))

    def expect(self, state: Floats, openings: afluente.Openings) -> tuple[float, Floats]:
        """The expected cost from a state, and its slope."""
        solutions = [self.solve(state, noise) for noise in openings.noise]
        cost = openings.probabilities @ [solution.cost for solution in solutions]
        return float(cost), openings.probabilities @ np.array([s.slope for s in solutions])

    def plan(self, state: Floats, openings: afluente.Openings) -> Plan:
        mean = np.zeros(self._lp.getNumCol())
        for noise, probability in zip(openings.noise, openings.probabilities, strict=True):
            self.solve(state, noise)
            mean += probability * np.array(self._lp.getSolution().col_value)
        water = [[variable.index for variable in of_hydro] for of_hydro in self._water]
        return Plan(mean[water], mean[[plant.index for plant in self._thermal]], mean[self._load.index])

    def randomness(self, openings: afluente.Openings) -> list[object]:
        """All that the stage's expected cost takes from a run, under any noise law."""
        rows = (row.equation.affine(self._t, row.own(noise)) for noise in openings.noise for row in self._random_rows)
        return [*openings.probabilities, *((constant, *coefficients) for constant, coefficients in rows)]

    def add_cut(self, state: Floats, cost: float, slope: Floats) -> None:
        slope = np.where(abs(slope) > 1e-9, slope, 0.0)  # highspy refuses a smaller coefficient, unless it is zero.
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
    """Every node's programme. Each process has a copy, and all copies get the same cuts."""

    def __init__(self, run: afluente.Run) -> None:
        model = run.model()
        self.hydros = hydros = [equation for equation in model if equation.entity_class == "inflow"]
        buses = [equation for equation in model if equation.entity_class == "load"]
        if not buses:
            raise SolverError(
                f"Run {run.id} has no load, so there is nothing to plan for. Give the case a bus in "
                "system/buses.json and its load in scenarios/load_seasonal_stats.csv, and publish it again."
            )
        if len(buses) > 1 or not hydros:
            raise SolverError(
                f"Run {run.id} has {len(hydros)} hydros and {len(buses)} buses. "
                "This solver needs a case with at least one hydro and exactly one bus."
            )
        self.dates = [(stage["start_date"], stage["end_date"]) for stage in run.manifest()["stages"]]
        self.cuts: list[Cut] = []
        self.repeats = run.iteration_limit > run.iterations
        """Whether the passes are all the paths of a tree, and so the same in every iteration."""
        stages = range(run.stage_count)
        nodes = {node.id: t for t in stages for node in run.nodes(t)} if run.has_graph else {t: t for t in stages}
        self._stages = {node: Stage(t, hydros, buses[0]) for node, t in nodes.items()}
        self._children = {node: children(run, node) for node, t in nodes.items() if t < stages[-1]}
        self._root, self._first_openings = self._stages[next(iter(nodes))], run.openings(0)
        self._start = np.concatenate([[INITIAL_STORAGE, *hydro.initial_lags] for hydro in hydros])

    def improve(self, block: afluente.Block) -> list[Cut]:
        """Goes forward and backward along the block's passes, and returns the cuts that it adds."""
        nodes = [block.stages] * len(block.scenarios) if block.nodes is None else block.nodes
        passes = [[*zip(path.tolist(), noise, strict=True)] for path, noise in zip(nodes, block.noise, strict=True)]
        # All paths through a node of a tree reach it in one state, so they go together and share its cut.
        groups = [passes] if self.repeats else [[each] for each in passes]
        return [cut for group in groups for cut in self._backward(self._forward(group))]

    def add(self, cuts: list[Cut]) -> None:
        for node, state, cost, slope in cuts:
            self._stages[node].add_cut(state, cost, slope)
        self.cuts += cuts

    def inherit(self, earlier: "Policy") -> None:
        """Adds those cuts of another run's policy that are lower bounds here too.

        A cut bounds the cost of the stages after its own. It holds if they all come again unchanged,
        whatever follows them, since further stages can only add cost. Editions are always chains.
        """
        if earlier.dates[-1] not in self.dates:
            return
        shift = len(earlier.dates) - 1 - self.dates.index(earlier.dates[-1])
        first = len(earlier.dates) - 1  # The first of the earlier policy's stages whose cuts hold.
        while first > max(shift, 0) and earlier._identity(first) == self._identity(first - shift):
            first -= 1
        self.add([(t - shift, state, cost, slope) for t, state, cost, slope in earlier.cuts if t >= first])

    def lower_bound(self) -> float:
        return self._root.expect(self._start, self._first_openings)[0]

    def plan(self) -> Plan:
        return self._root.plan(self._start, self._first_openings)

    def _forward(self, passes: list[list[tuple[int, Floats]]]) -> dict[int, Solution]:
        """Each pass is a node and its noise at each stage. Parents come before their children in the result."""
        visited: dict[int, Solution] = {}
        for steps in passes:
            state = self._start
            for node, noise in steps[:-1]:
                if node not in visited:
                    visited[node] = self._stages[node].solve(state, noise)
                state = visited[node].state
        return visited

    def _backward(self, visited: dict[int, Solution]) -> Iterator[Cut]:
        for node, at in reversed(visited.items()):
            shares = [self._stages[child].expect(at.state, each) for child, each in self._children[node].items()]
            cut = node, at.state, sum(cost for cost, _ in shares), np.sum([slope for _, slope in shares], axis=0)
            # Repeated passes would give the same cuts again. Without those, training can tell when it is done.
            if not self.repeats or cut[2] > at.future_cost * (1 + 1e-9) + 1e-6:
                self.add([cut])
                yield cut

    def _identity(self, t: int) -> object:
        randomness = self._stages[t].randomness(self._children[t - 1][t])
        return self.dates[t], [hydro.entity_id for hydro in self.hydros], randomness


def children(run: afluente.Run, node: int) -> dict[int, afluente.Openings]:
    """Each child's openings. Their probabilities include the edge's, and so sum to 1 over all the children."""
    if not run.has_graph:
        return {node + 1: run.openings(node + 1)}
    branches = run.branches(node)
    rows = {child: np.flatnonzero(branches.nodes == child) for child in np.unique(branches.nodes).tolist()}
    return {child: afluente.Openings(branches.noise[at], branches.probabilities[at]) for child, at in rows.items()}
