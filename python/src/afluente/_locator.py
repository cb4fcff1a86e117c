"""Where a run's records lie: by the index while it fits the log, and otherwise by a search."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from afluente import _errors, _verdicts
from afluente._catalog import Catalog
from afluente._fetcher import Fetcher, Stretch, Whereabouts
from afluente._index import Location
from afluente._link import Extent, Link
from afluente._search import Search
from afluente._sections import Numbers, Section, Sections, distinct


class Locator:
    """For one thread. What it says may be out of date, so its caller checks the keys."""

    def __init__(self, link: Link, catalog: Catalog, fetcher: Fetcher, patience: float) -> None:
        self.catalog = catalog
        self._link = link
        self._fetcher = fetcher
        self._patience = patience
        self._logs: dict[str, Extent] = {}
        self._searches: dict[str, Search] = {}
        self._located: dict[tuple[str, int], Location] = {}

    def locate(self, section: Section, numbers: Numbers) -> list[Whereabouts]:
        """For ascending numbers. Waits for their parts as long as the patience lasts."""
        parts = numbers // section.records_per_part
        return [
            whereabouts
            for index in distinct(parts).tolist()
            for whereabouts in self._locate_in_part(section, index, numbers[parts == index])
        ]

    def is_published(self, section: Section, numbers: Numbers) -> bool:
        """Whether `locate` would answer without waiting for a publisher."""
        self.catalog.take_arrived()
        return not any(_verdicts.is_unpublished(self.catalog, section, index) for index in _parts(section, numbers))

    def neighbours(self, section: Section, number: int, count: int) -> Numbers:
        """Up to `count` records that lie side by side in a partition, the numbered one among them."""
        index = number // section.records_per_part
        members, partitions = _partitions(section, index, self._location(section, index))
        beside: Numbers = members[partitions == partitions[number - members[0]]]
        first = int(np.searchsorted(beside, number)) // count * count
        return beside[first : first + count]

    def forget(self, section: Section) -> None:
        """Call when records were not where they were located. A publisher may have restored them since."""
        self._located = {part: location for part, location in self._located.items() if part[0] != section.topic}
        self.catalog.refresh()
        self._logs[section.topic] = self._link.extent(section.topic)

    def search(self, section: Section, numbers: Numbers) -> None:
        """Call when they were not there after `forget` either. Parts that retention has cut are not searched for."""
        if section.topic in self._searches and self._searches[section.topic].has_any(numbers):
            del self._searches[section.topic]
        for index in _parts(section, numbers):
            if self._verdict(section, index) != "expired":
                self._located[section.topic, index] = self._searched(section).location(index)

    def loss(self, sections: list[Section]) -> _errors.AfluenteError:
        """The error for records that are missing from these sections."""
        for section in sections:
            if section.topic in self._searches and self._searches[section.topic].met_unreadable:
                return _errors.unreadable(self.catalog.run_id, self._link.name(section.topic))
        return _errors.expired(self.catalog.run_id, ", ".join(sorted(self._link.name(each.topic) for each in sections)))

    def require_complete(self, sections: Sections) -> None:
        """Reads records only on topics where the index is in doubt."""
        catalog = self.catalog
        catalog.refresh()
        if catalog.status() is None:
            raise _errors.expired(catalog.run_id, "the list of runs")
        # The inverted vectors repeat the observations' values, so those may go.
        kept = [section for section in sections.all if section.records and section is not sections.observations]
        self._logs |= self._link.extents([section.topic for section in kept]) if kept else {}
        if lost := [section for section in kept if self._has_lost_records(section)]:
            raise self.loss(lost)
        if catalog.status() != "complete":
            parts = [(section.topic, index) for section in sections.all for index in range(section.parts)]
            published = sum(part in catalog.index.entries for part in parts)
            raise _errors.incomplete(catalog.run_id, f"{published} of its {len(parts)} parts are published")

    def _has_lost_records(self, section: Section) -> bool:
        verdicts = _verdicts.of_all_parts(self.catalog, section, self._logs[section.topic])
        if "doubtful" not in verdicts:
            return "expired" in verdicts
        search = self._searched(section)
        return not all(verdict == "unpublished" or search.is_whole(index) for index, verdict in enumerate(verdicts))

    def _locate_in_part(self, section: Section, index: int, numbers: Numbers) -> Iterator[Whereabouts]:
        location = self._location(section, index)
        possible = [Stretch(each.partition, each.first, each.last) for each in location.ranges]
        if section.stages_of is None:
            yield Whereabouts(numbers, [], [], possible, location.topic_id)
            return
        members, partitions = _partitions(section, index, location)
        wanted_in = partitions[numbers - members[0]]
        for partition in distinct(wanted_in).tolist():
            wanted = numbers[wanted_in == partition]
            predicted = likely = [each for each in possible if each.partition == partition]
            # A part has several ranges in a partition once expired records were restored, out of order.
            if len(likely) == 1:
                # Each of the part's records before and after the wanted ones takes an offset. Records of
                # other writers, and aborted ones, can only put the wanted ones further inside the range.
                beside = members[partitions == partition]
                before, last = np.searchsorted(beside, wanted[[0, -1]]).tolist()
                predicted = [Stretch(partition, likely[0].first + before, likely[0].last - (len(beside) - 1 - last))]
            yield Whereabouts(wanted, predicted, likely, possible, location.topic_id)

    def _location(self, section: Section, index: int) -> Location:
        if (section.topic, index) not in self._located:
            self._located[section.topic, index] = self._find(section, index)
        return self._located[section.topic, index]

    def _find(self, section: Section, index: int) -> Location:
        topic, catalog = section.topic, self.catalog

        def is_published() -> bool:
            return not _verdicts.is_unpublished(catalog, section, index)

        if (topic, index) not in catalog.index.entries:
            # An entry that is only not read yet must not pass for one that has aged out.
            if not (is_published() or catalog.wait_for(is_published, self._patience)):
                waited = f" after {self._patience:g} s" if self._patience else ""
                what = f"part {index} of {self._link.name(topic)} is not published{waited}"
                raise _errors.incomplete(catalog.run_id, what)
            if (topic, index) not in catalog.index.entries:
                catalog.refresh()
        if topic not in self._logs or self._verdict(section, index) != "trusted":
            self._logs[topic] = self._link.extent(topic)  # The entry may be newer than the offsets at hand.
        if self._verdict(section, index) in ("doubtful", "unpublished"):
            return self._searched(section).location(index)
        return _still_held(catalog.index.entries[topic, index].location, self._logs[topic])

    def _verdict(self, section: Section, index: int) -> _verdicts.Verdict:
        return _verdicts.by_own_entry(self.catalog, section, index, self._logs[section.topic])

    def _searched(self, section: Section) -> Search:
        log = self._logs[section.topic]
        search = self._searches.pop(section.topic, None)  # One that fails half way is not kept.
        if search is None or not search.fits(log):
            search = Search(self._link, self.catalog.run_id, section, log)
        search.catch_up(self._fetcher, log)
        self._searches[section.topic] = search
        return search


def _parts(section: Section, numbers: Numbers) -> list[int]:
    return [*map(int, distinct(numbers // section.records_per_part))]


def _partitions(section: Section, index: int, location: Location) -> tuple[Numbers, Numbers]:
    """A part's numbers, and the partition that each is likely in."""
    part = section.part(index)
    members = np.arange(part.start, part.stop)
    stages = section.stages_of(members) if section.stages_of else np.zeros_like(members)
    return members, stages % max(1, location.partitions)


def _still_held(location: Location, log: Extent) -> Location:
    """Without the ranges that retention has removed whole."""
    held = [r for r in location.ranges if r.partition in log.offsets and r.last >= log.offsets[r.partition].start]
    return replace(location, ranges=held)
