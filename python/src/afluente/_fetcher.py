"""Fetches stretches of a topic, and picks the wanted records from them by key."""

import time
from collections import defaultdict, deque
from collections.abc import Callable, Iterable
from concurrent.futures import CancelledError
from threading import Event

from confluent_kafka import Message

from afluente import _errors
from afluente._cursors import LONGEST_SKIP, Cursors
from afluente._link import STALL_SECONDS, Link
from afluente._locator import Search, Stretch
from afluente._sections import Section

_LONGEST_SHORT_STRETCH = 256
"""After a short stretch the next read is likely far away, so fetching beyond it would be wasted."""
_FEWEST_PER_POLL, _MOST_PER_POLL = 32, 1000

_Missing = dict[bytes | None, int]
"""The numbers of the records that are not found yet, by key."""


class Fetcher:
    """For one thread, though any thread may `cancel`. Has a Kafka consumer for short stretches and one for long."""

    def __init__(self, link: Link, run_id: str) -> None:
        self._link = link
        self._run_id = run_id
        self._cursors_by_prefetch: dict[bool, Cursors] = {}
        self._cancelled = Event()

    def cancel(self) -> None:
        self._cancelled.set()

    def close(self) -> None:
        while self._cursors_by_prefetch:
            self._cursors_by_prefetch.popitem()[1].close()

    def fetch(self, section: Section, searches: list[Search]) -> dict[int, Message]:
        """The records by number, without those that are gone."""
        missing: dict[int, _Missing] = {}
        for search in searches:
            keys = zip(section.keys_of(search.numbers), search.numbers.tolist(), strict=True)
            # Records that may be in any of several partitions are struck off for all of them at once.
            shared = next((missing[at.partition] for at in search.certain if at.partition in missing), {})
            shared.update(keys)
            missing.update((at.partition, shared) for at in search.certain)

        def require_retained() -> None:
            starts = self._link.starts(section.topic)
            if not all(search.is_retained(starts) for search in searches):
                raise _errors.expired(self._run_id, self._link.name(section.topic))

        found: dict[int, Message] = {}
        try:
            self._read(section, (at for each in searches for at in each.predicted), missing, found, require_retained)
            if any(missing.values()):
                lacking = [each for each in searches if not all(number in found for number in each.numbers.tolist())]
                self._read(section, (at for each in lacking for at in each.certain), missing, found, require_retained)
        except BaseException:
            # An interrupt may have come between the client and the cursors, so neither is trusted again.
            self.close()
            raise
        return found

    def _read(
        self,
        section: Section,
        stretches: Iterable[Stretch],
        missing: dict[int, _Missing],
        found: dict[int, Message],
        while_idle: Callable[[], None],
    ) -> None:
        """Moves records from `missing` to `found`, and leaves a partition as soon as it lacks none."""
        queues = _by_partition(stretches)
        cursors = self._cursors(any(at.last - at.first >= _LONGEST_SHORT_STRETCH for at, *_ in queues.values()))
        cursors.start(self._link.name(section.topic), {p: queue[0].first for p, queue in queues.items()})
        progressed_at = checked_at = time.monotonic()
        passed_before: list[int] = []
        while queues:
            if self._cancelled.is_set():
                raise CancelledError
            # Taking few at a time lets the client drop the rest of a batch before Python sees it.
            most = min(max(min(len(missing[p]) for p in queues), _FEWEST_PER_POLL), _MOST_PER_POLL)
            for partition, taken in cursors.take({p: queue[0].last for p, queue in queues.items()}, most).items():
                messages, wanted = [*filter(Message.value, taken)], missing[partition]
                keys = self._link.decoder.key_bytes(messages, section.key_layout)
                for message, key in zip(messages, keys, strict=True):
                    if key in wanted:
                        found[wanted.pop(key)] = message
            done = [p for p, queue in queues.items() if not missing[p] or cursors.passed(p) > queue[0].last]
            for partition in done:
                queues[partition].popleft()
                if not (queues[partition] and missing[partition]):
                    del queues[partition]
            cursors.move({partition: queues[partition][0].first for partition in done if partition in queues})
            cursors.rest([partition for partition in done if partition not in queues])

            now, passed = time.monotonic(), [*map(cursors.passed, queues)]
            if passed != passed_before:
                progressed_at, checked_at, passed_before = now, now, passed
            elif now - progressed_at > STALL_SECONDS:
                raise self._link.stalled()
            elif now - checked_at > 1:
                while_idle()
                checked_at = now

    def _cursors(self, prefetch: bool) -> Cursors:
        if prefetch not in self._cursors_by_prefetch:
            self._cursors_by_prefetch[prefetch] = Cursors(self._link, prefetch)
        return self._cursors_by_prefetch[prefetch]


def _by_partition(stretches: Iterable[Stretch]) -> dict[int, deque[Stretch]]:
    """In order of offset, with those that lie close together joined."""
    queues: dict[int, deque[Stretch]] = defaultdict(deque)
    for stretch in sorted(stretches):
        queue = queues[stretch.partition]
        if queue and stretch.first <= queue[-1].last + LONGEST_SKIP:
            queue[-1] = Stretch(stretch.partition, queue[-1].first, max(queue[-1].last, stretch.last))
        else:
            queue.append(stretch)
    return dict(queues)
