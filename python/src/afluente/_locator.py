"""Where a run's records lie. Only this module interprets the index on the parts topic."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from afluente import _errors
from afluente._catalog import Catalog
from afluente._decoder import Record
from afluente._link import Link, Offsets
from afluente._sections import Numbers, Section


@dataclass(frozen=True, order=True)
class Stretch:
    """Consecutive offsets of a partition, both ends included."""

    partition: int
    first: int
    last: int


@dataclass(frozen=True, eq=False)
class Search:
    """Where to look for some records of one part."""

    numbers: Numbers
    predicted: list[Stretch]
    """Holds them if the part was written in order."""
    certain: list[Stretch]
    """Holds them unless they are gone."""
    topic_id: str

    def is_retained(self, starts: Offsets) -> bool:
        return _is_retained(starts, self.topic_id, self.certain)


class Locator:
    def __init__(self, link: Link, catalog: Catalog, run_id: str, patience: float) -> None:
        self.catalog = catalog
        self.run_id = run_id
        self._link = link
        self._patience = patience

    def searches(self, section: Section, numbers: Numbers) -> list[Search]:
        """For ascending numbers. Waits for their parts as long as the patience lasts."""
        parts = numbers // section.records_per_part
        return [
            search
            for index in np.unique(parts).tolist()
            for search in self._searches_in_part(section, index, numbers[parts == index])
        ]

    def is_published(self, section: Section, numbers: Numbers) -> bool:
        """Whether `searches` would answer without waiting."""
        self.catalog.take_arrived()
        parts = np.unique(numbers // section.records_per_part).tolist()
        return all((section.topic, index) in self.catalog.parts for index in parts)

    def neighbours(self, section: Section, number: int, count: int) -> Numbers:
        """Up to `count` records that lie side by side in a partition, the numbered one among them."""
        index = number // section.records_per_part
        members, partitions = _partitions(section, index, self._location(section, index))
        beside: Numbers = members[partitions == partitions[number - members[0]]]
        first = int(np.searchsorted(beside, number)) // count * count
        return beside[first : first + count]

    def expired_topics(self) -> list[str]:
        """The topics that no longer hold all of the run's committed parts."""
        parts = self.catalog.parts
        starts = {topic: self._link.starts(topic) for topic in {topic for topic, _ in parts}}
        lost = {
            topic
            for (topic, _), at in parts.items()
            if not _is_retained(starts[topic], at["topic_id"], _stretches(at["ranges"]))
        }
        return sorted(map(self._link.name, lost))

    def _searches_in_part(self, section: Section, index: int, numbers: Numbers) -> Iterator[Search]:
        location = self._location(section, index)
        if section.stages_of is None:
            everywhere = _stretches(location["ranges"])
            yield Search(numbers, everywhere, everywhere, location["topic_id"])
            return
        members, partitions = _partitions(section, index, location)
        wanted_in = partitions[numbers - members[0]]
        for partition in np.unique(wanted_in).tolist():
            wanted = numbers[wanted_in == partition]
            ranges = [each for each in location["ranges"] if each["partition"] == partition]
            predicted = certain = _stretches(ranges)
            # A part has several ranges in a partition once expired records were restored, out of order.
            if len(certain) == 1:
                # Each of the part's records before and after the wanted ones takes an offset. Records of
                # other writers, and aborted ones, can only put the wanted ones further inside the range.
                beside = members[partitions == partition]
                before, last = np.searchsorted(beside, wanted[[0, -1]]).tolist()
                predicted = [Stretch(partition, certain[0].first + before, certain[0].last - (len(beside) - 1 - last))]
            yield Search(wanted, predicted, certain, location["topic_id"])

    def _location(self, section: Section, index: int) -> Record:
        part = section.topic, index
        if not self.catalog.wait_for(lambda: part in self.catalog.parts, self._patience):
            waited = f" after {self._patience:g} s" if self._patience else ""
            what = f"part {index} of {self._link.name(section.topic)} is not published{waited}"
            raise _errors.incomplete(self.run_id, what)
        return self.catalog.parts[part]


def _partitions(section: Section, index: int, location: Record) -> tuple[Numbers, Numbers]:
    """A part's numbers, and the partition of each."""
    part = section.part(index)
    members = np.arange(part.start, part.stop)
    stages = section.stages_of(members) if section.stages_of else np.zeros_like(members)
    return members, stages % location["partitions"]


def _stretches(ranges: list[Record]) -> list[Stretch]:
    return [Stretch(each["partition"], each["first_offset"], each["last_offset"]) for each in ranges]


def _is_retained(starts: Offsets, topic_id: str, stretches: list[Stretch]) -> bool:
    return starts.topic_id == topic_id and all(each.first >= starts.by_partition[each.partition] for each in stretches)
