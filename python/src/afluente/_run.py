"""One published run."""

import copy
from collections.abc import Iterable, Iterator, Mapping
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from afluente import _errors, _vectors
from afluente._digest import past_inflows_digest
from afluente._equation import Equation, equation
from afluente._link import Record
from afluente._reader import Reader
from afluente._sections import Sections
from afluente._vectors import Forward, Node, Openings, floats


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
        self._manifest = manifest
        self._sections = Sections(manifest)
        self._reader = reader

    def __enter__(self) -> "Run":
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        self._reader.close()

    def manifest(self) -> dict[str, Any]:
        """A copy of the run's record on the runs topic: stages, seeds, slot layout, provenance."""
        return copy.deepcopy(self._reader.catalog.manifests.get(self.id, self._manifest))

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
        catalog = self._reader.catalog
        catalog.refresh()
        if self.id not in catalog.manifests:
            raise _errors.expired(self.id, "the list of runs")
        if topics := self._reader.expired_topics():
            raise _errors.expired(self.id, ", ".join(topics))
        parts = sum(-(-s["records"] // s["records_per_part"]) for s in self._manifest["sections"])
        if catalog.manifests[self.id]["status"] != "complete" or len(catalog.parts) < parts:
            what = f"{len(catalog.parts)} of its {parts} parts are published"
            raise _errors.incomplete(self.id, what)

    def require_past_inflows(self, past_inflows_m3s: Mapping[int, ArrayLike]) -> None:
        """Raises PastInflowsChangedError unless the run was made from these initial inflows.

        Replayed noise reproduces its record only from them. Give the case's `past_inflows` by
        hydro id, newest first.
        """
        if past_inflows_digest(past_inflows_m3s) != self._manifest["past_inflows_digest"]:
            raise _errors.PastInflowsChangedError(
                f"Run {self.id} was made from other past_inflows than these. "
                "Publish the case again, and open the new run."
            )

    def model(self) -> list[Equation]:
        """The equation of every hydro, then every bus, then every non-controllable source."""
        section = self._sections.models
        return [
            equation(str(entity_class), int(entity_id), record, self._manifest)
            for (entity_class, entity_id), record in self._reader.scan(section, range(section.records))
        ]

    def openings(self, stage: int) -> Openings:
        self._require("stage positions", stage, range(self.stage_count))
        numbers = range(*self._sections.first_opening[stage : stage + 2])
        records = [self._reader.get(self._sections.openings, number) for number in numbers]
        return Openings(
            floats([record["noise"] for record in records]), floats([record["probability"] for record in records])
        )

    def forward(self, iteration: int, scenario: int, stage: int) -> Forward:
        """One stage of one pass. Training counts iterations from 1; simulation is iteration 0."""
        self._require("stage positions", stage, range(self.stage_count))
        if iteration == 0:
            self._require("simulation scenarios", scenario, range(self.simulation_scenarios))
        else:
            self._require("training iterations", iteration, range(1, self.iterations + 1))
            self._require("forward passes", scenario, range(self.forward_passes))
        number = self._sections.forward_number(iteration, scenario, stage)
        record = self._reader.get(self._sections.forward, number)
        return _vectors.forward(iteration, scenario, stage, record, self._manifest)

    def iter_forward(self, stages: Iterable[int] | None = None) -> Iterator[Forward]:
        """Every forward vector, or those at some stages, read as the loop asks for them.

        Training comes before simulation; within each, by iteration, scenario and stage.
        """
        wanted = None if stages is None else frozenset(stages)
        for stage in wanted or ():
            self._require("stage positions", stage, range(self.stage_count))
        section = self._sections.forward
        return (
            _vectors.forward(int(iteration), int(scenario), int(at), record, self._manifest)
            for (iteration, scenario, at), record in self._reader.scan(section, range(section.records), wanted)
        )

    def backward_sample(self, iteration: int, stage: int) -> NDArray[np.intp]:
        """The openings that a Monte Carlo backward pass visits. Needs `--backward-samples`."""
        if not self._manifest["backward_samples"]:
            raise IndexError(f"run {self.id} was published without --backward-samples")
        self._require("training iterations", iteration, range(1, self.iterations + 1))
        self._require("stage positions", stage, range(self.stage_count))
        number = self._sections.backward_number(iteration, stage)
        return np.array(self._reader.get(self._sections.backward, number)["openings"], np.intp)

    def nodes(self, stage: int) -> Iterator[Node]:
        """The complete tree's nodes at a stage, lazily and by id. Needs `--complete-tree`."""
        if not self._manifest["complete_tree"]:
            raise IndexError(f"run {self.id} was published without --complete-tree")
        self._require("stage positions", stage, range(self.stage_count))
        numbers = range(*self._sections.first_node[stage : stage + 2])
        return (
            _vectors.node(int(node_id), stage, record, self._manifest)
            for (node_id, _), record in self._reader.scan(self._sections.nodes, numbers)
        )

    def _require(self, what: str, number: int, valid: range) -> None:
        if number not in valid:
            held = f"{what} {valid[0]} to {valid[-1]}, not {number}" if valid else f"no {what}"
            raise IndexError(f"run {self.id} has {held}")
