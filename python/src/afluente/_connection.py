"""Finding and opening runs, following studies, and sending their measurements."""

import math
from collections.abc import Generator, Mapping
from contextlib import ExitStack, closing, suppress
from datetime import date
from typing import Any

from afluente import _editions
from afluente._catalog import Catalog
from afluente._editions import Edition
from afluente._errors import NoSuchRunError
from afluente._laws import require_known_format
from afluente._link import Link
from afluente._measurements import SERIALIZER_FLAGS, Sender, measurement_key, measurement_value
from afluente._reader import Reader
from afluente._run import Run


def connect(
    bootstrap_servers: str,
    schema_registry_url: str,
    *,
    prefix: str = "afluente",
    kafka: Mapping[str, Any] | None = None,
    registry: Mapping[str, Any] | None = None,
    timeout: float = 10.0,
) -> "Connection":
    """Connects to the runs under a topic prefix. Both addresses may be comma-separated lists.

    `kafka` and `registry` hold further properties of confluent-kafka's consumer and registry
    client, such as credentials. `timeout` is the seconds that a broker may take to answer.
    """
    of_client = {name: value for name, value in (registry or {}).items() if name not in SERIALIZER_FLAGS}
    link = Link(
        prefix,
        {**(kafka or {}), "bootstrap.servers": bootstrap_servers},
        {**of_client, "url": schema_registry_url},
        timeout,
    )
    return Connection(link, Sender(link, registry or {}))


class Connection:
    """The runs and studies under one topic prefix, from `connect`. Close it, or use it in `with`."""

    def __init__(self, link: Link, sender: Sender) -> None:
        self._link = link
        self._sender = sender

    def __enter__(self) -> "Connection":
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        """Close the runs first."""
        self._sender.close()
        self._link.close()

    def runs(self) -> list[str]:
        """The ids of the published runs, complete or not, newest first."""
        with closing(Catalog(self._link)) as catalog:
            catalog.refresh()
            return catalog.newest_first()

    def open(self, run_id: str | None = None, *, study: str | None = None, patience: float = 0.0) -> Run:
        """Opens a run by its id or its first digits; without one, the newest.

        Given a `study` instead, opens its newest edition whose run is still there and complete, or
        without one the study's newest run.

        `patience` is the seconds to wait for the run to appear, and later for each part of it
        that is not published yet. With none, asking for such a part raises IncompleteRunError.
        """
        if study is not None:
            if run_id is not None:
                raise ValueError("give a run's id or a study, not both")
            return self._open_study(study, patience)
        return self._open(run_id or "", patience, patience)

    def editions(self, study: str) -> list[Edition]:
        """The study's editions so far, newest first, with those whose runs are deleted."""
        return _editions.newest_first(self._link, _name(study))

    def follow(self, study: str, *, timeout: float | None = None) -> Generator[Edition, None, None]:
        """The edition that is newest at this call, if there is one, and then each later one as it completes.

        It waits through a broker's absence. With a `timeout`, it ends once it has waited that many
        seconds for the next edition.
        """
        if timeout is not None and not timeout >= 0:
            raise ValueError(f"timeout must be None, or 0 or more seconds, not {timeout}")
        return _editions.follow(self._link, study, self.editions(study), math.inf if timeout is None else timeout)

    def send(
        self,
        study: str,
        hydro: int,
        start: date | str,
        end: date | str,
        value: float | None,
        *,
        confirmed: bool = False,
    ) -> None:
        """Sends a hydro's mean inflow in m3/s, from `start` to the day before `end`. Returns once Kafka holds it.

        It replaces an earlier one for the same hydro and dates, and None withdraws that. The roller
        judges it later, and takes one that is past its bound on noise only if it is `confirmed`.
        """
        self._sender.send(measurement_key(_name(study), hydro, start, end), measurement_value(value, confirmed))

    def _open(self, digits: str, wait_to_appear: float, patience: float) -> Run:
        with ExitStack() as on_failure:
            catalog = on_failure.enter_context(closing(Catalog(self._link)))
            found = self._find(catalog, digits, wait_to_appear)
            catalog.follow(found)
            require_known_format(found, catalog.format())
            run = Run(found, catalog.manifest() or {}, Reader(self._link, catalog, patience))
            on_failure.pop_all()
            return run

    def _open_study(self, study: str, patience: float) -> Run:
        # A run is complete before its edition is written, so the editions are read first.
        listed = self.editions(study)
        with closing(Catalog(self._link)) as catalog:
            catalog.refresh()
            runs = dict.fromkeys(edition.run for edition in listed)
            for run_id in filter(catalog.newest_first, runs):
                # The roller may delete the run at any moment.
                with suppress(NoSuchRunError), ExitStack() as unless_complete:
                    run = unless_complete.enter_context(self._open(run_id, 0, patience))
                    if run.status() == "complete":
                        unless_complete.pop_all()
                        return run
            if self.editions(study) != listed:
                return self._open_study(study, patience)
            catalog.refresh()
            if not catalog.wait_for(lambda: bool(catalog.of_study(study)), patience):
                raise NoSuchRunError(
                    f"There is no run of the study {study} under the prefix {self._link.prefix}. "
                    "'afluente runs' lists those that are there."
                )
            return self._open(catalog.of_study(study)[0], 0, patience)

    def _find(self, catalog: Catalog, digits: str, patience: float) -> str:
        catalog.refresh()
        if not catalog.wait_for(lambda: bool(catalog.newest_first(digits)), patience):
            raise NoSuchRunError(
                f"There is no run {digits + ' ' if digits else ''}under the prefix "
                f"{self._link.prefix}. 'afluente runs' lists those that are there."
            )
        found, *others = catalog.newest_first(digits)
        if digits and others:
            raise NoSuchRunError(f"Several runs start with {digits}: {found}, {', '.join(others)}. Give more digits.")
        return found


def _name(study: str) -> str:
    if not isinstance(study, str):
        raise TypeError(f"study must be the name of a case's folder, as text, not {study!r}")
    if not study.strip():
        raise ValueError("study must be the name of a case's folder, and is empty")
    if "/" in study:
        raise ValueError(f"study must be the name of a case's folder without its path, not {study!r}")
    return study
