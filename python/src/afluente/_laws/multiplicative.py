"""A lognormal factor: epsilon = exp(tau * noise - tau ** 2 / 2)."""

import math

from afluente._decoder import Record
from afluente._laws.factor import Factor
from afluente._vectors import floats

_KNEE = -4.0


class Multiplicative(Factor):
    name = "multiplicative"
    format = 2

    def __init__(self, record: Record) -> None:
        super().__init__(record)
        self._tau = floats(record["tau"])

    def _epsilon(self, stage: int, noise: float) -> float:
        tau = float(self._tau[stage])
        if noise >= _KNEE or tau == 0:
            return math.exp(tau * noise - tau * tau / 2)
        return self._epsilon(stage, _KNEE) * tau * (noise - (_KNEE - 1 / tau))
