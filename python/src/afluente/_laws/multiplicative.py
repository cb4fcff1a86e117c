"""A skewed law: value = floor + epsilon * (expected - floor), where epsilon depends on the noise alone."""

import math

from afluente._decoder import Record
from afluente._laws.law import NoiseLaw
from afluente._vectors import floats

_TAIL_START = -4.0
_LEAST_SHARE = 0.01


class Multiplicative(NoiseLaw):
    name = "multiplicative"
    format = 2
    scales_lags = True

    def __init__(self, record: Record) -> None:
        self._mean = floats(record["mean"])
        self._floor = floats(record["floor"])
        self._tau = floats(record["tau"])

    def value(self, stage: int, expected: float, noise: float) -> float:
        floor, epsilon = self._floor[stage], self._epsilon(stage, noise)
        least = _LEAST_SHARE * (self._mean[stage] - floor)
        if expected - floor >= least:
            return float(floor + (expected - floor) * epsilon)
        return float(expected - least + least * epsilon)

    def row(self, stage: int, base: float, noise: float) -> tuple[float, float]:
        floor, epsilon = self._floor[stage], self._epsilon(stage, noise)
        return float(floor + epsilon * (base - floor)), epsilon

    def _epsilon(self, stage: int, noise: float) -> float:
        tau = float(self._tau[stage])
        if noise >= _TAIL_START or tau == 0:
            return math.exp(tau * noise - tau * tau / 2)
        return self._epsilon(stage, _TAIL_START) * tau * (noise - (_TAIL_START - 1 / tau))
