"""Finds a run's records on one topic by their keys, whatever the index says."""

import sys
from collections import defaultdict

import numpy as np
from confluent_kafka import Message

from afluente._decoder import named_run
from afluente._fetcher import Fetcher, Stretch
from afluente._index import Location, Range
from afluente._layout import encode
from afluente._link import Extent, Link
from afluente._sections import FOREIGN, Numbers, Section

_LONGEST_GAP = 4096
"""After so many offsets of other records a new range starts, so that a read can skip them."""


class _FoundPart:
    def __init__(self, section: Section, index: int) -> None:
        self.numbers = section.part(index)
        self.present = np.zeros(len(self.numbers), np.bool_)
        self._section = section
        self._ranges: dict[int, list[Range]] = defaultdict(list)
        self._stages: dict[int, set[int]] = defaultdict(set)

    def add(self, partition: int, numbers: Numbers, offsets: Numbers) -> int:
        """Offsets must ascend. Leaves out second copies, and returns the count of the others."""
        distinct, first_copies = np.unique(numbers, return_index=True)
        new = np.sort(first_copies[~self.present[distinct - self.numbers.start]])
        if not len(new):
            return 0
        self.present[distinct - self.numbers.start] = True
        if self._section.stages_of:
            self._stages[partition].update(self._section.stages_of(numbers[new]).tolist())
        ranges = self._ranges[partition]
        for close in np.split(offsets[new], np.flatnonzero(np.diff(offsets[new]) > _LONGEST_GAP) + 1):
            first, records = int(close[0]), len(close)
            if ranges and first - ranges[-1].last <= _LONGEST_GAP:
                _, first, _, earlier = ranges.pop()
                records += earlier
            ranges.append(Range(partition, first, int(close[-1]), records))
        return len(new)

    def location(self, log: Extent) -> Location:
        """Its partition count is the highest that fits every record, or the topic's if none does."""
        fitting = (
            count
            for count in range(len(log.offsets), 0, -1)
            if all(stage % count == partition for partition, stages in self._stages.items() for stage in stages)
        )
        ranges = [each for of_partition in self._ranges.values() for each in of_partition]
        return Location(log.topic_id, next(fitting, len(log.offsets)), ranges)


class Search:
    """Goes on from where it stopped, as long as it `fits` the log."""

    def __init__(self, link: Link, run_id: str, section: Section, log: Extent) -> None:
        self.met_unreadable = False
        """Whether a key named the run and could not be decoded."""
        self._link = link
        self._run_id = run_id
        self._section = section
        self._log = log
        self._positions: dict[int, int] = {}
        self._parts: dict[int, _FoundPart] = {}
        self._count = 0
        self._latest: dict[int, tuple[int, int]] = {}
        """On a compacted topic: the partition and offset of the last copy of each record that has no tombstone."""

    def fits(self, log: Extent) -> bool:
        """Whether all that was found may still be there."""
        return log.topic_id == self._log.topic_id and all(
            log.reaches(partition, held.stop - 1) and log.offsets[partition].start == held.start
            for partition, held in self._log.offsets.items()
        )

    def catch_up(self, fetcher: Fetcher, log: Extent) -> None:
        """Waits for open transactions only while records are missing."""
        self._log = log
        if self._section.is_compacted:
            self._read(fetcher, self._link.extent(self._section.topic, settled=True))
        if self._count < self._section.records:
            self._read(fetcher, log)

    def is_whole(self, index: int) -> bool:
        return bool(self._part(index).present.all())

    def has_any(self, numbers: Numbers) -> bool:
        places = (divmod(number, self._section.records_per_part) for number in numbers.tolist())
        return any(self._part(index).present[at] for index, at in places)

    def found(self, index: int) -> Numbers:
        part = self._part(index)
        return part.numbers.start + np.flatnonzero(part.present)

    def location(self, index: int) -> Location:
        return self._part(index).location(self._log)

    def _part(self, index: int) -> _FoundPart:
        if index not in self._parts:
            self._parts[index] = _FoundPart(self._section, index)
        return self._parts[index]

    def _read(self, fetcher: Fetcher, log: Extent) -> None:
        section = self._section

        def lacking(_: int) -> int:
            # On a compacted topic a tombstone may still come. Other runs' records make any count a poor guide.
            return sys.maxsize if section.is_compacted or self._count < section.records else 0

        unread = [Stretch(p, self._positions.get(p, held.start), held.stop - 1) for p, held in log.offsets.items()]
        if fetcher.scan(section.topic, log.topic_id, unread, self._take, lacking):
            self._positions.update((at.partition, max(at.first, at.last + 1)) for at in unread)
        if section.is_compacted:
            self._parts, self._count = {}, 0
            places = np.array(sorted((*place, number) for number, place in self._latest.items())).reshape(-1, 3)
            for partition in np.unique(places[:, 0]).tolist():
                _, offsets, numbers = places[places[:, 0] == partition].T
                self._add(partition, numbers, offsets)

    def _take(self, partition: int, taken: list[Message]) -> None:
        # Under any schema a key holds its run's id as plain text, so other runs' keys need no decoding.
        run, compacted = encode([self._run_id]), self._section.is_compacted
        messages = [each for each in taken if run in (each.key() or b"") and (compacted or each.value())]
        keys = self._link.decoder.key_bytes(messages, self._section.key_layout)
        self.met_unreadable |= any(
            key is None and named_run(message) == self._run_id for message, key in zip(messages, keys, strict=True)
        )
        numbers = self._section.numbers_of([key or b"" for key in keys])
        offsets = np.array([*map(Message.offset, messages)], np.int64)
        if not compacted:
            self._add(partition, numbers[numbers != FOREIGN], offsets[numbers != FOREIGN])
            return
        for message, number, offset in zip(messages, numbers.tolist(), offsets.tolist(), strict=True):
            if message.value() is None:
                self._latest.pop(number, None)
            elif number != FOREIGN:
                self._latest[number] = partition, offset

    def _add(self, partition: int, numbers: Numbers, offsets: Numbers) -> None:
        parts = numbers // self._section.records_per_part
        for index in np.unique(parts).tolist():
            self._count += self._part(index).add(partition, numbers[parts == index], offsets[parts == index])
