"""The order in which a run's records are numbered on each topic."""

from bisect import bisect_right
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import accumulate
from operator import mul

import numpy as np
from numpy.typing import NDArray

from afluente import _layout
from afluente._decoder import Record
from afluente._layout import Layout, encode

Numbers = NDArray[np.int64]


@dataclass(frozen=True)
class Section:
    """A run's records on one topic."""

    topic: str
    records: int
    records_per_part: int
    key_layout: Layout
    keys_of: Callable[[Numbers], list[bytes]]
    """The keys of numbered records, in Avro's encoding."""
    stages_of: Callable[[Numbers], Numbers] | None
    """None unless the topic is partitioned by stage."""

    def part(self, index: int) -> range:
        """The numbers of a part's records."""
        first = index * self.records_per_part
        return range(first, min(first + self.records_per_part, self.records))

    def by_part(self, numbers: range) -> Iterator[range]:
        """The numbers, cut where one part ends and the next starts."""
        for index in range(numbers.start // self.records_per_part, -(-numbers.stop // self.records_per_part)):
            part = self.part(index)
            yield range(max(part.start, numbers.start), min(part.stop, numbers.stop))


class Sections:
    """Forward passes are numbered through the whole run, training first."""

    def __init__(self, run_id: str, manifest: Record) -> None:
        openings = [stage["openings"] for stage in manifest["stages"]]
        self.first_opening: list[int] = [0, *accumulate(openings)]
        self.first_node: list[int] = [0, *accumulate(accumulate(openings, mul))]
        self.entities: list[tuple[str, int]] = [
            (layout["entity_class"], entity) for layout in manifest["classes"] for entity in layout["entity_ids"]
        ]
        self._run_id = run_id
        self._stages = stages = len(openings)
        self._encoded_stages = [encode([stage]) for stage in range(stages)]
        self._passes: int = manifest["training"]["scenarios"]
        self._training_passes: int = manifest["training"]["iterations"] * self._passes
        sizes: dict[str, tuple[int, int]] = {
            s["topic"]: (s["records"], s["records_per_part"]) for s in manifest["sections"]
        }

        def section(
            topic: str,
            layout: Layout,
            keys_of: Callable[[Numbers], list[bytes]],
            stages_of: Callable[[Numbers], Numbers] | None,
        ) -> Section:
            return Section(topic, *sizes.get(topic, (0, 1)), layout, keys_of, stages_of)

        def keys(fields_of: Callable[[int], tuple[str | int, ...]]) -> Callable[[Numbers], list[bytes]]:
            return lambda numbers: [encode((run_id, *fields_of(number))) for number in numbers.tolist()]

        self.models = section("models", _layout.MODEL_KEY, keys(self.entities.__getitem__), None)
        self.openings = section("openings", _layout.OPENING_KEY, keys(self._opening), _stages_from(self.first_opening))
        self.forward = section("forward", _layout.FORWARD_KEY, self._forward_keys, lambda n: n % stages)
        self.backward = section("backward", _layout.BACKWARD_KEY, keys(self._backward), lambda n: n % stages)
        self.nodes = section("nodes", _layout.NODE_KEY, keys(self._node), _stages_from(self.first_node))

    def first_pass(self, iteration: int) -> int:
        return (iteration - 1) * self._passes if iteration else self._training_passes

    def iteration_and_scenario(self, forward_pass: int) -> tuple[int, int]:
        if forward_pass >= self._training_passes:
            return 0, forward_pass - self._training_passes
        return forward_pass // self._passes + 1, forward_pass % self._passes

    def forward_numbers(self, passes: Numbers, stages: Numbers) -> Numbers:
        return (passes[:, None] * self._stages + stages).ravel()

    def backward_number(self, iteration: int, stage: int) -> int:
        return (iteration - 1) * self._stages + stage

    def _forward_keys(self, numbers: Numbers) -> list[bytes]:
        passes, stages = (column.tolist() for column in np.divmod(numbers, self._stages))
        starts = {}
        for forward_pass in set(passes):
            iteration, scenario = self.iteration_and_scenario(forward_pass)
            phase = "training" if iteration else "simulation"
            starts[forward_pass] = encode((self._run_id, phase, iteration, scenario))
        ends = self._encoded_stages
        return [starts[at] + ends[stage] for at, stage in zip(passes, stages, strict=True)]

    def _opening(self, number: int) -> tuple[int, int]:
        stage = bisect_right(self.first_opening, number) - 1
        return stage, number - self.first_opening[stage]

    def _backward(self, number: int) -> tuple[int, int]:
        return number // self._stages + 1, number % self._stages

    def _node(self, number: int) -> tuple[int, int]:
        return bisect_right(self.first_node, number) - 1, number


def _stages_from(first_numbers: list[int]) -> Callable[[Numbers], Numbers]:
    # A tree too large to be published has node numbers beyond 64 bits.
    firsts = np.array([first for first in first_numbers if first < 1 << 63], np.int64)
    return lambda numbers: np.searchsorted(firsts, numbers, side="right") - 1
