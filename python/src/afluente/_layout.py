"""The bytes of Afluente's own schemas, for reading them without Confluent's generic deserializer."""

import struct
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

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

    def describes(self, fields: list[dict[str, Any]]) -> bool:
        """Whether these fields, in Avro's canonical form, are written this way."""
        own = [*self.scalars.items(), *((name, {"type": "array", "items": "double"}) for name in self.arrays)]
        given = [(field["name"], field["type"]) for field in fields]
        return own == (given[: len(own)] if self.more_follows else given)

    def read_scalars(self, data: bytes) -> tuple[tuple[Scalar, ...], int]:
        """The scalars after the prefix, and where they end. Raises ValueError if the bytes are not such."""
        values: list[Scalar] = []
        at = PREFIX_BYTES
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


RUN_KEY = Layout({"run": "string"})
MANIFEST_START = Layout(
    {"format": "int", "study": "string", "status": "string", "started_at_ms": "long"}, more_follows=True
)
MODEL_KEY = Layout({"run": "string", "entity_class": "string", "entity_id": "int"})
OPENING_KEY = Layout({"run": "string", "stage_position": "int", "opening": "int"})
FORWARD_KEY = Layout(
    {"run": "string", "phase": "string", "iteration": "int", "scenario": "int", "stage_position": "int"}
)
BACKWARD_KEY = Layout({"run": "string", "iteration": "int", "stage_position": "int"})
NODE_KEY = Layout({"run": "string", "stage_position": "int", "node": "long"})

_NOISE_AND_VALUES = ("noise", "inflows_m3s", "loads_mw", "ncs_mw")
OPENING_VALUE = Layout({"probability": "double"}, ("noise",))
FORWARD_VALUE = Layout(
    {"opening": "int", "inflow_scenario_id": "int", "load_scenario_id": "int", "ncs_scenario_id": "int"},
    _NOISE_AND_VALUES,
)
NODE_VALUE = Layout({"parent": "long", "opening": "int", "probability": "double"}, _NOISE_AND_VALUES)


def encode(fields: Iterable[str | int]) -> bytes:
    """Strings and integers in Avro's binary encoding."""
    data = bytearray()
    for field in fields:
        text = field.encode() if isinstance(field, str) else b""
        number = len(text) if isinstance(field, str) else field
        zigzag = 2 * number if number >= 0 else -2 * number - 1
        while zigzag > 0x7F:
            data.append(zigzag & 0x7F | 0x80)
            zigzag >>= 7
        data.append(zigzag)
        data += text
    return bytes(data)


def _read_integer(data: bytes, at: int) -> tuple[int, int]:
    zigzag = 0
    for shift in range(0, 70, 7):
        byte = data[at]
        at += 1
        zigzag |= (byte & 0x7F) << shift
        if byte < 0x80:
            return (zigzag >> 1) ^ -(zigzag & 1), at
    raise ValueError("an integer is too long")
