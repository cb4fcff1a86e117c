"""What an equation asks of its noise law."""

from abc import ABC, abstractmethod
from typing import ClassVar

from afluente._decoder import Record


class NoiseLaw(ABC):
    """How noise turns one entity's expected value into its value, with the parameters of every stage."""

    name: ClassVar[str]
    """As a manifest and a case's `estimation.noise` spell it."""
    format: ClassVar[int]
    """That of its runs' manifests, by which a reader that lacks the law refuses them."""
    scales_lags: ClassVar[bool]
    """Whether the lags' effect on the value depends on the noise."""
    adds_sigma: ClassVar[bool] = False
    """Whether the value is the expected one plus sigma * noise, which a solver may then work out itself."""
    has_row: ClassVar[bool] = True
    """Whether the value is affine in the lags at a given noise. If not, `row` raises AfluenteError."""

    @abstractmethod
    def __init__(self, record: Record) -> None:
        """Reads the parameters from the entity's record on the models topic."""

    @abstractmethod
    def value(self, stage: int, expected: float, noise: float) -> float:
        """Keeps the publisher's order of operations, so that the bits are the same."""

    @abstractmethod
    def row(self, stage: int, base: float, noise: float) -> tuple[float, float]:
        """The constant of a solver's row, and the factor of its lag coefficients."""
