"""Turns messages into fields and arrays: directly if the schema is Afluente's, otherwise through Confluent's code."""

import json
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from functools import lru_cache
from typing import Any

import numpy as np
from confluent_kafka import Message
from confluent_kafka.schema_registry import SchemaRegistryClient
from confluent_kafka.schema_registry.avro import AvroDeserializer
from confluent_kafka.schema_registry.error import SchemaRegistryError
from confluent_kafka.serialization import MessageField, SerializationContext, SerializationError
from fastavro.schema import SchemaParseException, UnknownType, to_parsing_canonical_form
from numpy.typing import NDArray

from afluente._errors import UnavailableError
from afluente._layout import PREFIX_BYTES, Layout, Scalar, encode

Record = dict[str, Any]
Columns = dict[str, NDArray[Any]]
"""An array for each field, with a row for each record."""

_MALFORMED = (SerializationError, SchemaParseException, UnknownType, EOFError, ValueError, IndexError, OverflowError)
_ID_HEADERS = {"__key_schema_id", "__value_schema_id"}
_CHUNK_BYTES = 512 << 10
"""Records are copied in chunks that stay in the processor's cache."""


class Decoder:
    def __init__(self, registry: Mapping[str, Any]) -> None:
        self._registry = SchemaRegistryClient(dict(registry))
        self._deserialize = AvroDeserializer(self._registry)
        self._is_own = lru_cache(maxsize=1024)(self._ask_if_own)

    def close(self) -> None:
        self._registry.close()

    def key(self, message: Message) -> Record:
        """Empty where a stranger wrote something else to the topic."""
        return self._generic(message, message.key(), MessageField.KEY) or {}

    def value(self, message: Message) -> Record:
        value = self._generic(message, message.value(), MessageField.VALUE)
        if value is None:
            raise _undecodable(message)
        return value

    def key_bytes(self, messages: Sequence[Message], layout: Layout) -> Sequence[bytes | None]:
        """The keys as Afluente's schema encodes them, whichever schema they came in. None for a stranger's."""
        keys = [key or b"" for key in map(Message.key, messages)]
        if self._are_own(messages, keys, layout):
            return [key[PREFIX_BYTES:] for key in keys]
        return [self._one_key(message, key, layout) for message, key in zip(messages, keys, strict=True)]

    def key_scalars(self, message: Message, layout: Layout) -> Record:
        return self._scalars(message, message.key(), layout) or self.key(message)

    def value_scalars(self, message: Message, layout: Layout) -> Record:
        return self._scalars(message, message.value(), layout) or self.value(message)

    def columns(self, messages: Sequence[Message], layout: Layout, lengths: tuple[int, ...]) -> Columns:
        """The values of records whose arrays have these lengths."""
        columns: Columns = {
            name: np.empty(len(messages), np.float64 if kind == "double" else np.int64)
            for name, kind in layout.scalars.items()
        }
        columns |= {name: np.empty((len(messages), n)) for name, n in zip(layout.arrays, lengths, strict=True)}
        step = 1 + _CHUNK_BYTES // (8 * sum(lengths) + 1)
        for first in range(0, len(messages), step):
            chunk = messages[first : first + step]
            rows = {name: column[first : first + step] for name, column in columns.items()}
            if not self._fill_directly(rows, chunk, layout, lengths):
                self._fill_generically(rows, chunk, layout)
        return columns

    def _fill_directly(
        self, rows: Columns, messages: Sequence[Message], layout: Layout, lengths: tuple[int, ...]
    ) -> bool:
        """The scalars vary in size and the arrays do not, so each value is split at a distance from its end."""
        size, starts, framing_at, framing = _array_places(lengths)
        values = [value or b"" for value in map(Message.value, messages)]
        heads = [value[:-size] for value in values]
        distinct = {head: index for index, head in enumerate(set(heads))}
        if not self._are_own(messages, distinct, layout):
            return False
        try:
            scalars = [_read_head(head, layout) for head in distinct]
        except ValueError:
            return False
        width = size + max(map(len, distinct))
        aligned = b"".join([value.rjust(width) for value in values])
        tails = np.frombuffer(aligned, np.uint8).reshape(-1, width)[:, -size:]
        if (tails[:, framing_at] != framing).any():
            return False
        head_of_row = np.array([distinct[head] for head in heads])
        for name, column in zip(layout.scalars, zip(*scalars, strict=True), strict=True):
            rows[name][:] = np.array(column)[head_of_row]
        for name, start, length in zip(layout.arrays, starts, lengths, strict=True):
            if length:
                rows[name][:] = tails[:, start : start + 8 * length].view("<f8")
        return True

    def _fill_generically(self, rows: Columns, messages: Sequence[Message], layout: Layout) -> None:
        for row, message in enumerate(messages):
            value = self.value(message)
            for name, column in rows.items():
                # What another writer's schema leaves out takes the default of ours.
                field = value.get(name, [] if name in layout.arrays else -1)
                if np.shape(field) != column.shape[1:]:
                    raise _undecodable(message)
                column[row] = field

    def _scalars(self, message: Message, data: bytes | None, layout: Layout) -> Record | None:
        if data and self._are_own([message], [data], layout):
            with suppress(ValueError):
                return dict(zip(layout.scalars, layout.read_scalars(data)[0], strict=True))
        return None

    def _one_key(self, message: Message, data: bytes, layout: Layout) -> bytes | None:
        if self._are_own([message], [data], layout):
            return data[PREFIX_BYTES:]
        key = self.key(message)
        fields = [key[name] for name in layout.scalars if isinstance(key.get(name), str | int)]
        return encode(fields) if len(fields) == len(layout.scalars) else None

    def _are_own(self, messages: Sequence[Message], data: Iterable[bytes], layout: Layout) -> bool:
        """Whether the messages' keys or values all start with the id of a schema that has this layout."""
        for headers in filter(None, map(Message.headers, messages)):
            if not _ID_HEADERS.isdisjoint(dict(headers)):
                return False
        return all(self._is_own(prefix, layout) for prefix in {each[:PREFIX_BYTES] for each in data})

    def _ask_if_own(self, prefix: bytes, layout: Layout) -> bool:
        if len(prefix) == PREFIX_BYTES and prefix[0] == 0:
            with _unless_unreadable():
                schema = self._registry.get_schema(int.from_bytes(prefix[1:], "big"))
                form = json.loads(to_parsing_canonical_form(json.loads(schema.schema_str or "")))
                # A schema's rules, such as encryption, are the deserializer's to apply.
                return not schema.rule_set and isinstance(form, dict) and layout.describes(form.get("fields", []))
        return False

    def _generic(self, message: Message, data: bytes | None, field: MessageField) -> Record | None:
        with _unless_unreadable():
            decoded = self._deserialize(data, SerializationContext(message.topic() or "", field, message.headers()))
            return decoded if isinstance(decoded, dict) else None
        return None


