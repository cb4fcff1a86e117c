"""The sizes of a run's vectors, and the objects that its messages become."""

from collections.abc import Iterator, Sequence
from itertools import product

import numpy as np
from confluent_kafka import Message

from afluente._cursors import BYTES_AROUND_A_RECORD
from afluente._decoder import Columns, Decoder, Record
from afluente._gathering import Decode
from afluente._layout import (
    FORWARD_VALUE,
    GRAPH_FORWARD_VALUE,
    GRAPH_NODE_VALUE,
    INVERTED_VALUE,
    NODE_VALUE,
    OPENING_VALUE,
)
from afluente._sections import Numbers
from afluente._vectors import Block, Floats, Forward, Integers, Node, Openings, PhysicalValues, Trajectory

_CLASSES = ("inflow", "load", "ncs")
_BY_LOAD_BLOCK = ("loads_mw", "ncs_mw")
_ABSENT = -1


class Shapes:
    """Rows of forward passes come pass by pass, and within a pass stage by stage."""

    def __init__(self, manifest: Record, decoder: Decoder) -> None:
        entities = {layout["entity_class"]: len(layout["entity_ids"]) for layout in manifest["classes"]}
        self._hydros, self._buses, self._sources = (entities.get(name, 0) for name in _CLASSES)
        self._slots = sum(len(layout["slot_ids"]) for layout in manifest["classes"])
        self._load_blocks: list[int] = [max(1, stage["blocks"]) for stage in manifest["stages"]]
        self._has_values: bool = manifest["values"]
        self._has_graph = bool(manifest.get("graph"))
        self._passes: int = manifest["training"]["scenarios"]
        self._simulated: int = manifest["simulation"]["scenarios"]
        self._decoder = decoder

    def pass_bytes(self, stages: list[int]) -> int:
        """What one pass takes in memory while it is read."""
        return len(stages) * _bytes(self._lengths(self._most_load_blocks(stages), self._has_values))

    def node_bytes(self, stage: int) -> int:
        return _bytes(self._lengths(self._load_blocks[stage], True))

    def openings(self, messages: Sequence[Message]) -> Openings:
        columns = self._decoder.columns(messages, OPENING_VALUE, (self._slots,))
        return Openings(columns["noise"], columns["probability"])

    def trajectory(self, entity_ids: list[int], messages: Sequence[Message]) -> Trajectory:
        columns = self._decoder.columns(messages, INVERTED_VALUE, (len(entity_ids),) * 2)
        return Trajectory(np.array(entity_ids, np.int64), columns["values"], columns["noise"])

    def forward_decoder(self, stages: list[int]) -> Decode:
        """For records at these stages. Where one has fewer load blocks than another, the rest is NaN."""
        counts = {self._load_blocks[stage] for stage in stages} if self._has_values else set()
        most = max(counts, default=1)

        def decode(numbers: Numbers, messages: Sequence[Message]) -> Columns:
            if len(counts) <= 1:
                return self._forward_rows(most, messages)
            load_blocks = np.take(self._load_blocks, numbers % len(self._load_blocks))
            whole: Columns = {}
            # Records that are equally long are decoded together. The longest come first, and shape the arrays.
            for blocks in sorted(counts, reverse=True):
                alike = np.flatnonzero(load_blocks == blocks)
                for name, part in self._forward_rows(blocks, [messages[row] for row in alike.tolist()]).items():
                    if name not in whole:
                        filler = np.nan if name in FORWARD_VALUE.arrays else _ABSENT
                        whole[name] = np.full((len(messages), *part.shape[1:]), filler, part.dtype)
                    filled = whole[name][..., :blocks] if name in _BY_LOAD_BLOCK else whole[name]
                    filled[alike] = part
            return whole

        return decode

    def node_decoder(self, stage: int) -> Decode:
        blocks = self._load_blocks[stage]
        layout = GRAPH_NODE_VALUE if self._has_graph else NODE_VALUE
        lengths: tuple[int, ...] = ()

        def decode(_: Numbers, messages: Sequence[Message]) -> Columns:
            nonlocal lengths
            if not lengths:
                # Either all of a graph's nodes have one outcome or none has, and the manifest does not say which.
                bare = self._has_graph and self._decoder.value(messages[0]).get("opening") == _ABSENT
                lengths = (0,) * len(layout.arrays) if bare else self._lengths(blocks, True)
            rows = self._decoder.columns(messages, layout, lengths)
            _split_by_load_block(rows, blocks)
            return rows

        return decode

    def block(self, iteration: int, scenarios: Integers, stages: Integers, rows: Columns) -> Block:
        columns = {name: each.reshape(len(scenarios), len(stages), *each.shape[1:]) for name, each in rows.items()}
        values = PhysicalValues(columns["inflows_m3s"], columns["loads_mw"], columns["ncs_mw"])
        return Block(
            iteration,
            scenarios,
            stages,
            columns["noise"],
            columns["opening"],
            _replayed(columns),
            values if self._has_values else None,
            self._probabilities(iteration, columns),
            columns.get("node"),
        )

    def forwards(self, passes: list[tuple[int, int]], stages: list[int], rows: Columns) -> Iterator[Forward]:
        """`passes` holds iterations and scenarios. Makes the objects lazily."""
        replayed = [(name, ids.tolist()) for name, ids in _replayed(rows).items()]
        openings, noise = iter(rows["opening"].tolist()), iter(rows["noise"])
        in_graph = [*zip(rows["node"].tolist(), rows["probability"].tolist(), strict=True)] if self._has_graph else []

        def vectors() -> Iterator[Forward]:
            for row, ((iteration, scenario), stage) in enumerate(product(passes, stages)):
                # This runs once for every vector, so it fills the frozen fields directly.
                vector = object.__new__(Forward)
                fields = vector.__dict__
                fields["iteration"] = iteration
                fields["scenario"] = scenario
                fields["stage"] = stage
                # Rows are copied, so that a vector which the caller keeps does not keep all the others.
                fields["noise"] = next(noise).copy()
                fields["opening"] = None if (opening := next(openings)) == _ABSENT else opening
                fields["replayed"] = {n: ids[row] for n, ids in replayed if ids[row] != _ABSENT} if replayed else {}
                fields["values"] = self._values(rows, row, stage) if self._has_values else None
                if in_graph:
                    fields["node"], fields["probability"] = in_graph[row]
                yield vector

        return vectors()

    def nodes(self, ids: list[int], stage: int, rows: Columns) -> Iterator[Node]:
        scalars = zip(ids, *(rows[name].tolist() for name in ("parent", "opening", "probability")), strict=True)

        def nodes() -> Iterator[Node]:
            for row, (node_id, parent, opening, probability) in enumerate(scalars):
                label, scenario_id, edges = _declared(rows, row) if self._has_graph else ("", None, {})
                yield Node(
                    node_id,
                    parent if stage and len(edges) <= 1 else None,  # In a graph, -1 may be a node's id.
                    stage,
                    opening,
                    probability,
                    rows["noise"][row].copy(),
                    self._values(rows, row, stage),
                    label,
                    scenario_id,
                    edges,
                )

        return nodes()

    def _probabilities(self, iteration: int, columns: Columns) -> Floats:
        passes, stages = columns["opening"].shape
        if not self._has_graph:
            return np.ones(passes) / (self._passes if iteration else self._simulated)
        return columns["probability"][:, 0].copy() if stages else np.full(passes, np.nan)

    def _forward_rows(self, blocks: int, messages: Sequence[Message]) -> Columns:
        layout = GRAPH_FORWARD_VALUE if self._has_graph else FORWARD_VALUE
        rows = self._decoder.columns(messages, layout, self._lengths(blocks, self._has_values))
        _split_by_load_block(rows, blocks)
        return rows

    def _values(self, rows: Columns, row: int, stage: int) -> PhysicalValues:
        blocks = self._load_blocks[stage]
        loads, ncs = (rows[name][row, :, :blocks].copy() for name in _BY_LOAD_BLOCK)
        return PhysicalValues(rows["inflows_m3s"][row].copy(), loads, ncs)

    def _most_load_blocks(self, stages: list[int]) -> int:
        return max((self._load_blocks[stage] for stage in stages), default=1)

    def _lengths(self, blocks: int, with_values: bool) -> tuple[int, ...]:
        values = (self._hydros, self._buses * blocks, self._sources * blocks) if with_values else (0, 0, 0)
        return self._slots, *values


def _bytes(lengths: tuple[int, ...]) -> int:
    return 8 * sum(lengths) + BYTES_AROUND_A_RECORD


def _declared(rows: Columns, row: int) -> tuple[str, int | None, dict[int, float]]:
    """A graph's node has a label, a scenario id and edges."""
    edges = {edge["node"]: edge["probability"] for edge in rows["parents"][row] or ()}
    return rows["label"][row] or "", rows["scenario_id"][row], edges


def _replayed(columns: Columns) -> dict[str, Integers]:
    return {name: ids for name in _CLASSES if ((ids := columns[f"{name}_scenario_id"]) != _ABSENT).any()}


def _split_by_load_block(rows: Columns, blocks: int) -> None:
    for name in _BY_LOAD_BLOCK:
        count, length = rows[name].shape
        rows[name] = rows[name].reshape(count, length // blocks, blocks)
