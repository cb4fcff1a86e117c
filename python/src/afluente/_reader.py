"""Reads one run part by part, and so in key order and bounded memory."""

import time
from collections import OrderedDict
from collections.abc import Callable, Iterator, Mapping

from confluent_kafka import Message, TopicPartition

from afluente import _errors
from afluente._catalog import STALL_SECONDS, Catalog
from afluente._link import Link, Offsets, Record
from afluente._sections import Key, Section

_CACHE_BYTES = 64 << 20
_BYTES_AROUND_A_MESSAGE = 400


class Reader:
    def __init__(self, link: Link, run_id: str, patience: float) -> None:
        self.catalog = Catalog(link, run_id)
        self._link = link
        self._run_id = run_id
        self._patience = patience
        self._consumer = link.new_consumer()
        self._slices: OrderedDict[tuple[str, int, int], dict[Key, Message]] = OrderedDict()
        self._cached_bytes = 0

    def close(self) -> None:
        self._slices.clear()
        self._consumer.close()
        self.catalog.close()

    def scan(
        self, section: Section, numbers: range, stages: frozenset[int] | None = None
    ) -> Iterator[tuple[Key, Record]]:
        """The numbered records, lazily and in order. Reads only the partitions of the stages."""
        size = section.records_per_part
        for index in range(numbers.start // size, -(-numbers.stop // size)):
            part = section.part(index)
            keys = map(section.key_of, range(max(part.start, numbers.start), min(part.stop, numbers.stop)))
            wanted = [key for key in keys if stages is None or section.stage_of(key) in stages]
            messages = self._fetch(section, index, wanted) if wanted else {}
            for key in wanted:
                yield key, self._link.value(messages.pop(key))

    def get(self, section: Section, number: int) -> Record:
        """One record, through a cache of the slices (a part on one partition) used last."""
        index = number // section.records_per_part
        partitions = self._locate(section, index)["partitions"]

        def partition_of(key: Key) -> int:
            return int((section.stage_of(key) or 0) % partitions)

        key = section.key_of(number)
        name = section.topic, index, partition_of(key)
        if name not in self._slices:
            keys = map(section.key_of, section.part(index))
            messages = self._fetch(section, index, [k for k in keys if partition_of(k) == name[2]])
            self._cached_bytes += _size(messages)
            while self._cached_bytes > _CACHE_BYTES and self._slices:
                self._cached_bytes -= _size(self._slices.popitem(last=False)[1])
            self._slices[name] = messages
        self._slices.move_to_end(name)
        return self._link.value(self._slices[name][key])

    def expired_topics(self) -> list[str]:
        """The topics that no longer hold all of the run's committed parts."""
        parts = self.catalog.parts
        starts = {topic: self._link.starts(topic) for topic in {topic for topic, _ in parts}}
        lost = {topic for (topic, _), at in parts.items() if not _holds(starts[topic], at)}
        return sorted(map(self._link.name, lost))

    def _locate(self, section: Section, index: int) -> Record:
        part = section.topic, index
        if not self.catalog.wait_for(lambda: part in self.catalog.parts, self._patience):
            waited = f" after {self._patience:g} s" if self._patience else ""
            what = f"part {index} of {self._link.name(section.topic)} is not published{waited}"
            raise _errors.incomplete(self._run_id, what)
        return self.catalog.parts[part]

    def _fetch(self, section: Section, index: int, keys: list[Key]) -> dict[Key, Message]:
        location = self._locate(section, index)
        name = self._link.name(section.topic)
        stages = {stage for key in keys if (stage := section.stage_of(key)) is not None}
        partitions = {stage % location["partitions"] for stage in stages}
        ranges = [r for r in location["ranges"] if not stages or r["partition"] in partitions]

        def require_retained() -> None:
            if not _holds(self._link.starts(section.topic), location | {"ranges": ranges}):
                raise _errors.expired(self._run_id, name)

        missing = set(keys)
        found = {}
        for message in self._read(name, ranges, while_idle=require_retained):
            # Other runs and parts may have been written into the same stretch.
            fields = self._link.key(message)
            key = tuple(fields.get(field, "") for field in section.key_fields)
            if fields.get("run") == self._run_id and key in missing and message.value():
                missing.remove(key)
                found[key] = message
                if not missing:
                    return found
        raise _errors.expired(self._run_id, name)

    def _read(self, topic: str, ranges: list[Record], while_idle: Callable[[], None]) -> Iterator[Message]:
        """What is left of the ranges, taking one range of every partition at a time."""
        later = list(ranges)
        try:
            while later:
                current = {stretch["partition"]: stretch for stretch in reversed(later)}
                later = [stretch for stretch in later if stretch is not current[stretch["partition"]]]
                self._consumer.assign([TopicPartition(topic, p, r["first_offset"]) for p, r in current.items()])
                last_offsets = {p: stretch["last_offset"] for p, stretch in current.items()}
                yield from self._read_to(last_offsets, while_idle)
        finally:
            self._consumer.unassign()

    def _read_to(self, last_offsets: dict[int, int], while_idle: Callable[[], None]) -> Iterator[Message]:
        progressed_at = checked_at = time.monotonic()
        while last_offsets:
            message, reached = self._link.poll(self._consumer)
            now = time.monotonic()
            if reached is not None and reached.partition in last_offsets:
                progressed_at = checked_at = now
                if message is not None:
                    yield message
                if reached.offset > last_offsets[reached.partition]:
                    del last_offsets[reached.partition]
                    self._consumer.incremental_unassign([reached])
            elif now - progressed_at > STALL_SECONDS:
                raise self._link.unavailable(f"nothing came for {STALL_SECONDS:.0f} s")
            elif now - checked_at > 1:
                while_idle()
                checked_at = now


def _holds(starts: Offsets, location: Record) -> bool:
    return starts.topic_id == location["topic_id"] and all(
        stretch["first_offset"] >= starts.by_partition[stretch["partition"]] for stretch in location["ranges"]
    )


def _size(messages: Mapping[Key, Message]) -> int:
    return sum(len(message) + _BYTES_AROUND_A_MESSAGE for message in messages.values())
