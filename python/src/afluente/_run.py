"""One published run."""

import copy
import operator
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import chain
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from afluente import _errors
from afluente._decoder import Record
from afluente._digest import past_inflows_digest
from afluente._equation import Equation, equation
from afluente._graph import Graph
from afluente._laws import laws_by_class
from afluente._reader import Reader
from afluente._sections import FOREIGN, Numbers, Sections
from afluente._shapes import Shapes
from afluente._vectors import Block, Branches, Forward, Node, Openings, Trajectory

_BLOCK_BYTES = 16 << 20
"""What the records of one read may take in memory, unless a single forward pass takes more."""
_OWN_SOURCES = ("historical", "external")


class Run:
    """A run, from `Connection.open`. Use it on one thread, and close it or use it in `with`.

    Stages are named by position: their index, from 0, in the manifest's stages. A call reads
    only the partitions of the stages that it names, and memory stays bounded however large the
    run is. Coordinates that the run lacks raise IndexError.
    """

    def __init__(self, run_id: str, manifest: Record, reader: Reader) -> None:
        self.id = run_id
        self.stage_count = len(manifest["stages"])
        self.iterations: int = manifest["training"]["iterations"]
        self.forward_passes: int = manifest["training"]["scenarios"]
        simulation = manifest["simulation"]
        self.simulation_scenarios: int = simulation["iterations"] * simulation["scenarios"]
        graph = manifest.get("graph")
        self.has_graph = graph is not None
        """Whether the run has a policy graph. A solver then keeps its cuts by node, and not by stage."""
        self.iteration_limit: int = graph["iteration_limit"] if graph else self.iterations
        """The iterations that the case asks for. Enumerated passes are published once, for a solver to repeat."""
        self._graph = Graph(manifest) if graph else None
        self._manifest = manifest
        self._laws = laws_by_class(run_id, manifest)
        self._sections = Sections(run_id, manifest)
        self._shapes = Shapes(manifest, reader.decoder)
        self._reader = reader

    def __enter__(self) -> "Run":
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        self._reader.close()

    def manifest(self) -> dict[str, Any]:
        """A copy of the run's record on the runs topic: stages, seeds, slot layout, provenance."""
        return self._reader.locator.catalog.manifest() or copy.deepcopy(self._manifest)

    def status(self) -> Literal["complete", "incomplete", "expired"]:
        """Asks Kafka how much of the run it holds now."""
        try:
            self.require_complete()
        except _errors.IncompleteRunError:
            return "incomplete"
        except _errors.ExpiredRunError:
            return "expired"
        return "complete"

    def require_complete(self) -> None:
        """Raises IncompleteRunError or ExpiredRunError unless Kafka holds every record."""
        self._reader.locator.require_complete(self._sections)

    def require_past_inflows(self, past_inflows_m3s: Mapping[int, ArrayLike]) -> None:
        """Raises PastInflowsChangedError unless the run was made from these initial inflows.

        Replayed noise reproduces its record only from them. Give the case's `past_inflows` by
        hydro id, newest first. An edition's are its moved lags, once a stage has closed.
        """
        if past_inflows_digest(past_inflows_m3s) != self._manifest["past_inflows_digest"]:
            raise _errors.PastInflowsChangedError(
                f"Run {self.id} was made from other past_inflows than these. "
                "Publish the case again, and open the new run."
            )

    def model(self) -> list[Equation]:
        """The equation of every hydro, then every bus, then every non-controllable source."""
        section, decoder = self._sections.models, self._reader.decoder
        messages = self._reader.read(section, np.arange(section.records))
        return [
            equation(entity_class, entity_id, self._laws[entity_class], decoder.value(message), self._manifest)
            for (entity_class, entity_id), message in zip(self._sections.entities, messages, strict=True)
        ]

    def openings(self, stage: int) -> Openings:
        """In a policy graph, a backward pass takes `branches` instead."""
        self._require("stage positions", stage, range(self.stage_count))
        return self._openings(stage, range(self._manifest["stages"][stage]["openings"]))

    def branches(self, node: int) -> Branches:
        """What a backward pass solves at a node of the policy graph. Empty at the last stage."""
        if self._graph is None:
            raise IndexError(f"run {self.id} has no policy graph: use openings(stage)")
        if operator.index(node) not in self._graph.stage_of:
            raise IndexError(f"run {self.id} has no node {node}")
        return self._graph.branches(node, self.nodes, self._openings)

    def forward(self, iteration: int, scenario: int, stage: int) -> Forward:
        """One stage of one pass. Training counts iterations from 1; simulation is iteration 0."""
        self._require("stage positions", stage, range(self.stage_count))
        self._require(self._scenario_name(iteration), scenario, self._scenarios(iteration))
        number = (self._sections.first_pass(iteration) + scenario) * self.stage_count + stage
        message = self._reader.get(self._sections.forward, int(number))
        rows = self._shapes.forward_decoder([stage])(np.array([number]), [message])
        return next(self._shapes.forwards([(iteration, scenario)], [stage], rows))

    def block(
        self, iteration: int, scenarios: Iterable[int] | None = None, stages: Iterable[int] | None = None
    ) -> Block:
        """Some passes of an iteration at some stages, in the order given; by default, all of them."""
        passes = self._chosen(self._scenario_name(iteration), scenarios, self._scenarios(iteration))
        positions = self._chosen("stage positions", stages, range(self.stage_count))
        numbers = self._sections.forward_numbers(self._sections.first_pass(iteration) + passes, positions)
        messages = self._reader.read(self._sections.forward, numbers)
        rows = self._shapes.forward_decoder(positions.tolist())(numbers, messages)
        return self._shapes.block(iteration, passes, positions, rows)

    def blocks(self, rank: int = 0, ranks: int = 1, stages: Iterable[int] | None = None) -> Iterator[Block]:
        """One worker's share of every iteration and then of the simulation, read one block ahead of the loop.

        Of n passes, the share is those from rank * n // ranks up to (rank + 1) * n // ranks. A large
        share comes as several blocks, and an empty one as none.
        """
        rank, ranks = operator.index(rank), operator.index(ranks)
        if ranks < 1:
            raise ValueError(f"ranks is the number of workers, and must be 1 or more, not {ranks}")
        if rank not in range(ranks):
            raise IndexError(f"ranks count from 0: of {ranks}, they are 0 to {ranks - 1}, not {rank}")
        positions = self._chosen("stage positions", stages, range(self.stage_count))
        most = self._passes_per_read(positions)

        def requests() -> Iterator[tuple[Numbers, tuple[int, Numbers]]]:
            for iteration in (*range(1, self.iterations + 1), 0):
                count = len(self._scenarios(iteration))
                share = range(rank * count // ranks, (rank + 1) * count // ranks)
                for passes in _pieces(share, most):
                    first = self._sections.first_pass(iteration)
                    yield self._sections.forward_numbers(first + passes, positions), (iteration, passes)

        return self._reader.read_ahead(
            self._sections.forward,
            requests(),
            self._shapes.forward_decoder(positions.tolist()),
            lambda share, rows: self._shapes.block(*share, positions.copy(), rows),
        )

    def iter_forward(self, stages: Iterable[int] | None = None) -> Iterator[Forward]:
        """Every forward vector, or those at some stages, read a little ahead of the loop.

        Training comes before simulation; within each, by iteration, scenario and stage.
        """
        positions = np.unique(self._chosen("stage positions", stages, range(self.stage_count)))
        section, most = self._sections.forward, self._passes_per_read(positions)
        requests = (
            (self._sections.forward_numbers(passes, positions), passes)
            for part in section.by_part(range(section.records))
            for passes in _pieces(range(part.start // self.stage_count, part.stop // self.stage_count), most)
        )
        pieces = self._reader.read_ahead(
            section,
            requests,
            self._shapes.forward_decoder(positions.tolist()),
            lambda passes, rows: self._shapes.forwards(
                [*map(self._sections.iteration_and_scenario, passes.tolist())], positions.tolist(), rows
            ),
        )
        return chain.from_iterable(pieces)

    def backward_sample(self, iteration: int, stage: int) -> NDArray[np.intp]:
        """The openings that a Monte Carlo backward pass visits. Needs `--backward-samples`."""
        if not self._manifest["backward_samples"]:
            raise IndexError(f"run {self.id} was published without --backward-samples")
        self._require("training iterations", iteration, range(1, self.iterations + 1))
        self._require("stage positions", stage, range(self.stage_count))
        number = self._sections.backward_number(iteration, stage)
        message = self._reader.get(self._sections.backward, number)
        return np.array(self._reader.decoder.value(message)["openings"], np.intp)

    def nodes(self, stage: int) -> Iterator[Node]:
        """A stage's nodes, lazily and by id. Needs a policy graph or `--complete-tree`."""
        if not (self.has_graph or self._manifest["complete_tree"]):
            raise IndexError(f"run {self.id} has no policy graph, and was published without --complete-tree")
        self._require("stage positions", stage, range(self.stage_count))
        section, most = self._sections.nodes, max(1, _BLOCK_BYTES // self._shapes.node_bytes(stage))
        parts = section.by_part(range(*self._sections.first_node[stage : stage + 2]))
        pieces = self._reader.read_ahead(
            section,
            ((numbers, numbers.tolist()) for part in parts for numbers in _pieces(part, most)),
            self._shapes.node_decoder(stage),
            lambda numbers, rows: self._shapes.nodes([*map(self._sections.node_id, numbers)], stage, rows),
        )
        return chain.from_iterable(pieces)

    def inverted(self, source: str, scenario: int, *, entity_class: str = "inflow") -> Trajectory:
        """An observed trajectory's values and noise.

        The run's own sources are `historical`, whose scenarios are first years, and `external`; they
        give every stage. Any other is fed through the observations topic, and gives the stages that
        are inverted by now, which may be none.
        """
        slots = {layout["entity_class"]: layout["slot_ids"] for layout in self._manifest["classes"]}
        if entity_class not in self._laws:
            raise ValueError(f"entity_class is one of {', '.join(self._laws)}, not {entity_class!r}")
        if not slots.get(entity_class):
            raise IndexError(f"run {self.id} has no {entity_class} that takes noise")
        section = self._sections.trajectory(entity_class, source, operator.index(scenario))
        numbers = self._sections.inverted.numbers_of(section.keys_of(np.arange(self.stage_count)))
        if FOREIGN not in numbers:
            messages = self._reader.read(self._sections.inverted, numbers)
        else:
            what = f"{entity_class} scenario {scenario} of source {source!r}"
            messages = self._reader.live.read(section, what)
            if not messages and source in _OWN_SOURCES:
                raise IndexError(f"run {self.id} has no {what}; its manifest lists its own under 'observed'")
        return self._shapes.trajectory(slots[entity_class], messages)

    def _openings(self, stage: int, indices: Sequence[int]) -> Openings:
        section, first = self._sections.openings, self._sections.first_opening[stage]
        return self._shapes.openings([self._reader.get(section, first + index) for index in indices])

    def _passes_per_read(self, stages: Numbers) -> int:
        return max(1, _BLOCK_BYTES // max(1, self._shapes.pass_bytes(stages.tolist())))

    def _scenarios(self, iteration: int) -> range:
        if iteration == 0:
            return range(self.simulation_scenarios)
        self._require("training iterations", iteration, range(1, self.iterations + 1))
        return range(self.forward_passes)

    @staticmethod
    def _scenario_name(iteration: int) -> str:
        return "forward passes" if iteration else "simulation scenarios"

    def _chosen(self, what: str, numbers: Iterable[int] | None, valid: range) -> Numbers:
        if numbers is None:
            return np.arange(valid.start, valid.stop)
        return np.array([self._require(what, number, valid) for number in numbers], np.int64)

    def _require(self, what: str, number: int, valid: range) -> int:
        if number not in valid:
            held = f"{what} {valid[0]} to {valid[-1]}, not {number}" if valid else f"no {what}"
            raise IndexError(f"run {self.id} has {held}")
        return number


def _pieces(numbers: range, most: int) -> Iterator[Numbers]:
    return (np.arange(first, min(first + most, numbers.stop)) for first in numbers[::most])
