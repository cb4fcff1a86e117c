"""An entity's equation, and the way its lags move."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from afluente._decoder import Record
from afluente._errors import AfluenteError
from afluente._laws.law import NoiseLaw
from afluente._vectors import Floats, floats


class Affine(NamedTuple):
    """A solver's row for one entity, stage and noise: value = constant + coefficients @ lags."""

    constant: float
    coefficients: Floats
    """Lag 1 first."""


@dataclass(frozen=True, eq=False)
class Equation:
    """At stage t, the expected value is base[t] + coefficients[t] @ lags.

    The noise law turns that into the value. `affine` gives a solver's row under any law but lognormal_3p.

    The value is an inflow in m3/s, a load in MW, or a source's availability as a fraction of
    its capacity. Only inflows have lags.
    """

    entity_class: str
    """`inflow`, `load` or `ncs`."""
    entity_id: int
    name: str
    slot: int | None
    """None for a bus or source that takes no noise."""
    base: Floats
    sigma: Floats
    """Normal noise adds sigma[t] * noise[slot]. Raises AfluenteError under a law that has none: use `affine`."""
    coefficients: Floats
    """Stages by lags, in original units, lag 1 first."""
    initial_lags: Floats
    """Newest first."""
    capacity_mw: float
    block_factors: list[Floats]
    """By stage, then block. Empty for a hydro."""
    _law: NoiseLaw = field(repr=False)
    _open_period: tuple[float, float] = field(repr=False)
    _transitions: Sequence[Record] = field(repr=False)

    @property
    def is_multiplicative(self) -> bool:
        """Whether the noise scales the lag coefficients too, so that each opening has its own: any law but normal."""
        return self._law.scales_lags

    def affine(self, stage: int, noise: float) -> Affine:
        """The row that gives the value from the lags, at this entity's noise: one number.

        Where `is_multiplicative`, the row holds while no lag is below its floor.
        Raises AfluenteError for an inflow with lognormal_3p noise, which has no row.
        """
        if stage not in range(len(self.base)):
            raise IndexError(f"the run has stage positions 0 to {len(self.base) - 1}, not {stage}")
        if np.ndim(noise) != 0:
            raise ValueError(f"expected one number, such as noise[equation.slot], not shape {np.shape(noise)}")
        constant, factor = self._law.row(stage, self.base[stage], float(noise))
        return Affine(constant, factor * self.coefficients[stage])

    def realise(self, noise_by_stage: ArrayLike) -> Floats:
        """The values that this entity's noise gives from the first stage on, without clamping.

        The lags move as the stages require: weekly stages, for one, fill a monthly lag together.
        """
        noise = floats(noise_by_stage)
        if noise.ndim != 1 or len(noise) > len(self.base):
            raise ValueError(
                f"expected one number for each of up to {len(self.base)} stages, not an array of shape {noise.shape}"
            )
        lags = _Lags(self.initial_lags.tolist(), *self._open_period)
        values = np.empty_like(noise)
        for stage, eta in enumerate(noise):
            # Added one by one, in the publisher's order, so that the bits are the same.
            value = self.base[stage]
            for coefficient, lag in zip(self.coefficients[stage], lags.values, strict=True):
                value += coefficient * lag
            values[stage] = self._law.value(stage, value, eta)
            lags.advance(self._transitions[stage], values[stage])
        return values


class _WithoutSigma(Equation):
    """`sigma` is a field, as `dataclasses.asdict` shows, so reading it can be refused only here."""

    def __getattribute__(self, name: str) -> Any:
        if name == "sigma":
            fix = "affine(stage, noise), which gives the solver's row" if self._law.has_row else "realise for inflows"
            raise AfluenteError(
                f"The equation of hydro {self.entity_id} has {self._law.name} noise, and so no sigma. Use {fix}."
            )
        return super().__getattribute__(name)

    def __repr__(self) -> str:
        return (
            f"Equation(entity_id={self.entity_id}, name={self.name!r}, slot={self.slot}, "
            f"is_multiplicative={self.is_multiplicative})"
        )


def equation(entity_class: str, entity_id: int, law: type[NoiseLaw], record: Record, manifest: Record) -> Equation:
    shape = len(record["base"]), len(record["initial_lags"])
    kind = Equation if law.adds_sigma else _WithoutSigma
    return kind(
        entity_class,
        entity_id,
        name=record["name"],
        slot=None if record["slot"] == -1 else record["slot"],
        base=floats(record["base"]),
        sigma=floats(record["sigma"]),
        coefficients=floats(record["coefficients"]).reshape(shape),
        initial_lags=floats(record["initial_lags"]),
        capacity_mw=record["capacity_mw"],
        block_factors=[floats(factors) for factors in record["block_factors"]],
        _law=law(record),
        _open_period=(record["initial_sum"], record["initial_weight"]),
        _transitions=[stage["transition"] for stage in manifest["stages"]],
    )


@dataclass
class _Mean:
    total: float = 0.0
    weight: float = 0.0

    def add(self, value: float, weight: float) -> None:
        self.total += value * weight
        self.weight += weight

    def result(self) -> float:
        return self.total * (1 / self.weight)


class _Lags:
    def __init__(self, values: list[float], open_sum: float, open_weight: float) -> None:
        self.values = values
        self._period = _Mean(open_sum, open_weight)
        self._quarter = _Mean()
        self._quarters: list[float] = []

    def advance(self, transition: Record, value: float) -> None:
        count = len(self.values)
        if transition["coarse_weight"] > 0:
            self._quarter.add(value, transition["coarse_weight"])
            if transition["closes_coarse_period"]:
                self._quarters = [self._quarter.result(), *self._quarters][:count]
                self._quarter = _Mean()
        self._period.add(value, transition["weight"])
        if transition["switches_to_coarse"] and self._quarters:
            # As in Cobre, the period stays open: the next lag averages the first two quarters.
            self.values[: len(self._quarters)] = self._quarters
        elif transition["closes_period"] and self._period.weight > 0:
            self.values = [self._period.result(), *self.values][:count]
            self._period = _Mean(value * transition["spillover"], transition["spillover"])
