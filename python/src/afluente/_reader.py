"""Reads a run's records by number: some at once, one through a cache, or a series ahead of the caller."""

from collections import OrderedDict
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

import numpy as np
from confluent_kafka import Message

from afluente._catalog import Catalog
from afluente._cursors import BYTES_AROUND_A_RECORD
from afluente._decoder import Columns
from afluente._fetcher import Fetcher
from afluente._gathering import Decode, Gathering
from afluente._link import Link
from afluente._live import LiveTrajectories
from afluente._locator import Locator
from afluente._sections import Numbers, Section, distinct

_CACHE_BYTES = 64 << 20
_NEIGHBOURS = 32
"""How many records a look-up fetches, since a loop will ask for the next ones."""

Label = TypeVar("Label")
Result = TypeVar("Result")


class Reader:
    """For one thread. Its own second thread only fetches and decodes, and never waits for a publisher."""

    def __init__(self, link: Link, catalog: Catalog, patience: float) -> None:
        self._fetcher = Fetcher(link)
        self.decoder = link.decoder
        self.locator = Locator(link, catalog, self._fetcher, patience)
        self.live = LiveTrajectories(link, catalog, self._fetcher)
        self._fetcher_ahead = Fetcher(link)
        self._thread_ahead = ThreadPoolExecutor(1, "afluente-read-ahead")
        self._cache: OrderedDict[tuple[str, int], Message] = OrderedDict()
        self._cached_bytes = 0

    def close(self) -> None:
        self._fetcher_ahead.cancel()
        self._thread_ahead.shutdown(cancel_futures=True)
        self._cache.clear()
        self._fetcher_ahead.close()
        self._fetcher.close()
        self.locator.catalog.close()

    def read(self, section: Section, numbers: Numbers) -> list[Message]:
        """The records, in the order of the numbers."""
        wanted = distinct(numbers)
        found = self._fetcher.fetch(section, self.locator.locate(section, wanted))
        if len(found) < len(wanted):
            found |= self._look_again(section, np.setdiff1d(wanted, list(found)))
        return [found[number] for number in numbers.tolist()]

    def read_ahead(
        self,
        section: Section,
        requests: Iterable[tuple[Numbers, Label]],
        decode: Decode,
        convert: Callable[[Label, Columns], Result],
    ) -> Iterator[Result]:
        """Reads, decodes and converts each request's records, while the caller works on the result before."""

        def start(numbers: Numbers, label: Label) -> Callable[[], Result]:
            wanted = distinct(numbers)
            whereabouts = self.locator.locate(section, wanted)

            def attempt() -> Result | None:
                gathering = Gathering(wanted, decode)
                self._fetcher_ahead.stream(section, whereabouts, gathering.add)
                rows = gathering.rows(numbers)
                return None if rows is None else convert(label, rows)

            def finish() -> Result:
                # Only the caller's thread may read the index again.
                result = attempted.result()
                return convert(label, decode(numbers, self.read(section, numbers))) if result is None else result

            attempted = self._thread_ahead.submit(attempt)
            return finish

        pending: Callable[[], Result] | None = None
        for numbers, label in requests:
            # What is there is handed over before any wait for a publisher, and before the error that ends one.
            if pending is not None and not self.locator.is_published(section, numbers):
                yield pending()
                pending = None
            previous, pending = pending, start(numbers, label)
            if previous is not None:
                yield previous()
        if pending is not None:
            yield pending()

    def get(self, section: Section, number: int) -> Message:
        """One record, through a cache of those fetched last."""
        if (cached := self._cache.get((section.topic, number))) is not None:
            return cached
        neighbours = self.locator.neighbours(section, number, _NEIGHBOURS)
        found = self._fetcher.fetch(section, self.locator.locate(section, neighbours))
        if number not in found:
            found |= self._look_again(section, np.array([number]))
        for neighbour, message in found.items():
            if self._cache.setdefault((section.topic, neighbour), message) is message:
                self._cached_bytes += len(message) + BYTES_AROUND_A_RECORD
        while self._cached_bytes > _CACHE_BYTES:
            self._cached_bytes -= len(self._cache.popitem(last=False)[1]) + BYTES_AROUND_A_RECORD
        return found[number]

    def _look_again(self, section: Section, numbers: Numbers) -> dict[int, Message]:
        """For records that were not where they were located: by the index as it is now, and then by key."""
        self._fetcher.close()  # Its consumers may hold what they knew of an earlier log.
        self.locator.forget(section)
        found = self._fetcher.fetch(section, self.locator.locate(section, numbers))
        if len(lacking := np.setdiff1d(numbers, list(found))):
            self.locator.search(section, lacking)
            found |= self._fetcher.fetch(section, self.locator.locate(section, lacking))
        if len(found) < len(numbers):
            raise self.locator.loss([section])
        return found
