"""Fetches stretches of a topic, and picks the wanted records from them by key."""

import time
from collections import defaultdict, deque
from collections.abc import Callable, Iterable, Mapping
from concurrent.futures import CancelledError
from dataclasses import dataclass
from itertools import chain, compress, repeat
from threading import Event

from confluent_kafka import Message

from afluente._cursors import LONGEST_SKIP, Cursors
from afluente._link import SHORT_WAIT_MS, STALL_SECONDS, Link
from afluente._sections import FOREIGN, Numbers, Section

_LONGEST_SHORT_STRETCH = 256
"""After a short stretch the next read is likely far away, so fetching beyond it would be wasted."""
_FEWEST_PER_POLL, _MOST_PER_POLL = 32, 1000

_Missing = dict[bytes | None, int]
"""The numbers of the records that are not found yet, by key."""


@dataclass(frozen=True, order=True)
class Stretch:
    """Consecutive offsets of a partition, both ends included."""

    partition: int
    first: int
    last: int


@dataclass(frozen=True, eq=False)
class Whereabouts:
    """Where to look for some records of one part, in this order."""

    numbers: Numbers
    predicted: list[Stretch]
    """Holds them if the part was written in order."""
    likely: list[Stretch]
    """The part's ranges in the one partition that their stages point to."""
    possible: list[Stretch]
    """All the part's ranges."""
    topic_id: str | None


