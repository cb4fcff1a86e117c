"""Reads Afluente's scenario streams from Kafka as NumPy arrays. Start with `connect`."""

from afluente._connection import Connection, connect
from afluente._editions import Edition
from afluente._equation import Affine, Equation
from afluente._errors import (
    AfluenteError,
    ExpiredRunError,
    IncompleteRunError,
    NoSuchRunError,
    PastInflowsChangedError,
    UnavailableError,
)
from afluente._run import Run
from afluente._vectors import Block, Branches, Forward, Node, Openings, PhysicalValues, Trajectory

__all__ = [
    "Affine",
    "AfluenteError",
    "Block",
    "Branches",
    "Connection",
    "Edition",
    "Equation",
    "ExpiredRunError",
    "Forward",
    "IncompleteRunError",
    "NoSuchRunError",
    "Node",
    "Openings",
    "PastInflowsChangedError",
    "PhysicalValues",
    "Run",
    "Trajectory",
    "UnavailableError",
    "connect",
]
