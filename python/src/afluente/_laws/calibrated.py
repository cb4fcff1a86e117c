"""A factor with a lighter tail: epsilon = (1 + q * noise) ** (t / q) / m, where q = min(t / 3, 1 / 6)."""

import math

from afluente._decoder import Record
from afluente._laws.factor import Factor
from afluente._vectors import floats

_KNEE = -5.0
_LEAST_POWER = 3.0
_MAX_RATE = 1 / 6


class Calibrated(Factor):
    name = "calibrated"
    format = 3

    def __init__(self, record: Record) -> None:
        super().__init__(record)
        self._t = floats(record["t"])
        self._m = floats(record["m"])

    def _epsilon(self, stage: int, noise: float) -> float:
        t = float(self._t[stage])
        rate = min(t / _LEAST_POWER, _MAX_RATE)
        if noise >= _KNEE or t == 0:
            return math.pow(1 + rate * noise, max(_LEAST_POWER, t / _MAX_RATE)) / float(self._m[stage])
        tail = (1 + rate * _KNEE) / t
        return self._epsilon(stage, _KNEE) * (noise - (_KNEE - tail)) / tail
