"""Reads a run's records by number: some at once, one through a cache, or a series ahead of the caller."""

from collections import OrderedDict
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from typing import TypeVar

import numpy as np
from confluent_kafka import Message

from afluente import _errors
from afluente._cursors import BYTES_AROUND_A_RECORD
from afluente._fetcher import Fetcher
from afluente._link import Link
from afluente._locator import Locator, Search
from afluente._sections import Numbers, Section

_CACHE_BYTES = 64 << 20
_NEIGHBOURS = 32
"""How many records a look-up fetches, since a loop will ask for the next ones."""

Label = TypeVar("Label")
Result = TypeVar("Result")


class Reader:
    """For one thread. Its own second thread only fetches and decodes, and never waits for a publisher."""

    def __init__(self, link: Link, locator: Locator) -> None:
        self.decoder = link.decoder
        self.locator = locator
        self._link = link
        self._fetcher = Fetcher(link, locator.run_id)
        self._fetcher_ahead = Fetcher(link, locator.run_id)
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
        return self._fetch(self._fetcher, section, numbers, self.locator.searches(section, np.unique(numbers)))

    def read_ahead(
        self,
        section: Section,
        requests: Iterable[tuple[Numbers, Label]],
        convert: Callable[[Label, list[Message]], Result],
    ) -> Iterator[Result]:
        """Reads and converts each request's records, while the caller works on the result before."""

        def start(numbers: Numbers, label: Label) -> Future[Result]:
            searches = self.locator.searches(section, np.unique(numbers))
            return self._thread_ahead.submit(
                lambda: convert(label, self._fetch(self._fetcher_ahead, section, numbers, searches))
            )

        pending: Future[Result] | None = None
        for numbers, label in requests:
            # What is there is handed over before any wait for a publisher, and before the error that ends one.
            if pending is not None and not self.locator.is_published(section, numbers):
                yield pending.result()
                pending = None
            previous, pending = pending, start(numbers, label)
            if previous is not None:
                yield previous.result()
        if pending is not None:
            yield pending.result()

    def get(self, section: Section, number: int) -> Message:
        """One record, through a cache of those fetched last."""
        if (cached := self._cache.get((section.topic, number))) is not None:
            return cached
        searches = self.locator.searches(section, self.locator.neighbours(section, number, _NEIGHBOURS))
        found = self._fetcher.fetch(section, searches)
        for neighbour, message in found.items():
            if self._cache.setdefault((section.topic, neighbour), message) is message:
                self._cached_bytes += len(message) + BYTES_AROUND_A_RECORD
        while self._cached_bytes > _CACHE_BYTES:
            self._cached_bytes -= len(self._cache.popitem(last=False)[1]) + BYTES_AROUND_A_RECORD
        return self._pick(section, found, [number])[0]

    def _fetch(self, fetcher: Fetcher, section: Section, numbers: Numbers, searches: list[Search]) -> list[Message]:
        return self._pick(section, fetcher.fetch(section, searches), numbers.tolist())

    def _pick(self, section: Section, found: dict[int, Message], numbers: list[int]) -> list[Message]:
        try:
            return [found[number] for number in numbers]
        except KeyError:
            raise _errors.expired(self.locator.run_id, self._link.name(section.topic)) from None
