"""Reading small topics from their start, and on as they grow."""

import time
from abc import ABC, abstractmethod
from collections.abc import Callable

from confluent_kafka import OFFSET_BEGINNING, Message, TopicPartition

from afluente._link import STALL_SECONDS, Extent, Link, Place, offset_after

_RECORDS_PER_POLL = 1000
_TUNING = {"fetch.queue.backoff.ms": 10, "max.partition.fetch.bytes": 8 << 20}


class Tail(ABC):
    """A topic that does not exist is empty. If one is replaced, all are read again."""

    def __init__(self, link: Link, topic: str) -> None:
        self._link = link
        self._topics = [topic]
        self._begin()

    @abstractmethod
    def _forget(self) -> None:
        """Drops all that was added."""

    @abstractmethod
    def _add(self, messages: list[Message]) -> None:
        """Takes in committed records, those of a partition in order."""

    def close(self) -> None:
        self._consumer.close()

    def refresh(self, *, settled: bool = False) -> None:
        """Reads all that was committed before the call; if `settled`, only up to an open transaction."""
        ends = self._assign(settled=settled)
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

    def _begin(self) -> None:
        self._forget()
        self._consumer = self._link.new_consumer(_TUNING)
        self._positions: dict[Place, int] = {}
        self._topic_ids: dict[str, str | None] = {}
        self._is_spoilt = False

    def _assign(self, *, settled: bool = False) -> dict[Place, int]:
        """Points the consumer at the topics as they are now, and returns their ends."""
        logs = {self._link.name(topic): log for topic, log in self._link.extents(self._topics, settled=settled).items()}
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
        return ends

    def _fits(self, logs: dict[str, Extent]) -> bool:
        """False if a topic was replaced, or has lost offsets that were read."""
        return all(
            logs[name].topic_id == self._topic_ids[name] and logs[name].reaches(partition, position - 1)
            for (name, partition), position in self._positions.items()
        )

    def _poll(self, wait: float = 0.05) -> bool:
        # Records that were fetched and not taken in, as when the registry is away, must be read again.
        was_spoilt, self._is_spoilt = self._is_spoilt, True
        messages, events = self._link.poll(self._consumer, _RECORDS_PER_POLL, wait)
        self._add(messages)
        places = zip(map(Message.topic, events), map(Message.partition, events), strict=True)
        for (topic, partition), latest in dict(zip(places, events, strict=True)).items():
            self._positions[topic or "", partition or 0] = offset_after(latest)
        self._is_spoilt = was_spoilt
        return bool(events)
