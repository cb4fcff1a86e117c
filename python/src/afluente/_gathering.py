"""Decodes records as they are fetched, into their rows of one set of arrays."""

from collections.abc import Callable, Sequence

import numpy as np
from confluent_kafka import Message

from afluente._decoder import Columns
from afluente._sections import Numbers

Decode = Callable[[Numbers, Sequence[Message]], Columns]
"""A row for each of the numbered records. The rows have the same shape whichever records it is given."""

_BATCH_RECORDS = 400
"""Messages that are kept longer leave the processor's cache, and make work for the garbage collector."""


class Gathering:
    def __init__(self, wanted: Numbers, decode: Decode) -> None:
        """`wanted` ascends."""
        self._wanted = wanted
        self._decode = decode
        self._numbers: list[int] = []
        self._messages: list[Message] = []
        self._columns: Columns = {}
        self._missing = len(wanted)

    def add(self, numbers: list[int], messages: list[Message]) -> None:
        """Wanted records in any order, each at most once."""
        self._numbers += numbers
        self._messages += messages
        self._missing -= len(numbers)
        if len(self._numbers) >= _BATCH_RECORDS:
            self._flush()

    def rows(self, numbers: Numbers) -> Columns | None:
        """In the order of these wanted numbers, which may repeat. None if a wanted record has not come."""
        if self._missing:
            return None
        if self._numbers or not self._columns:
            self._flush()
        if np.array_equal(numbers, self._wanted):
            return self._columns
        places = np.searchsorted(self._wanted, numbers)
        return {name: column[places] for name, column in self._columns.items()}

    def _flush(self) -> None:
        numbers = np.array(self._numbers, np.int64)
        places = np.searchsorted(self._wanted, numbers)
        for name, rows in self._decode(numbers, self._messages).items():
            if name not in self._columns:
                self._columns[name] = np.empty((len(self._wanted), *rows.shape[1:]), rows.dtype)
            self._columns[name][places] = rows
        self._numbers, self._messages = [], []