class Fetcher:
    """For one thread, though any thread may `cancel`. Has a Kafka consumer for short stretches and one for long."""

    def __init__(self, link: Link) -> None:
        self._link = link
        self._cursors_by_tuning: dict[tuple[bool, int], Cursors] = {}
        self._cancelled = Event()

    def cancel(self) -> None:
        self._cancelled.set()

    def close(self) -> None:
        while self._cursors_by_tuning:
            self._cursors_by_tuning.popitem()[1].close()

    def fetch(self, section: Section, wanted: list[Whereabouts]) -> dict[int, Message]:
        """The records by number, without those that are not there."""
        found: dict[int, Message] = {}
        self.stream(section, wanted, lambda numbers, messages: found.update(zip(numbers, messages, strict=True)))
        return found

    def stream(
        self, section: Section, wanted: list[Whereabouts], hand_over: Callable[[list[int], list[Message]], None]
    ) -> None:
        """Hands over each record that is there once, with its number, some at a time as they come."""
        missing: dict[int, _Missing] = defaultdict(dict)
        anywhere: _Missing = {}
        for each in wanted:
            keys = zip(section.keys_of(each.numbers), each.numbers.tolist(), strict=True)
            (missing[each.likely[0].partition] if each.likely else anywhere).update(keys)

        def take(partition: int, taken: list[Message]) -> None:
            messages = [*filter(Message.value, taken)]
            keys = self._link.decoder.key_bytes(messages, section.key_layout)
            numbers = [*map(missing[partition].pop, keys, repeat(FOREIGN))]
            if FOREIGN in numbers:
                own = [number != FOREIGN for number in numbers]
                numbers, messages = [*compress(numbers, own)], [*compress(messages, own)]
            hand_over(numbers, messages)

        def look_in(stretches: Iterable[Stretch]) -> bool:
            return self.scan(section.topic, wanted[0].topic_id, stretches, take, lambda p: len(missing[p]))

        def lacking() -> list[Whereabouts]:
            left = {*chain(anywhere.values(), *map(dict.values, missing.values()))}
            return [each for each in wanted if left and not left.isdisjoint(each.numbers.tolist())]

        if (
            wanted
            and look_in(at for each in wanted for at in each.predicted)
            and look_in(at for each in lacking() for at in each.likely)
        ):
            possible = [at for each in lacking() for at in each.possible]
            for numbers in missing.values():
                anywhere.update(numbers)
            missing = dict.fromkeys((at.partition for at in possible), anywhere)
            look_in(possible)

    def scan(
        self,
        topic: str,
        topic_id: str | None,
        stretches: Iterable[Stretch],
        take: Callable[[int, list[Message]], None],
        lacking: Callable[[int], int],
    ) -> bool:
        """Hands each partition's records to `take`, and leaves a partition as soon as it lacks none.

        Returns False if it gave up because the log no longer reaches the stretches.
        """
        finished = False
        try:
            finished = self._scan(topic, topic_id, _by_partition(stretches), take, lacking)
        finally:
            # After an interrupt or a change of the log, the client and the cursors may disagree.
            if not finished:
                self.close()
        return finished

    def _scan(
        self,
        topic: str,
        topic_id: str | None,
        queues: dict[int, deque[Stretch]],
        take: Callable[[int, list[Message]], None],
        lacking: Callable[[int], int],
    ) -> bool:
        if not queues:
            return True
        prefetch = any(at.last - at.first >= _LONGEST_SHORT_STRETCH for at, *_ in queues.values())
        wait_ms = self._link.fetch_wait_ms(topic)
        cursors = self._cursors(prefetch, wait_ms)
        cursors.start(self._link.name(topic), {p: queue[0].first for p, queue in queues.items()})
        progressed_at = checked_at = time.monotonic()
        passed_before: dict[int, int] = {}
        while queues:
            if self._cancelled.is_set():
                raise CancelledError
            # Taking few at a time lets the client drop the rest of a batch before Python sees it.
            few = min(max(min(map(lacking, queues)), _FEWEST_PER_POLL), _MOST_PER_POLL)
            most = _MOST_PER_POLL if prefetch else few
            for partition, taken in cursors.take({p: queue[0].last for p, queue in queues.items()}, most).items():
                take(partition, taken)
            done = [p for p, queue in queues.items() if not lacking(p) or cursors.passed(p) > queue[0].last]
            for partition in done:
                queues[partition].popleft()
                if not (queues[partition] and lacking(partition)):
                    del queues[partition]
            cursors.move({partition: queues[partition][0].first for partition in done if partition in queues})
            cursors.rest([partition for partition in done if partition not in queues])

            now, passed = time.monotonic(), {partition: cursors.passed(partition) for partition in queues}
            if passed != passed_before:
                progressed_at, checked_at, passed_before = now, now, passed
            elif now - progressed_at > STALL_SECONDS:
                raise self._link.stalled()
            elif now - checked_at > 1:
                log = self._link.extent(topic)
                if log.topic_id != topic_id or not all(log.reaches(p, queue[0].last) for p, queue in queues.items()):
                    return False
                if wait_ms == SHORT_WAIT_MS and (wait_ms := self._wait_after_idling(topic, passed)) != SHORT_WAIT_MS:
                    self.close()
                    cursors = self._cursors(prefetch, wait_ms)
                    cursors.start(self._link.name(topic), passed)
                checked_at = time.monotonic()
        return True

    def _wait_after_idling(self, topic: str, passed: Mapping[int, int]) -> int:
        settled = self._link.extent(topic, settled=True)
        if any(settled.reaches(*place) for place in passed.items()):  # So no open transaction is the cause.
            self._link.note_empty_fetches(topic)
        return self._link.fetch_wait_ms(topic)

    def _cursors(self, prefetch: bool, wait_ms: int) -> Cursors:
        if (prefetch, wait_ms) not in self._cursors_by_tuning:
            self._cursors_by_tuning[prefetch, wait_ms] = Cursors(self._link, prefetch, wait_ms)
        return self._cursors_by_tuning[prefetch, wait_ms]


def _by_partition(stretches: Iterable[Stretch]) -> dict[int, deque[Stretch]]:
    """In order of offset, without the empty ones, and with those that lie close together joined."""
    queues: dict[int, deque[Stretch]] = defaultdict(deque)
    for stretch in sorted(each for each in stretches if each.first <= each.last):
        queue = queues[stretch.partition]
        if queue and stretch.first <= queue[-1].last + LONGEST_SKIP:
            queue[-1] = Stretch(stretch.partition, queue[-1].first, max(queue[-1].last, stretch.last))
        else:
            queue.append(stretch)
    return dict(queues)
