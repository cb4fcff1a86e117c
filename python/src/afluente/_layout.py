"""The bytes of Afluente's own schemas, for reading them without Confluent's generic deserializer."""

import io
import re
import struct
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import fastavro
import numpy as np
from numpy.typing import NDArray

Scalar = str | int | float

PREFIX_BYTES = 5
"""A zero and the schema's id come before the Avro bytes."""


@dataclass(frozen=True, eq=False)
class Layout:
    """A schema whose fields are some scalars, by name with their Avro types, and then arrays of doubles."""

    scalars: dict[str, str]
    arrays: tuple[str, ...] = ()
    more_follows: bool = False
    """The schema has further fields, which are not read."""
    array_of_records: tuple[str, dict[str, str]] | None = None
    """A last field, by its name and the fields of its items."""
    trailer: dict[str, tuple[Any, type]] = field(default_factory=dict)
    """The fields after the arrays, by name, each with its Avro type in canonical form and the type of its column."""

    def describes(self, fields: list[dict[str, Any]]) -> bool:
        """Whether these fields, in Avro's canonical form, are written this way."""
        own = [*self.scalars.items(), *((name, {"type": "array", "items": "double"}) for name in self.arrays)]
        own += [(name, kind) for name, (kind, _) in self.trailer.items()]
        given = [(each["name"], each["type"]) for each in fields]
        if self.array_of_records and given:
            name, kind = given.pop()
            items = kind.get("items") if isinstance(kind, dict) else None
            inner = items.get("fields", []) if isinstance(items, dict) else []
            if name != self.array_of_records[0] or not Layout(self.array_of_records[1]).describes(inner):
                return False
        return own == (given[: len(own)] if self.more_follows else given)

    def read_scalars(self, data: bytes, at: int = PREFIX_BYTES) -> tuple[tuple[Scalar, ...], int]:
        """The scalars from a place on, and where they end. Raises ValueError if the bytes are not such."""
        values: list[Scalar] = []
        try:
            for kind in self.scalars.values():
                if kind == "double":
                    values.append(struct.unpack_from("<d", data, at)[0])
                    at += 8
                    continue
                number, at = _read_integer(data, at)
                if kind == "string":
                    values.append(struct.unpack_from(f"{number}s", data, at)[0].decode())
                    at += number
                else:
                    values.append(number)
        except (IndexError, struct.error):
            raise ValueError("the record is cut short") from None
        return tuple(values), at

    def scalars_ends(self, values: Iterable[bytes]) -> list[int]:
        """Where the scalars of each value end, if none is a string. 0 for a value that is cut short."""
        return [found.end() if found else 0 for found in map(self._numbers.match, values)]

    def read_trailer(self, data: bytes) -> tuple[Any, ...]:
        """Raises unless the bytes are a trailer and no more."""
        stream = io.BytesIO(data)
        record: Any = fastavro.schemaless_reader(stream, self._trailer_schema, None)
        if stream.read():
            raise ValueError("bytes are left over")
        return tuple(record.values())

    @cached_property
    def _numbers(self) -> re.Pattern[bytes]:
        fields = (rb".{8}" if kind == "double" else rb"[\x80-\xff]*[\x00-\x7f]" for kind in self.scalars.values())
        return re.compile(b"." * PREFIX_BYTES + b"".join(fields), re.DOTALL)

    @cached_property
    def _trailer_schema(self) -> Any:
        fields = [{"name": name, "type": kind} for name, (kind, _) in self.trailer.items()]
        return fastavro.parse_schema({"type": "record", "name": "Trailer", "fields": fields})


