"""A consumer's places in the partitions of one topic."""

from bisect import bisect_right
from collections.abc import Mapping
from dataclasses import dataclass, field
from itertools import filterfalse, groupby

from confluent_kafka import Message, TopicPartition

from afluente._link import FETCH_WAIT, Link, offset_after

BYTES_AROUND_A_RECORD = 500
"""What Python spends on a message and its key, beside the value."""
LONGEST_SKIP = 256
"""The most offsets that a cursor passes over before it starts a new fetch."""

_SPARE_BYTES = 24 << 20
# The client cannot be told where to stop, and a fetch brings at least one of the publisher's batches.
_TUNING = {"fetch.queue.backoff.ms": 1, "max.partition.fetch.bytes": 512 << 10}
_WITHOUT_PREFETCH = {"queued.min.messages": 1, "max.partition.fetch.bytes": 128 << 10}


@dataclass
class _Cursor:
    position: int
    """The offset that the client delivers next."""
    fetched: list[Message] = field(default_factory=list)
    """Delivered by the client, and not handed over yet."""
    assigned: bool = False


class Cursors:
    """With `prefetch`, what lies beyond one read is fetched and kept for the next, so each byte comes once."""

    def __init__(self, link: Link, prefetch: bool, wait_ms: int) -> None:
        self._link = link
        self._prefetch = prefetch
        self._consumer = link.new_consumer(_TUNING | {FETCH_WAIT: wait_ms} | ({} if prefetch else _WITHOUT_PREFETCH))
        self._topic = ""
        self._partitions = 0
        self._cursors: dict[int, _Cursor] = {}

    def close(self) -> None:
        self._cursors.clear()
        self._consumer.close()

    def start(self, topic: str, offsets: Mapping[int, int]) -> None:
        """Moves to these offsets, and forgets all other partitions."""
        self.forget([partition for partition in self._cursors if topic != self._topic or partition not in offsets])
        if topic != self._topic or max(offsets) >= self._partitions:
            self._partitions = self._link.find_leaders(self._consumer, topic)
            self._topic = topic
        self.move(offsets)

    def move(self, offsets: Mapping[int, int]) -> None:
        """Records come from these offsets on, or from a little before."""
        self.forget([p for p, offset in offsets.items() if p in self._cursors and not self._is_near(p, offset)])
        places = []
        for partition, offset in offsets.items():
            cursor = self._cursors.setdefault(partition, _Cursor(offset))
            if not cursor.assigned:
                cursor.assigned = True
                places.append(TopicPartition(self._topic, partition, cursor.position))
        if places:
            self._consumer.incremental_assign(places)

    def rest(self, partitions: list[int]) -> None:
        """This read needs nothing more from the partitions."""
        if not self._prefetch:
            self.forget(partitions)

    def forget(self, partitions: list[int]) -> None:
        self._unassign(partitions)
        for partition in partitions:
            del self._cursors[partition]

    def passed(self, partition: int) -> int:
        """The offsets below this one were handed over, or hold no committed record."""
        cursor = self._cursors[partition]
        return _offset(cursor.fetched[0]) if cursor.fetched else cursor.position

    def take(self, last_offsets: Mapping[int, int], most: int) -> dict[int, list[Message]]:
        """Records up to the last offsets. If none is at hand, asks the client for up to `most`."""
        if not any(self._cursors[partition].fetched for partition in last_offsets):
            self._poll(most)
            self._unassign([p for p in self._cursors if p not in last_offsets and self._is_full(p)])
        taken = {}
        for partition, last in last_offsets.items():
            fetched = self._cursors[partition].fetched
            if count := bisect_right(fetched, last, key=_offset):
                taken[partition] = fetched[:count]
                del fetched[:count]
        return taken

    def _poll(self, most: int) -> None:
        messages, events = self._link.poll(self._consumer, most)
        for partition, consecutive in groupby(events, Message.partition):
            cursor, arrived = self._cursors[partition or 0], [*consecutive]
            cursor.fetched += arrived if len(messages) == len(events) else filterfalse(Message.error, arrived)
            cursor.position = offset_after(arrived[-1])

    def _is_near(self, partition: int, offset: int) -> bool:
        return self.passed(partition) <= offset <= self._cursors[partition].position + LONGEST_SKIP

    def _is_full(self, partition: int) -> bool:
        fetched = self._cursors[partition].fetched
        size = len(fetched) * (len(fetched[-1]) + BYTES_AROUND_A_RECORD) if fetched else 0
        return size * len(self._cursors) > _SPARE_BYTES

    def _unassign(self, partitions: list[int]) -> None:
        if assigned := [partition for partition in partitions if self._cursors[partition].assigned]:
            self._consumer.incremental_unassign([TopicPartition(self._topic, partition) for partition in assigned])
        for partition in assigned:
            self._cursors[partition].assigned = False


def _offset(message: Message) -> int:
    return message.offset() or 0
