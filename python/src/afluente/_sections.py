"""The order in which a run's records are numbered on each topic."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cache, lru_cache
from itertools import accumulate, chain
from operator import mul

import numpy as np
from numpy.typing import NDArray

from afluente import _layout
from afluente._decoder import Record
from afluente._layout import Layout, encode

Numbers = NDArray[np.int64]
FOREIGN = -1
"""The number of a key that is none of the section's."""

_Fields = tuple[str | int, ...]


@dataclass(frozen=True)
class Section:
    """A run's records on one topic."""

    topic: str
    records: int
    records_per_part: int
    key_layout: Layout
    keys_of: Callable[[Numbers], list[bytes]]
    """The keys of numbered records, in Avro's encoding."""
    number_of: Callable[[bytes], int]
    """The inverse of `keys_of`. For any other key it may return anything, or raise a LookupError or ValueError."""
    stages_of: Callable[[Numbers], Numbers] | None
    """None unless the topic is partitioned by stage."""

    @property
    def parts(self) -> int:
        return -(-self.records // self.records_per_part)

    @property
    def is_compacted(self) -> bool:
        return self.topic in ("models", "correlations")

    def numbers_of(self, keys: Sequence[bytes]) -> Numbers:
        """FOREIGN for a key that is none of the section's."""
        numbers = np.full(len(keys), FOREIGN)
        for at, key in enumerate(keys):
            with suppress(LookupError, ValueError):
                if 0 <= (number := self.number_of(key)) < self.records:
                    numbers[at] = number
        plausible = np.flatnonzero(numbers != FOREIGN)
        own = zip(plausible.tolist(), self.keys_of(numbers[plausible]), strict=True)
        numbers[[at for at, key in own if key != keys[at]]] = FOREIGN
        return numbers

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
        declared: list[list[int]] = manifest["graph"]["node_ids"] if manifest.get("graph") else []
        self.first_node: list[int] = [0, *accumulate(map(len, declared) if declared else accumulate(openings, mul))]
        self._declared_nodes = [*chain.from_iterable(declared)]
        self.entities: list[tuple[str, int]] = [
            (layout["entity_class"], entity) for layout in manifest["classes"] for entity in layout["entity_ids"]
        ]
        self._run_id = run_id
        self._stages = stages = len(openings)
        self._encoded_stages = [encode([stage]) for stage in range(stages)]
        # A read asks for the same passes' keys once for each partition.
        self._start_of_keys = lru_cache(maxsize=1024)(self._encode_pass)
        self._passes: int = manifest["training"]["scenarios"]
        self._training_passes: int = manifest["training"]["iterations"] * self._passes
        sizes: dict[str, tuple[int, int]] = {
            s["topic"]: (s["records"], s["records_per_part"]) for s in manifest["sections"]
        }

        def computed(
            topic: str,
            layout: Layout,
            keys_of: Callable[[Numbers], list[bytes]],
            number_at: Callable[..., int],
            stages_of: Callable[[Numbers], Numbers],
        ) -> Section:
            def number_of(key: bytes) -> int:
                return number_at(*layout.read_scalars(key, 0)[0][1:])

            return Section(topic, *sizes.get(topic, (0, 1)), layout, keys_of, number_of, stages_of)

        def listed(
            topic: str,
            layout: Layout,
            fields: Callable[[], Iterable[_Fields]],
            stages_of: Callable[[Numbers], Numbers] | None = None,
        ) -> Section:
            """For few records. Their keys are made when they are first needed."""
            keys = cache(lambda: [encode((run_id, *each)) for each in fields()])
            numbers = cache(lambda: {key: number for number, key in enumerate(keys())})
            return Section(
                topic,
                *sizes.get(topic, (0, 1)),
                layout,
                lambda wanted: [keys()[number] for number in wanted.tolist()],
                lambda key: numbers()[key],
                stages_of,
            )

        def keys(fields_of: Callable[[int], _Fields]) -> Callable[[Numbers], list[bytes]]:
            return lambda numbers: [encode((run_id, *fields_of(number))) for number in numbers.tolist()]

        def cycling(numbers: Numbers) -> Numbers:
            return numbers % stages

        self.models = listed("models", _layout.MODEL_KEY, lambda: self.entities)
        self.openings = computed(
            "openings",
            _layout.OPENING_KEY,
            keys(self._opening),
            lambda stage, opening: self.first_opening[stage] + opening,
            _stages_from(self.first_opening),
        )
        self.forward = computed(
            "forward",
            _layout.FORWARD_KEY,
            self._forward_keys,
            lambda _, iteration, scenario, stage: (self.first_pass(iteration) + scenario) * stages + stage,
            cycling,
        )
        self.backward = computed("backward", _layout.BACKWARD_KEY, keys(self._backward), self.backward_number, cycling)
        self.nodes = computed(
            "nodes", _layout.NODE_KEY, keys(self._node), self._node_number, _stages_from(self.first_node)
        )

        def warnings() -> Iterator[_Fields]:
            return (("study", index, "", "", 0) for index in range(sizes["validation"][0]))

        def series() -> Iterator[_Fields]:
            return ((*trajectory, entity) for trajectory, slots in _trajectories(manifest) for entity in slots)

        def vectors() -> Iterator[_Fields]:
            return ((*trajectory, stage) for trajectory, _ in _trajectories(manifest) for stage in range(stages))

        self.observations = listed("observations", _layout.OBSERVATION_KEY, series)
        self.inverted = listed("inverted", _layout.INVERTED_KEY, vectors, cycling)
        self.all = [
            listed("validation", _layout.VALIDATION_KEY, warnings),
            self.models,
            listed("correlations", _layout.CORRELATION_KEY, lambda: _correlation_rows(manifest)),
            self.observations,
            self.inverted,
            self.openings,
            self.forward,
            self.backward,
            self.nodes,
        ]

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

    def node_id(self, number: int) -> int:
        """A graph declares its nodes' ids. In the complete tree they are the numbers."""
        return self._declared_nodes[number] if self._declared_nodes else number

    def trajectory(self, entity_class: str, source: str, scenario: int) -> Section:
        """The inverted vectors of any one trajectory, numbered by stage."""
        start = encode((self._run_id, entity_class, source, scenario))
        keys = [start + stage for stage in self._encoded_stages]
        return Section(
            "inverted",
            self._stages,
            self._stages,
            _layout.INVERTED_KEY,
            lambda stages: [keys[stage] for stage in stages.tolist()],
            {key: stage for stage, key in enumerate(keys)}.__getitem__,
            None,
        )

    def _forward_keys(self, numbers: Numbers) -> list[bytes]:
        passes, stages = (column.tolist() for column in np.divmod(numbers, self._stages))
        starts = {forward_pass: self._start_of_keys(forward_pass) for forward_pass in set(passes)}
        ends = self._encoded_stages
        return [starts[at] + ends[stage] for at, stage in zip(passes, stages, strict=True)]

    def _encode_pass(self, forward_pass: int) -> bytes:
        iteration, scenario = self.iteration_and_scenario(forward_pass)
        return encode((self._run_id, "training" if iteration else "simulation", iteration, scenario))

    def _opening(self, number: int) -> tuple[int, int]:
        stage = bisect_right(self.first_opening, number) - 1
        return stage, number - self.first_opening[stage]

    def _backward(self, number: int) -> tuple[int, int]:
        return number // self._stages + 1, number % self._stages

    def _node(self, number: int) -> tuple[int, int]:
        return bisect_right(self.first_node, number) - 1, self.node_id(number)

    def _node_number(self, stage: int, node: int) -> int:
        if not self._declared_nodes:
            return node
        if stage < 0:  # It would count from the end.
            return FOREIGN
        return bisect_left(self._declared_nodes, node, self.first_node[stage], self.first_node[stage + 1])


def distinct(numbers: Numbers) -> Numbers:
    """Ascending. NumPy's `unique` hashes, which takes many times as long for numbers that are nearly in order."""
    ordered = np.sort(numbers)
    return np.compress(np.diff(ordered, prepend=FOREIGN) != 0, ordered)


def _correlation_rows(manifest: Record) -> Iterator[_Fields]:
    for profile, groups in enumerate(each["groups"] for each in manifest["correlation_profiles"]):
        for group, size in enumerate(each["size"] for each in groups):
            yield from ((profile, group, row) for row in range(size))


def _trajectories(manifest: Record) -> Iterator[tuple[_Fields, list[int]]]:
    """The class, source and scenario of each trajectory that the run brings, with the ids of its entities."""
    for layout in manifest["classes"]:
        for observed in manifest["observed"]:
            if observed["entity_class"] == layout["entity_class"]:
                for scenario in observed["scenario_ids"]:
                    yield (observed["entity_class"], observed["source"], scenario), layout["slot_ids"]


def _stages_from(first_numbers: list[int]) -> Callable[[Numbers], Numbers]:
    # A tree too large to be published has node numbers beyond 64 bits.
    firsts = np.array([first for first in first_numbers if first < 1 << 63], np.int64)
    return lambda numbers: np.searchsorted(firsts, numbers, side="right") - 1