RUN_KEY = Layout({"run": "string"})
MANIFEST_START = Layout(
    {"format": "int", "study": "string", "status": "string", "started_at_ms": "long"}, more_follows=True
)
MODEL_KEY = Layout({"run": "string", "entity_class": "string", "entity_id": "int"})
PART_KEY = Layout({"run": "string", "topic": "string", "part": "long"})
PART_VALUE = Layout(
    {"topic_id": "string", "partitions": "int"},
    array_of_records=("ranges", {"partition": "int", "first_offset": "long", "last_offset": "long", "records": "int"}),
)
CORRELATION_KEY = Layout({"run": "string", "profile": "int", "group": "int", "row": "int"})
_TRAJECTORY = {"entity_class": "string", "source": "string", "scenario_id": "int"}
VALIDATION_KEY = Layout({"run": "string", "kind": "string", "index": "int", **_TRAJECTORY})
OBSERVATION_KEY = Layout({"run": "string", **_TRAJECTORY, "entity_id": "int"})
INVERTED_KEY = Layout({"run": "string", **_TRAJECTORY, "stage_position": "int"})
OPENING_KEY = Layout({"run": "string", "stage_position": "int", "opening": "int"})
FORWARD_KEY = Layout(
    {"run": "string", "phase": "string", "iteration": "int", "scenario": "int", "stage_position": "int"}
)
BACKWARD_KEY = Layout({"run": "string", "iteration": "int", "stage_position": "int"})
NODE_KEY = Layout({"run": "string", "stage_position": "int", "node": "long"})

_NOISE_AND_VALUES = ("noise", "inflows_m3s", "loads_mw", "ncs_mw")
OPENING_VALUE = Layout({"probability": "double"}, ("noise",))
INVERTED_VALUE = Layout({}, ("values", "noise"))
FORWARD_VALUE = Layout(
    {"opening": "int", "inflow_scenario_id": "int", "load_scenario_id": "int", "ncs_scenario_id": "int"},
    _NOISE_AND_VALUES,
)
NODE_VALUE = Layout({"parent": "long", "opening": "int", "probability": "double"}, _NOISE_AND_VALUES)

# A run with a policy graph has the second version of those two.
GRAPH_FORWARD_VALUE = replace(
    FORWARD_VALUE, trailer={"node": (["null", "long"], np.int64), "probability": (["null", "double"], np.float64)}
)
_EDGE = {
    "name": "org.afluente.avro.ParentEdge",
    "type": "record",
    "fields": [{"name": "node", "type": "long"}, {"name": "probability", "type": "double"}],
}
GRAPH_NODE_VALUE = replace(
    NODE_VALUE,
    trailer={
        "label": (["null", "string"], object),
        "scenario_id": (["null", "int"], object),
        "parents": ({"type": "array", "items": _EDGE}, object),
    },
)


def encode(fields: Iterable[str | int]) -> bytes:
    """Strings and integers in Avro's binary encoding."""
    data = bytearray()
    for each in fields:
        text = each.encode() if isinstance(each, str) else b""
        number = len(text) if isinstance(each, str) else each
        zigzag = 2 * number if number >= 0 else -2 * number - 1
        while zigzag > 0x7F:
            data.append(zigzag & 0x7F | 0x80)
            zigzag >>= 7
        data.append(zigzag)
        data += text
    return bytes(data)


def read_integers(data: bytes) -> tuple[NDArray[np.int64], NDArray[np.intp]]:
    """Bytes that hold nothing but integers, decoded all at once: the integers, and where each one ends."""
    octets = np.frombuffer(data, np.uint8)
    ends = np.flatnonzero(octets < 0x80) + 1
    sizes = np.diff(ends, prepend=0)
    zigzag = octets[ends - 1].astype(np.uint64)
    for back in range(2, min(sizes.max(initial=0), 10) + 1):
        longer = np.flatnonzero(sizes >= back)
        zigzag[longer] = zigzag[longer] << np.uint64(7) | octets[ends[longer] - back] & 0x7F
    return (zigzag >> np.uint64(1)).astype(np.int64) ^ -(zigzag & np.uint64(1)).astype(np.int64), ends


def _read_integer(data: bytes, at: int) -> tuple[int, int]:
    zigzag = 0
    for shift in range(0, 70, 7):
        byte = data[at]
        at += 1
        zigzag |= (byte & 0x7F) << shift
        if byte < 0x80:
            return (zigzag >> 1) ^ -(zigzag & 1), at
    raise ValueError("an integer is too long")
