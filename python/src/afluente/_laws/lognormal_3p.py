"""Novomodelo's law: a lognormal with the normal law's mean and variance, where the expected value is positive."""

import math

from afluente._decoder import Record
from afluente._errors import AfluenteError
from afluente._laws.law import NoiseLaw
from afluente._vectors import floats


class Lognormal3p(NoiseLaw):
    name = "lognormal_3p"
    format = 4
    scales_lags = True
    has_row = False

    def __init__(self, record: Record) -> None:
        self._sigma = floats(record["sigma"])

    def value(self, stage: int, expected: float, noise: float) -> float:
        expected, sigma = float(expected), float(self._sigma[stage])
        if expected <= 0:
            return float(expected + sigma * noise)
        ratio = sigma / expected
        # The square overflows for a tiny expected value, and the 1 beside it is then lost anyway.
        square = ratio * ratio
        variance = math.log1p(square) if math.isfinite(square) else 2 * (math.log(sigma) - math.log(expected))
        return expected * math.exp(math.sqrt(variance) * noise - variance / 2)

    def row(self, stage: int, base: float, noise: float) -> tuple[float, float]:
        raise AfluenteError(
            f"{self.name} noise is not affine in the lags, so it has no solver's row. "
            "Use realise for its inflows, or make the run with --set estimation.noise=normal."
        )
