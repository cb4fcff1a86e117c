"""The entries of the parts topic."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from confluent_kafka import Message
from numpy.typing import NDArray

from afluente._decoder import Decoder
from afluente._layout import PART_KEY, PART_VALUE, PREFIX_BYTES, encode, read_integers
from afluente._sections import Numbers

_OF_DELETIONS = (-1, -2)
"""The part numbers of the entries that list what a deleted run left on a topic, and what is about to be cut off it."""


class Range(NamedTuple):
    """Offsets of a partition, both ends included, among which lie so many records of a part."""

    partition: int
    first: int
    last: int
    records: int


@dataclass(frozen=True)
class Location:
    """Where a part lies, by its entry or by a search."""

    topic_id: str | None
    partitions: int
    ranges: list[Range]


class Entry(NamedTuple):
    location: Location
    offset: int
    """The entry's own, on the parts topic."""


class Claims(NamedTuple):
    """The ranges of all runs' entries on one topic. Each array has a row for each range."""

    ranges: Numbers
    """The columns are the fields of `Range`."""
    entry_offsets: Numbers
    are_leftovers: NDArray[np.bool_]


class PartIndex:
    """One run's entries. Those of other runs are many and seldom needed, so they are kept as they came."""

    def __init__(self, decoder: Decoder, run_id: str) -> None:
        self.entries: dict[tuple[str, int], Entry] = {}
        self._decoder = decoder
        self._own_keys_start = encode([run_id])
        self._messages: dict[bytes, Message] = {}

    def add(self, messages: Sequence[Message]) -> None:
        for message, key in zip(messages, self._decoder.key_bytes(messages, PART_KEY), strict=True):
            if key is None or (key.startswith(self._own_keys_start) and not self._add_own(key, message)):
                continue
            if message.value() is None:  # A record without a value deletes its key.
                self._messages.pop(key, None)
            else:
                self._messages[key] = message

    def claims(self, topic: str, topic_id: str) -> Claims:
        """Of the entries that were written for the topic with this id."""
        name, leftovers = encode([topic]), tuple(encode([topic, part]) for part in _OF_DELETIONS)
        keys = [key for key in self._messages if name in key]
        messages = [self._messages[key] for key in keys]
        ranges, owners = self._directly(messages, topic_id) or self._one_by_one(messages, topic_id)
        return Claims(
            ranges,
            np.array([*map(Message.offset, messages)], np.int64)[owners],
            np.array([key.endswith(leftovers) for key in keys], np.bool_)[owners],
        )

    def _add_own(self, key: bytes, message: Message) -> bool:
        """False if the record is no entry."""
        try:
            _, topic, index = PART_KEY.read_scalars(key, 0)[0]
        except ValueError:
            return False
        if message.value() is None:
            self.entries.pop((str(topic), int(index)), None)
        elif location := self._location(message):
            self.entries[str(topic), int(index)] = Entry(location, message.offset() or 0)
        else:
            return False
        return True

    def _location(self, message: Message) -> Location | None:
        value = self._decoder.value_if_readable(message)
        try:
            ranges = [Range(r["partition"], r["first_offset"], r["last_offset"], r["records"]) for r in value["ranges"]]
            return Location(value["topic_id"], value["partitions"], ranges)
        except KeyError:
            return None

    def _one_by_one(self, messages: list[Message], topic_id: str) -> tuple[Numbers, Numbers]:
        """The ranges, and for each the index of its message."""
        rows = [
            (*each, owner)
            for owner, location in enumerate(map(self._location, messages))
            if location and location.topic_id == topic_id
            for each in location.ranges
        ]
        table = np.array(rows, np.int64).reshape(-1, 5)
        return table[:, :4], table[:, 4]

    def _directly(self, messages: list[Message], topic_id: str) -> tuple[Numbers, Numbers] | None:
        """The same without the deserializer, if all are as Afluente writes them.

        After the topic's id come only integers: the partition count, the number of ranges, four for each, and a zero.
        """
        values = [value or b"" for value in map(Message.value, messages)]
        framed = all(value.startswith(b"\0") and value.endswith(b"\0") for value in values)
        if not (framed and self._decoder.are_own(messages, values, PART_VALUE)):
            return None
        head = encode([topic_id])
        owners = np.flatnonzero([value.startswith(head, PREFIX_BYTES) for value in values])
        tails = [values[owner][PREFIX_BYTES + len(head) :] for owner in owners.tolist()]
        integers, ends = read_integers(b"".join(tails))
        stops = np.searchsorted(ends, np.cumsum([*map(len, tails)]), side="right")
        sizes = np.diff(stops, prepend=0)
        if (sizes < 2).any():
            return None
        starts = stops - sizes
        counts = integers[starts + 1]
        if (sizes != 2 + 4 * counts + (counts > 0)).any():
            return None
        ranges = np.delete(integers, np.concatenate([starts, starts + 1, stops - 1]))
        return ranges.reshape(-1, 4), np.repeat(owners, counts)