@lru_cache(maxsize=4096)
def _read_head(head: bytes, layout: Layout) -> tuple[Scalar, ...]:
    scalars, end = layout.read_scalars(head)
    if end != len(head):
        raise ValueError("the arrays have other lengths")
    return scalars


@lru_cache(maxsize=64)
def _array_places(lengths: tuple[int, ...]) -> tuple[int, list[int], NDArray[np.intp], NDArray[np.uint8]]:
    """The arrays' size in bytes, where the doubles of each start, and the places and values of all other bytes.

    Avro writes an array as its count, its items and a zero; an empty one is the zero alone.
    """
    size = 0
    starts = []
    framing: dict[int, int] = {}
    for length in lengths:
        count = encode([length]) if length else b""
        framing.update(enumerate(count, size))
        starts.append(size + len(count))
        size = starts[-1] + 8 * length + 1
        framing[size - 1] = 0
    return size, starts, np.array([*framing], np.intp), np.array([*framing.values()], np.uint8)


@contextmanager
def _unless_unreadable() -> Iterator[None]:
    """Passes over malformed bytes and unknown ids, and reports a registry that fails."""
    try:
        yield
    except _MALFORMED:
        pass
    except Exception as error:  # The type of a network error depends on the client's release.
        if not (isinstance(error, SchemaRegistryError) and error.http_status_code == 404):
            raise UnavailableError(
                f"The schema registry cannot be read: {error}. Check its URL and the credentials."
            ) from error


def _undecodable(message: Message) -> UnavailableError:
    return UnavailableError(
        f"The record at offset {message.offset()} of {message.topic()}, partition "
        f"{message.partition()}, cannot be decoded. Check that the registry is the one "
        "that the run was published with."
    )
