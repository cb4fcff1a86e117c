"""What the runs and parts topics say."""

import time
from collections.abc import Callable
from typing import NamedTuple

from confluent_kafka import OFFSET_BEGINNING, Message, TopicPartition

from afluente import _errors
from afluente._decoder import Record, named_run
from afluente._index import PartIndex
from afluente._layout import MANIFEST_START, RUN_KEY
from afluente._link import STALL_SECONDS, Extent, Link, Place

_RECORDS_PER_POLL = 1000
_TUNING = {"fetch.queue.backoff.ms": 10, "max.partition.fetch.bytes": 8 << 20}


class _Manifest(NamedTuple):
    """Listing runs needs only a manifest's start, so the rest is kept as it came until it is asked for."""

    start: Record
    message: Message


class Catalog:
    """Every manifest; after `follow`, one run's manifest and the index of parts."""

    def __init__(self, link: Link) -> None:
        self.run_id = ""
        self._link = link
        self._topics = ["runs"]
        self._begin()

    def _begin(self) -> None:
        self.index = PartIndex(self._link.decoder, self.run_id)
        self._manifests: dict[str, _Manifest] = {}
        self._unreadable: set[str] = set()
        self._consumer = self._link.new_consumer(_TUNING)
        self._positions: dict[Place, int] = {}
        self._topic_ids: dict[str, str | None] = {}
        self._is_spoilt = False

    def close(self) -> None:
        self._consumer.close()

    def newest_first(self, digits: str = "") -> list[str]:
        """The runs whose ids start with the digits. Raises if there is none, and the registry may be why."""
        runs = [run for run in self._manifests if run.startswith(digits)]
        suspects = [run for run in self._unreadable if run.startswith(digits) or not self._manifests]
        if suspects and not runs:
            raise _errors.unreadable(min(suspects), self._link.name("runs"))
        return sorted(runs, key=lambda run: self._manifests[run].start.get("started_at_ms", 0))[::-1]

    def follow(self, run_id: str) -> None:
        self.run_id = run_id
        self.index = PartIndex(self._link.decoder, run_id)
        self._manifests = {run_id: self._manifests[run_id]}
        self._topics.append("parts")

    def format(self) -> int:
        return int(self._manifests[self.run_id].start["format"])

    def status(self) -> str | None:
        """What the followed run's manifest says, or None if it was deleted."""
        manifest = self._manifests.get(self.run_id)
        return None if manifest is None else manifest.start["status"]

    def manifest(self) -> Record | None:
        """A new copy of the followed run's manifest, or None if it was deleted."""
        manifest = self._manifests.get(self.run_id)
        return None if manifest is None else self._link.decoder.value(manifest.message)

    def refresh(self) -> None:
        """Reads all that was committed before the call."""
        logs = {self._link.name(topic): log for topic, log in self._link.extents(self._topics).items()}
        if self._is_spoilt or not self._fits(logs):
            self.close()
            self._begin()
        self._topic_ids = {name: log.topic_id for name, log in logs.items()}
        ends = {(name, partition): held.stop for name, log in logs.items() for partition, held in log.offsets.items()}
        if new := ends.keys() - self._positions.keys():
            self._positions.update(dict.fromkeys(new, 0))
            for name in {name for name, _ in new}:
                self._link.find_leaders(self._consumer, name)
            self._consumer.incremental_assign([TopicPartition(*at, OFFSET_BEGINNING) for at in new])
        progressed_at = time.monotonic()
        while any(self._positions[at] < end for at, end in ends.items()):
            if self._poll():
                progressed_at = time.monotonic()
            elif time.monotonic() - progressed_at > STALL_SECONDS:
                raise self._link.stalled()

    def take_arrived(self) -> None:
        """Reads what the client has already fetched, without waiting."""
        while self._poll(wait=0):
            pass

    def wait_for(self, condition: Callable[[], bool], patience: float) -> bool:
        if condition():
            return True
        deadline = time.monotonic() + patience
        self.refresh()
        while not condition():
            if time.monotonic() >= deadline:
                return False
            if not self._poll() and len({at[0] for at in self._positions}) < len(self._topics):
                self.refresh()  # The missing topics may have been created by now.
        return True

    def _fits(self, logs: dict[str, Extent]) -> bool:
        """False if a topic was replaced, or has lost offsets that were read."""
        return all(
            logs[name].topic_id == self._topic_ids[name] and logs[name].reaches(partition, position - 1)
            for (name, partition), position in self._positions.items()
        )

    def _poll(self, wait: float = 0.05) -> bool:
        # Records that were fetched and not taken in, as when the registry is away, must be read again.
        was_spoilt, self._is_spoilt = self._is_spoilt, True
        messages, reached = self._link.poll(self._consumer, _RECORDS_PER_POLL, wait)
        runs = self._link.name("runs")
        self._add_manifests([message for message in messages if message.topic() == runs])
        self.index.add([message for message in messages if message.topic() != runs])
        self._positions.update(reached)
        self._is_spoilt = was_spoilt
        return bool(reached)

    def _add_manifests(self, messages: list[Message]) -> None:
        # Under any schema a key holds its run's id as plain text, so other runs' keys need no decoding.
        messages = [message for message in messages if self.run_id.encode() in (message.key() or b"")]
        decoder = self._link.decoder
        for message, key in zip(messages, decoder.key_bytes(messages, RUN_KEY), strict=True):
            run = _run_of(key)
            if run and message.value() is None:  # A record without a value deletes its key.
                self._manifests.pop(run, None)
                self._unreadable.discard(run)
            elif run and "format" in (start := decoder.value_if_readable(message, MANIFEST_START)):
                self._manifests[run] = _Manifest(start, message)
            elif named := named_run(message):
                self._unreadable.add(named)


def _run_of(key: bytes | None) -> str | None:
    try:
        return str(RUN_KEY.read_scalars(key or b"", 0)[0][0])
    except ValueError:
        return None
