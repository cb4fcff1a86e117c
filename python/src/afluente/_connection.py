"""Finding and opening runs."""

from collections.abc import Mapping
from contextlib import ExitStack, closing
from typing import Any

from afluente._catalog import Catalog
from afluente._errors import NoSuchRunError
from afluente._laws import require_known_format
from afluente._link import Link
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
    return Connection(
        Link(
            prefix,
            {**(kafka or {}), "bootstrap.servers": bootstrap_servers},
            {**(registry or {}), "url": schema_registry_url},
            timeout,
        )
    )


class Connection:
    """The runs under one topic prefix, from `connect`. Close it, or use it in `with`."""

    def __init__(self, link: Link) -> None:
        self._link = link

    def __enter__(self) -> "Connection":
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        """Close the runs first."""
        self._link.close()

    def runs(self) -> list[str]:
        """The ids of the published runs, complete or not, newest first."""
        with closing(Catalog(self._link)) as catalog:
            catalog.refresh()
            return catalog.newest_first()

    def open(self, run_id: str | None = None, *, patience: float = 0.0) -> Run:
        """Opens a run by its id or its first digits; without one, the newest.

        `patience` is the seconds to wait for the run to appear, and later for each part of it
        that is not published yet. With none, asking for such a part raises IncompleteRunError.
        """
        with ExitStack() as on_failure:
            catalog = on_failure.enter_context(closing(Catalog(self._link)))
            found = self._find(catalog, run_id or "", patience)
            catalog.follow(found)
            require_known_format(found, catalog.format())
            run = Run(found, catalog.manifest() or {}, Reader(self._link, catalog, patience))
            on_failure.pop_all()
            return run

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
