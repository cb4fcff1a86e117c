"""Cobre's law: value = expected + sigma * noise."""

from afluente._decoder import Record
from afluente._laws.law import NoiseLaw
from afluente._vectors import floats


class Normal(NoiseLaw):
    name = "normal"
    format = 1
    scales_lags = False
    adds_sigma = True

    def __init__(self, record: Record) -> None:
        self._sigma = floats(record["sigma"])

    def value(self, stage: int, expected: float, noise: float) -> float:
        return float(expected + self._sigma[stage] * noise)

    def row(self, stage: int, base: float, noise: float) -> tuple[float, float]:
        return self.value(stage, base, noise), 1.0
