"""The vectors of trajectories that other programs send. No index lists them, so they are searched for."""

import numpy as np
from confluent_kafka import Message

from afluente import _errors
from afluente._catalog import Catalog
from afluente._fetcher import Fetcher, Stretch, Whereabouts
from afluente._link import Link
from afluente._search import Search
from afluente._sections import Section

_MOST_SEARCHES_KEPT = 1024


class LiveTrajectories:
    """For one thread. Asked for a trajectory again, it searches only what has come since."""

    def __init__(self, link: Link, catalog: Catalog, fetcher: Fetcher) -> None:
        self._link = link
        self._catalog = catalog
        self._fetcher = fetcher
        self._searches: dict[bytes, Search] = {}

    def read(self, section: Section, what: str) -> list[Message]:
        """The stages so far of the trajectory that the section holds, and that `what` names in a message."""
        run_id, topic = self._catalog.run_id, self._link.name(section.topic)
        search = self._searched(section)
        stages = search.found(0)
        count = int(stages.max(initial=-1)) + 1
        if len(stages) < count:
            # A stage is committed no later than the next, but may lie past the end that its partition had.
            search = self._searched(section)
        location = search.location(0)
        ranges = [Stretch(each.partition, each.first, each.last) for each in location.ranges]
        found = self._fetcher.fetch(section, [Whereabouts(np.arange(count), [], [], ranges, location.topic_id)])
        if len(found) < section.records:
            if search.met_unreadable:
                raise _errors.unreadable(run_id, topic)
            self._catalog.refresh()
            if self._catalog.status() is None:
                raise _errors.expired(run_id, "the list of runs")
        if len(found) < count:
            raise _errors.ExpiredRunError(
                f"Early stages of {what} in run {run_id} are gone from {topic}. "
                "Send the trajectory again under another scenario id."
            )
        return [found[stage] for stage in range(count)]

    def _searched(self, section: Section) -> Search:
        log = self._link.extent(section.topic)
        (first_key,) = section.keys_of(np.arange(1))
        search = self._searches.pop(first_key, None)  # One that fails half way is not kept.
        if search is None or search.met_unreadable or not search.fits(log):
            search = Search(self._link, self._catalog.run_id, section, log)
        search.catch_up(self._fetcher, log)
        if len(self._searches) >= _MOST_SEARCHES_KEPT:
            del self._searches[next(iter(self._searches))]
        self._searches[first_key] = search
        return search
