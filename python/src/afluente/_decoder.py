"""Turns messages into fields and arrays: directly if the schema is Afluente's, otherwise through Confluent's code."""

import json
import re
import time
from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from functools import lru_cache
from itertools import repeat
from operator import itemgetter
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
_RUN_ID = re.compile(rb".{0,23}?\x20([0-9a-f]{16})", re.DOTALL)
"""Avro writes a run id as its length, doubled, and its digits."""
_SCHEMA_NOT_FOUND = 40403
_GUID_PREFIX_BYTES = 17
_MOST_IDS_KEPT = 1024
_UNKNOWN_ID_SECONDS = 1.0
"""An id that the registry lacks is not asked for again for every record."""
_CHUNK_BYTES = 512 << 10
"""Records are copied in chunks that stay in the processor's cache."""


class Decoder:
    def __init__(self, registry: Mapping[str, Any]) -> None:
        self.registry = SchemaRegistryClient(dict(registry))
        self._deserialize = AvroDeserializer(self.registry)
        self._is_own = lru_cache(maxsize=_MOST_IDS_KEPT)(self._ask_if_own)
        self._unknown_ids: dict[object, float] = {}

    def close(self) -> None:
        self.registry.close()

    def value(self, message: Message) -> Record:
        value = self._generic(message, message.value(), MessageField.VALUE)
        if value is None:
            raise _undecodable(message)
        return value

    def fields(self, message: Message, field: MessageField) -> Record:
        """Of the key or the value, whoever wrote it. Empty if it cannot be decoded."""
        return self._generic(message, message.key() if field == MessageField.KEY else message.value(), field) or {}

    def key_bytes(self, messages: Sequence[Message], layout: Layout) -> Sequence[bytes | None]:
        """The keys as Afluente's schema encodes them, whichever schema they came in. None where that cannot be."""
        keys = [key or b"" for key in map(Message.key, messages)]
        with suppress(UnavailableError):  # One by one, a refusal counts only for a run's record.
            if self.are_own(messages, keys, layout):
                return [*map(itemgetter(slice(PREFIX_BYTES, None)), keys)]
        return [self._one_key(message, key, layout) for message, key in zip(messages, keys, strict=True)]

    def value_if_readable(self, message: Message, layout: Layout | None = None) -> Record:
        """Empty if it cannot be decoded. Given a layout, it may hold that layout's scalars alone."""
        data = message.value() or b""
        with _unless_a_strangers(message):
            if layout and self.are_own([message], [data], layout):
                with suppress(ValueError):
                    return dict(zip(layout.scalars, layout.read_scalars(data)[0], strict=True))
            return self._generic(message, data, MessageField.VALUE) or {}
        return {}

    def are_own(self, messages: Sequence[Message], data: Collection[bytes], layout: Layout) -> bool:
        """Whether the messages' keys or values all start with the id of a schema that has this layout."""
        for headers in filter(None, map(Message.headers, messages)):
            if not _ID_HEADERS.isdisjoint(dict(headers)):
                return False
        # If the first and the last in sorted order start alike, so do all.
        if data and (prefix := min(data)[:PREFIX_BYTES]) == max(data)[:PREFIX_BYTES]:
            return self._is_own(prefix, layout)
        return all(self._is_own(prefix, layout) for prefix in {each[:PREFIX_BYTES] for each in data})

    def columns(self, messages: Sequence[Message], layout: Layout, lengths: tuple[int, ...]) -> Columns:
        """The values of records whose arrays have these lengths."""
        columns: Columns = {
            name: np.empty(len(messages), np.float64 if kind == "double" else np.int64)
            for name, kind in layout.scalars.items()
        }
        columns |= {name: np.empty((len(messages), n)) for name, n in zip(layout.arrays, lengths, strict=True)}
        columns |= {name: np.empty(len(messages), dtype) for name, (_, dtype) in layout.trailer.items()}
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
        """The scalars vary in size and the arrays do not, so each value is split at a distance from its end.

        A trailer varies too, and is taken off first.
        """
        size, starts, framing_at, framing = _array_places(lengths)
        values = [value or b"" for value in map(Message.value, messages)]
        trailers: list[bytes] = []
        if layout.trailer:
            ends = [end + size for end in layout.scalars_ends(values)]
            trailers = [value[end:] for value, end in zip(values, ends, strict=True)]
            values = [value[:end] for value, end in zip(values, ends, strict=True)]
        heads = [*map(itemgetter(slice(-size)), values)]
        distinct = {head: index for index, head in enumerate(set(heads))}
        if not self.are_own(messages, distinct, layout):
            return False
        try:
            scalars = [_read_head(head, layout) for head in distinct]
        except ValueError:
            return False
        width = size + max(map(len, distinct))
        aligned = b"".join(map(bytes.rjust, values, repeat(width)))
        tails = np.frombuffer(aligned, np.uint8).reshape(-1, width)[:, -size:]
        if (tails[:, framing_at] != framing).any():
            return False
        head_of_row = np.fromiter(map(distinct.__getitem__, heads), np.intp, len(heads))
        for name, column in zip(layout.scalars, zip(*scalars, strict=True), strict=True):
            rows[name][:] = np.array(column)[head_of_row]
        for name, start, length in zip(layout.arrays, starts, lengths, strict=True):
            if length:
                rows[name][:] = tails[:, start : start + 8 * length].view("<f8")
        return not trailers or _fill_trailers(rows, trailers, layout)

    def _fill_generically(self, rows: Columns, messages: Sequence[Message], layout: Layout) -> None:
        for row, message in enumerate(messages):
            value = self.value(message)
            for name, column in rows.items():
                # What another writer's schema leaves out takes the default of ours.
                field = value.get(name, [] if name in layout.arrays else -1 if name in layout.scalars else None)
                if column.dtype != object and (field is None or np.shape(field) != column.shape[1:]):
                    raise _undecodable(message)
                column[row] = field

    def _one_key(self, message: Message, data: bytes, layout: Layout) -> bytes | None:
        with _unless_a_strangers(message):
            if self.are_own([message], [data], layout):
                return data[PREFIX_BYTES:]
            key = self._generic(message, data, MessageField.KEY) or {}
            fields = [key[name] for name in layout.scalars if isinstance(key.get(name), str | int)]
            if len(fields) == len(layout.scalars):
                return encode(fields)
        return None

    def _ask_if_own(self, prefix: bytes, layout: Layout) -> bool:
        if len(prefix) == PREFIX_BYTES and prefix[0] == 0:
            with self._unless_unreadable(prefix):
                schema = self.registry.get_schema(int.from_bytes(prefix[1:], "big"))
                form = json.loads(to_parsing_canonical_form(json.loads(schema.schema_str or "")))
                # A schema's rules, such as encryption, are the deserializer's to apply.
                return not schema.rule_set and isinstance(form, dict) and layout.describes(form.get("fields", []))
        return False

    def _generic(self, message: Message, data: bytes | None, field: MessageField) -> Record | None:
        headers, data = message.headers(), data or b""
        in_header = dict(headers or ()).get(f"__{field.value}_schema_id")
        schema_id = in_header or data[: _GUID_PREFIX_BYTES if data.startswith(b"\1") else PREFIX_BYTES]
        if time.monotonic() >= self._unknown_ids.get(schema_id, 0):
            with self._unless_unreadable(schema_id):
                decoded = self._deserialize(data, SerializationContext(message.topic() or "", field, headers))
                return decoded if isinstance(decoded, dict) else None
        return None

    @contextmanager
    def _unless_unreadable(self, schema_id: object) -> Iterator[None]:
        """Passes over malformed bytes and unknown ids, and reports a registry that fails."""
        try:
            yield
        except _MALFORMED:
            pass
        except Exception as error:  # The type of a network error depends on the client's release.
            # A wrong path or a proxy answers 404 too, without this code.
            if not (isinstance(error, SchemaRegistryError) and error.error_code == _SCHEMA_NOT_FOUND):
                raise UnavailableError(
                    f"The schema registry cannot be read: {error}. Check its URL and the credentials."
                ) from error
            if len(self._unknown_ids) >= _MOST_IDS_KEPT:
                self._unknown_ids.clear()
            self._unknown_ids[schema_id] = time.monotonic() + _UNKNOWN_ID_SECONDS


