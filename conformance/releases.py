"""The releases that Afluente is compared with. Cobre goes on as Novomodelo after 0.18."""

from enum import Enum


class Release(Enum):
    OLD = "0.10.0"
    """The last release that the methodology chapter describes."""
    NEW = "0.18.0"
    NOVOMODELO = "0.23.2"

    @property
    def program(self) -> str:
        return "Novomodelo" if self is Release.NOVOMODELO else "Cobre"

    def __str__(self) -> str:
        return f"{self.program} {self.value}"
