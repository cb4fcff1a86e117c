"""The order in which a run's records are numbered on each topic."""

from bisect import bisect_right
from collections.abc import Callable
from dataclasses import dataclass
from itertools import accumulate
from operator import mul

from afluente._link import Record

Key = tuple[str | int, ...]


@dataclass(frozen=True)
class Section:
    """A run's records on one topic. On a topic partitioned by stage, keys end in the stage."""

    topic: str
    key_fields: tuple[str, ...]
    key_of: Callable[[int], Key]
    records: int
    records_per_part: int

    def part(self, index: int) -> range:
        """The numbers of a part's records."""
        first = index * self.records_per_part
        return range(first, min(first + self.records_per_part, self.records))

    def stage_of(self, key: Key) -> int | None:
        return int(key[-1]) if self.key_fields[-1] == "stage_position" else None


class Sections:
    def __init__(self, manifest: Record) -> None:
        openings = [stage["openings"] for stage in manifest["stages"]]
        self.first_opening: list[int] = [0, *accumulate(openings)]
        self.first_node: list[int] = [0, *accumulate(accumulate(openings, mul))]
        self._stages = len(openings)
        self._passes: int = manifest["training"]["scenarios"]
        self._training_trajectories: int = manifest["training"]["iterations"] * self._passes
        entities: list[Key] = [
            (layout["entity_class"], entity) for layout in manifest["classes"] for entity in layout["entity_ids"]
        ]
        sizes = {s["topic"]: (s["records"], s["records_per_part"]) for s in manifest["sections"]}

        def section(topic: str, fields: str, key_of: Callable[[int], Key]) -> Section:
            return Section(topic, tuple(fields.split()), key_of, *sizes.get(topic, (0, 1)))

        self.models = section("models", "entity_class entity_id", entities.__getitem__)
        self.openings = section("openings", "opening stage_position", self._opening_key)
        self.forward = section("forward", "iteration scenario stage_position", self._forward_key)
        self.backward = section("backward", "iteration stage_position", self._backward_key)
        self.nodes = section("nodes", "node stage_position", self._node_key)

    def forward_number(self, iteration: int, scenario: int, stage: int) -> int:
        first = (iteration - 1) * self._passes if iteration else self._training_trajectories
        return (first + scenario) * self._stages + stage

    def backward_number(self, iteration: int, stage: int) -> int:
        return (iteration - 1) * self._stages + stage

    def _opening_key(self, number: int) -> Key:
        stage = bisect_right(self.first_opening, number) - 1
        return number - self.first_opening[stage], stage

    def _forward_key(self, number: int) -> Key:
        trajectory, stage = divmod(number, self._stages)
        if trajectory >= self._training_trajectories:
            return 0, trajectory - self._training_trajectories, stage
        return trajectory // self._passes + 1, trajectory % self._passes, stage

    def _backward_key(self, number: int) -> Key:
        return number // self._stages + 1, number % self._stages

    def _node_key(self, number: int) -> Key:
        return number, bisect_right(self.first_node, number) - 1
