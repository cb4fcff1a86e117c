"""What the runs and parts topics say."""

from typing import NamedTuple

from confluent_kafka import Message

from afluente import _errors
from afluente._decoder import Record, named_run
from afluente._index import PartIndex
from afluente._layout import MANIFEST_START, RUN_KEY
from afluente._link import Link
from afluente._tail import Tail


class _Manifest(NamedTuple):
    """Listing runs needs only a manifest's start, so the rest is kept as it came until it is asked for."""

    start: Record
    message: Message


class Catalog(Tail):
    """Every manifest; after `follow`, one run's manifest and the index of parts."""

    def __init__(self, link: Link) -> None:
        self.run_id = ""
        super().__init__(link, "runs")

    def _forget(self) -> None:
        self.index = PartIndex(self._link.decoder, self.run_id)
        self._manifests: dict[str, _Manifest] = {}
        self._unreadable: set[str] = set()

    def newest_first(self, digits: str = "") -> list[str]:
        """The runs whose ids start with the digits. Raises if there is none, and the registry may be why."""
        runs = [run for run in self._manifests if run.startswith(digits)]
        suspects = [run for run in self._unreadable if run.startswith(digits) or not self._manifests]
        if suspects and not runs:
            raise _errors.unreadable(min(suspects), self._link.name("runs"))
        return sorted(runs, key=lambda run: self._manifests[run].start.get("started_at_ms", 0))[::-1]

    def of_study(self, study: str) -> list[str]:
        """Newest first. Raises if there is none, and the registry may be why."""
        runs = [run for run in self.newest_first() if self._manifests[run].start.get("study") == study]
        if not runs and (suspects := self._unreadable - self._manifests.keys()):
            raise _errors.unreadable(min(suspects), self._link.name("runs"))
        return runs

    def follow(self, run_id: str) -> None:
        self.run_id = run_id
        self.index = PartIndex(self._link.decoder, run_id)
        self._manifests = {run_id: self._manifests[run_id]}
        self._topics.append("parts")

    def format(self) -> int:
        return int(self._manifests[self.run_id].start["format"])

    def status(self) -> str | None:
        """What the followed run's manifest says, or None if it was deleted."""
        manifest = self._manifests.get(self.run_id)
        return None if manifest is None else manifest.start["status"]

    def manifest(self) -> Record | None:
        """A new copy of the followed run's manifest, or None if it was deleted."""
        manifest = self._manifests.get(self.run_id)
        return None if manifest is None else self._link.decoder.value(manifest.message)

    def _add(self, messages: list[Message]) -> None:
        runs = self._link.name("runs")
        self._add_manifests([message for message in messages if message.topic() == runs])
        self.index.add([message for message in messages if message.topic() != runs])

    def _add_manifests(self, messages: list[Message]) -> None:
        # Under any schema a key holds its run's id as plain text, so other runs' keys need no decoding.
        messages = [message for message in messages if self.run_id.encode() in (message.key() or b"")]
        decoder = self._link.decoder
        for message, key in zip(messages, decoder.key_bytes(messages, RUN_KEY), strict=True):
            run = _run_of(key)
            if run and message.value() is None:  # A record without a value deletes its key.
                self._manifests.pop(run, None)
                self._unreadable.discard(run)
            elif run and "format" in (start := decoder.value_if_readable(message, MANIFEST_START)):
                self._manifests[run] = _Manifest(start, message)
            elif named := named_run(message):
                self._unreadable.add(named)


def _run_of(key: bytes | None) -> str | None:
    try:
        return str(RUN_KEY.read_scalars(key or b"", 0)[0][0])
    except ValueError:
        return None
