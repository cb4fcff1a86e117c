"""The skewed laws: value = floor + epsilon * (expected - floor), where epsilon depends on the noise alone."""

from abc import abstractmethod

from afluente._decoder import Record
from afluente._laws.law import NoiseLaw
from afluente._vectors import floats

_LEAST_SHARE = 0.01


class Factor(NoiseLaw):
    scales_lags = True

    def __init__(self, record: Record) -> None:
        self._mean = floats(record["mean"])
        self._floor = floats(record["floor"])

    def value(self, stage: int, expected: float, noise: float) -> float:
        floor, epsilon = self._floor[stage], self._epsilon(stage, noise)
        least = _LEAST_SHARE * (self._mean[stage] - floor)
        if expected - floor >= least:
            return float(floor + (expected - floor) * epsilon)
        return float(expected - least + least * epsilon)

    def row(self, stage: int, base: float, noise: float) -> tuple[float, float]:
        floor, epsilon = self._floor[stage], self._epsilon(stage, noise)
        return float(floor + epsilon * (base - floor)), epsilon

    @abstractmethod
    def _epsilon(self, stage: int, noise: float) -> float:
        """Has a mean of 1. Below a knee it follows its tangent, so that every value has a noise."""
