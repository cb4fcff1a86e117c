"""What the editions topic says."""

import logging
import time
from collections.abc import Generator
from contextlib import closing
from dataclasses import dataclass
from datetime import date, datetime, timedelta, timezone

from confluent_kafka import Message
from confluent_kafka.serialization import MessageField

from afluente._decoder import Record, is_framed
from afluente._errors import UnavailableError
from afluente._link import Link, is_outage
from afluente._tail import Tail

_LOOK_SECONDS = 1.0
"""How often a follower asks whether the topic was created or replaced."""
_EPOCH = datetime.fromtimestamp(0, timezone.utc)

_log = logging.getLogger("afluente")


@dataclass(frozen=True)
class Edition:
    """The run of a study as of some measurements."""

    study: str
    run: str
    """The id to give `Connection.open`. Revisions may share a run, and an older edition's may be deleted."""
    start_date: date
    """The first day of its first stage."""
    revision: int
    """Counts the editions with this start date, from 0."""
    parent: str | None
    """The run of the edition before."""
    estimated: tuple[int, ...]
    """The ids of the hydros whose inflow is estimated in some closed stage."""
    changes: tuple[str, ...]
    """What changed since the parent: `closed`, `corrected`, `forecast` or `case`. Expect other words too."""
    corrected: tuple[int, ...]
    """The ids of the hydros with another value than before in one of the last 24 closed stages."""
    through: date | None
    """The last day of the last closed stage."""
    published_at: datetime
    """In UTC."""
    warnings: tuple[str, ...]
    """On its measurements, for people. Those that an earlier start date gave are left out."""


class _EditionLog(Tail):
    """One study's editions."""

    def __init__(self, link: Link, study: str) -> None:
        self._study = study
        super().__init__(link, "editions")

    def oldest_first(self) -> list[Edition]:
        # A record that cannot be read may be the newest edition, so it must not pass for absent.
        if self._unreadable:
            raise UnavailableError(
                f"The record at offset {min(self._unreadable.values())} of {self._link.name('editions')} is one "
                "that this schema registry cannot decode. Name the registry that it was written with."
            )
        return [*self._editions.values()]

    def wait_for_others(self, known: set[Edition], seconds: float) -> list[Edition]:
        """The editions that are not known, as soon as there are any. Empty if the time ran out."""

        def others() -> list[Edition]:
            return [edition for edition in self.oldest_first() if edition not in known]

        look_at = time.monotonic()
        deadline = look_at + seconds
        while time.monotonic() < deadline:
            if time.monotonic() >= look_at:
                self._look()
                look_at = time.monotonic() + _LOOK_SECONDS
            if self._poll(0.2) and (found := others()):
                return found
        self.refresh(settled=True)  # Silence from a broker that is away is not the lack of an edition.
        return others()

    def _look(self) -> None:
        try:
            self._assign()
        except UnavailableError as error:
            if not is_outage(error):
                raise
            _log.warning("Still following %s. %s", self._study, error)

    def _forget(self) -> None:
        self._editions: dict[tuple[object, object], Edition] = {}
        self._unreadable: dict[bytes | None, int] = {}
        """Offsets by the bytes of their keys, so that a tombstone clears one."""

    def _add(self, messages: list[Message]) -> None:
        for message in messages:
            if message.key() and is_framed(message):
                self._unreadable.pop(message.key(), None)
                try:
                    self._add_one(message)
                except (LookupError, TypeError, ValueError, OverflowError):
                    if message.value() is not None:
                        self._unreadable[message.key()] = message.offset() or 0

    def _add_one(self, message: Message) -> None:
        decoder = self._link.decoder
        key = decoder.fields(message, MessageField.KEY)
        place = key["start_date"], key["revision"]
        if key["study"] == self._study:
            self._editions.pop(place, None)
            if message.value() is not None:  # A record without a value deletes its key.
                self._editions[place] = _edition(key, decoder.fields(message, MessageField.VALUE))


def newest_first(link: Link, study: str) -> list[Edition]:
    with closing(_EditionLog(link, study)) as log:
        log.refresh()
        return log.oldest_first()[::-1]


def follow(link: Link, study: str, so_far: list[Edition], timeout: float) -> Generator[Edition, None, None]:
    """The first of those so far, and then all others."""
    yield from so_far[:1]
    # By content and not by offset, since a topic that is replaced is read again.
    known = set(so_far)
    with closing(_EditionLog(link, study)) as log:
        while later := log.wait_for_others(known, timeout):
            known.update(later)
            yield from later


def _edition(key: Record, value: Record) -> Edition:
    through = value.get("through")
    return Edition(
        study=key["study"],
        run=value["run"],
        start_date=date.fromisoformat(key["start_date"]),
        revision=key["revision"],
        parent=value.get("parent"),
        estimated=tuple(value["estimated"]),
        changes=tuple(value["changes"]),
        corrected=tuple(value["corrected"]),
        through=None if through is None else date.fromisoformat(through),
        published_at=_EPOCH + timedelta(milliseconds=value["published_at_ms"]),
        warnings=tuple(warning["message"] for warning in value.get("warnings", ())),
    )
