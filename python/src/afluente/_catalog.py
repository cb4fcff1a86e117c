"""What the runs and parts topics say."""

import time
from collections.abc import Callable

from confluent_kafka import OFFSET_BEGINNING, Message, TopicPartition

from afluente._link import Link, Record

STALL_SECONDS = 120.0
"""A publisher that died holds readers back until the broker aborts its transaction."""


class Catalog:
    """The manifest of one run and where its parts lie; without a run id, every manifest."""

    def __init__(self, link: Link, run_id: str | None = None) -> None:
        self.manifests: dict[str, Record] = {}
        self.parts: dict[tuple[str, int], Record] = {}
        self._link = link
        self._run_id = run_id
        self._topics = ("runs", "parts") if run_id else ("runs",)
        self._consumer = link.new_consumer()
        self._positions: dict[tuple[str, int], int] = {}

    def close(self) -> None:
        self._consumer.close()

    def newest_first(self) -> list[str]:
        return sorted(self.manifests, key=lambda run: self.manifests[run]["started_at_ms"])[::-1]

    def refresh(self) -> None:
        """Reads all that was committed before the call."""
        ends = {
            (self._link.name(topic), partition): end
            for topic in self._topics
            for partition, end in self._link.ends(topic).by_partition.items()
        }
        if new := ends.keys() - self._positions.keys():
            self._positions.update(dict.fromkeys(new, 0))
            self._consumer.incremental_assign([TopicPartition(*at, OFFSET_BEGINNING) for at in new])
        progressed_at = time.monotonic()
        while any(self._positions[at] < end for at, end in ends.items()):
            if self._poll():
                progressed_at = time.monotonic()
            elif time.monotonic() - progressed_at > STALL_SECONDS:
                raise self._link.unavailable(f"nothing came for {STALL_SECONDS:.0f} s")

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

    def _poll(self) -> bool:
        message, reached = self._link.poll(self._consumer)
        if message is not None:
            self._add(message)
        if reached is not None:
            self._positions[reached.topic, reached.partition] = reached.offset
        return reached is not None

    def _add(self, message: Message) -> None:
        key = self._link.key(message)
        run = key.get("run")
        if not isinstance(run, str) or self._run_id not in (None, run):
            return
        # A record without a value deletes its key.
        if message.topic() == self._link.name("runs"):
            if message.value() is None:
                self.manifests.pop(run, None)
            else:
                self.manifests[run] = self._link.value(message)
        elif "topic" in key and "part" in key:
            if message.value() is None:
                self.parts.pop((key["topic"], key["part"]), None)
            else:
                self.parts[key["topic"], key["part"]] = self._link.value(message)