def named_run(message: Message) -> str | None:
    """The run whose record this is, as far as can be seen without the registry. None for a stranger's."""
    named = _RUN_ID.match(message.key() or b"")
    return named[1].decode() if named and is_framed(message) else None


def is_framed(message: Message) -> bool:
    """Whether the record may have come from a registry's serializer."""
    value = message.value()
    return value is None or value[:1] in (b"\0", b"\1") or "__value_schema_id" in dict(message.headers() or ())


def _fill_trailers(rows: Columns, trailers: list[bytes], layout: Layout) -> bool:
    """Passes through the same node mostly have the same trailer, so each is decoded once."""
    distinct = {trailer: index for index, trailer in enumerate(set(trailers))}
    try:
        decoded = [layout.read_trailer(trailer) for trailer in distinct]
    except _MALFORMED:
        return False
    trailer_of_row = np.array([distinct[trailer] for trailer in trailers])
    for name, fields in zip(layout.trailer, zip(*decoded, strict=True), strict=True):
        if rows[name].dtype != object and None in fields:
            return False
        rows[name][:] = np.fromiter(fields, rows[name].dtype)[trailer_of_row]
    return True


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
def _unless_a_strangers(message: Message) -> Iterator[None]:
    """Some registries refuse to look up what a stranger's first bytes happen to spell."""
    try:
        yield
    except UnavailableError:
        if named_run(message):
            raise


def _undecodable(message: Message) -> UnavailableError:
    return UnavailableError(
        f"The record at offset {message.offset()} of {message.topic()}, partition "
        f"{message.partition()}, cannot be decoded. Check that the registry is the one "
        "that the run was published with."
    )
