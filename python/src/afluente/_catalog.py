"""What the runs and parts topics say."""

import time
from collections.abc import Callable

from confluent_kafka import OFFSET_BEGINNING, Message, TopicPartition

from afluente._decoder import Record
from afluente._layout import MANIFEST_START, RUN_KEY
from afluente._link import STALL_SECONDS, Link, Place

_RECORDS_PER_POLL = 1000


class Catalog:
    """Every manifest; after `follow`, one run's manifest and the index of its parts.

    A manifest is slow to decode, so it is kept as it came until it is asked for.
    """

    def __init__(self, link: Link) -> None:
        self.parts: dict[tuple[str, int], Record] = {}
        self._manifests: dict[str, Message] = {}
        self._link = link
        self._run_id = ""
        self._topics = ["runs"]
        self._consumer = link.new_consumer({"fetch.queue.backoff.ms": 10, "max.partition.fetch.bytes": 8 << 20})
        self._positions: dict[Place, int] = {}

    def close(self) -> None:
        self._consumer.close()

    def newest_first(self, digits: str = "") -> list[str]:
        """The runs whose ids start with the digits."""

        def started_at_ms(run: str) -> int:
            return int(self._link.decoder.value_scalars(self._manifests[run], MANIFEST_START)["started_at_ms"])

        return sorted((run for run in self._manifests if run.startswith(digits)), key=started_at_ms)[::-1]

    def follow(self, run_id: str) -> None:
        self._run_id = run_id
        self._manifests = {run_id: self._manifests[run_id]}
        self._topics.append("parts")

    def manifest(self) -> Record | None:
        """A new copy of the followed run's manifest, or None if it was deleted."""
        message = self._manifests.get(self._run_id)
        return None if message is None else self._link.decoder.value(message)

    def refresh(self) -> None:
        """Reads all that was committed before the call."""
        ends = {
            (self._link.name(topic), partition): end
            for topic in self._topics
            for partition, end in self._link.ends(topic).by_partition.items()
        }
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

    def _poll(self, wait: float = 0.05) -> bool:
        messages, reached = self._link.poll(self._consumer, _RECORDS_PER_POLL, wait)
        # Under any schema a key holds its run's id as plain text, so other runs' keys need no decoding.
        run_id, runs = self._run_id.encode(), self._link.name("runs")
        for message in messages:
            if run_id in (message.key() or b""):
                (self._add_manifest if message.topic() == runs else self._add_part)(message)
        self._positions.update(reached)
        return bool(reached)

    def _add_manifest(self, message: Message) -> None:
        run = self._link.decoder.key_scalars(message, RUN_KEY).get("run")
        if isinstance(run, str) and self._run_id in ("", run):
            if message.value() is None:  # A record without a value deletes its key.
                self._manifests.pop(run, None)
            else:
                self._manifests[run] = message

    def _add_part(self, message: Message) -> None:
        key = self._link.decoder.key(message)
        if key.get("run") == self._run_id and "topic" in key and "part" in key:
            if message.value() is None:
                self.parts.pop((key["topic"], key["part"]), None)
            else:
                self.parts[key["topic"], key["part"]] = self._link.decoder.value(message)
