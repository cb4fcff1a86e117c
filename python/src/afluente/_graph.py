"""What follows each node of a policy graph."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

import numpy as np

from afluente._decoder import Record
from afluente._vectors import Branches, Node, Openings


class _Child(NamedTuple):
    id: int
    opening: int
    """Negative where it has all its stage's."""
    probability: float


class Graph:
    """Keeps the edges of each stage that it has read."""

    def __init__(self, manifest: Record) -> None:
        self.stage_of = {node: stage for stage, ids in enumerate(manifest["graph"]["node_ids"]) for node in ids}
        self._openings: list[int] = [stage["openings"] for stage in manifest["stages"]]
        self._children: dict[int, list[_Child]] = {}

    def branches(
        self, node: int, nodes: Callable[[int], Iterable[Node]], openings: Callable[[int, Sequence[int]], Openings]
    ) -> Branches:
        """`nodes` reads a stage's nodes, and `openings` some of its openings."""
        stage = self.stage_of[node] + 1
        if node not in self._children and stage < len(self._openings):
            self._children |= _by_parent(nodes(stage))
        pairs = [
            (child, opening)
            for child in self._children.get(node, ())
            for opening in (range(self._openings[stage]) if child.opening < 0 else [child.opening])
        ]
        indices = np.array([opening for _, opening in pairs], np.int64)
        # Siblings may share their openings, and a wide stage has many that are no child's.
        wanted, rows = np.unique(indices, return_inverse=True)
        read = openings(stage, wanted.tolist())
        shares = np.where([child.opening < 0 for child, _ in pairs], read.probabilities[rows], 1.0)
        return Branches(
            np.array([child.id for child, _ in pairs], np.int64),
            indices,
            shares * [child.probability for child, _ in pairs],
            read.noise[rows],
        )


def _by_parent(nodes: Iterable[Node]) -> dict[int, list[_Child]]:
    children = defaultdict(list)
    for node in nodes:
        for parent, probability in node.edges.items():
            children[parent].append(_Child(node.id, node.opening, probability))
    return children
