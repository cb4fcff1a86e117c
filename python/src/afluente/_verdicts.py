"""Judges the index against the log, without reading a record. The rules are in docs/stored-runs.md."""

from typing import Literal

import numpy as np

from afluente._catalog import Catalog
from afluente._index import Claims, Entry, Range
from afluente._link import Extent
from afluente._sections import Section

Verdict = Literal["trusted", "doubtful", "expired", "unpublished"]


def by_own_entry(catalog: Catalog, section: Section, index: int, log: Extent) -> Verdict:
    """Leaves out what other entries show. That is enough for a caller who checks the keys that it reads."""
    entry = catalog.index.entries.get((section.topic, index))
    if entry is None:
        return "unpublished" if is_unpublished(catalog, section, index) else "doubtful"
    if log.topic_id is None:
        return "expired"
    ranges = entry.location.ranges
    if (
        entry.location.topic_id != log.topic_id
        or not all(log.reaches(each.partition, each.last) for each in ranges)
        or sum(each.records for each in ranges) != len(section.part(index))
    ):
        return "doubtful"
    return "expired" if any(each.first < log.offsets[each.partition].start for each in ranges) else "trusted"


def is_unpublished(catalog: Catalog, section: Section, index: int) -> bool:
    """Nothing more is to come of a run that is complete or deleted."""
    return (section.topic, index) not in catalog.index.entries and catalog.status() not in ("complete", None)


def of_all_parts(catalog: Catalog, section: Section, log: Extent) -> list[Verdict]:
    """The log's offsets must be newer than the index."""
    verdicts = [by_own_entry(catalog, section, index, log) for index in range(section.parts)]
    trusted = {at: catalog.index.entries[section.topic, at] for at, each in enumerate(verdicts) if each == "trusted"}
    if trusted and log.topic_id:
        claims = catalog.index.claims(section.topic, log.topic_id)
        displaced = _displaced(claims, [*trusted.values()])
        gaps = {p: _end_of_last_gap(claims, p, held) for p, held in log.offsets.items()} if section.is_compacted else {}
        for index, (location, offset) in trusted.items():
            if offset in displaced or any(gaps.get(each.partition, -1) > each.first for each in location.ranges):
                verdicts[index] = "doubtful"
    return verdicts


def _displaced(claims: Claims, entries: list[Entry]) -> set[int]:
    """The offsets of entries whose ranges a later entry has taken. Only those of the given entries are sure to come."""
    own = np.array([each for entry in entries for each in entry.location.ranges])
    size = own[:, 0].max() + 1
    lowest, highest = np.full(size + 1, np.iinfo(np.int64).max), np.full(size + 1, -1)
    np.minimum.at(lowest, own[:, 0], own[:, 1])
    np.maximum.at(highest, own[:, 0], own[:, 2])
    partitions, firsts, lasts, _ = claims.ranges.T
    partitions = partitions.clip(-1, size)  # Both ends name the last element, where the entries have no range.
    near = (firsts <= highest[partitions]) & (lasts >= lowest[partitions]) & ~claims.are_leftovers

    displaced = set()
    overlapping: list[tuple[Range, int]] = []
    ranges = map(Range._make, claims.ranges[near].tolist())
    for claim, offset in sorted(zip(ranges, claims.entry_offsets[near].tolist(), strict=True)):
        overlapping = [(r, at) for r, at in overlapping if r.partition == claim.partition and r.last >= claim.first]
        for other, other_offset in overlapping:
            # Publishers that work at once overlap too, but their records fit in the offsets that they share.
            if claim.records + other.records > max(claim.last, other.last) - other.first + 1:
                displaced.add(min(offset, other_offset))
        overlapping.append((claim, offset))
    return displaced


def _end_of_last_gap(claims: Claims, partition: int, held: range) -> int:
    """The last offset that no entry and no commit marker accounts for, or -1."""
    stretches = sorted(claims.ranges[claims.ranges[:, 0] == partition, 1:3].tolist())
    end, unclaimed, markers = -1, 0, 0
    for first, last in (*stretches, (held.stop, held.stop)):
        if first > unclaimed:
            gap = range(max(unclaimed, held.start), min(first, held.stop))
            if len(gap) > markers:
                end = gap[-1]
            markers = 0
        unclaimed = max(unclaimed, last + 1)
        markers += 1
    return end
