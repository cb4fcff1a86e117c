"""The noise laws. To add one, write its module and list it in `_LAWS`."""

from afluente._decoder import Record
from afluente._errors import UnavailableError
from afluente._laws.calibrated import Calibrated
from afluente._laws.law import NoiseLaw
from afluente._laws.lognormal_3p import Lognormal3p
from afluente._laws.multiplicative import Multiplicative
from afluente._laws.normal import Normal

_LAWS: tuple[type[NoiseLaw], ...] = (Normal, Multiplicative, Calibrated, Lognormal3p)
_NEWEST_FORMAT = 6
"""That of a run with a thin factor, under any law. A policy graph has 5, and lower ones go by the law."""


def require_known_format(run_id: str, stored_format: int) -> None:
    if not 1 <= stored_format <= _NEWEST_FORMAT:
        raise _of_a_later_release(run_id, f"in format {stored_format}")


def laws_by_class(run_id: str, manifest: Record) -> dict[str, type[NoiseLaw]]:
    """Only inflows have a choice of law."""
    name = manifest.get("noise_law") or _implied_by(manifest["format"])
    for law in _LAWS:
        if law.name == name:
            return {"inflow": law, "load": Normal, "ncs": Normal}
    raise _of_a_later_release(run_id, f"with the noise law {name!r}")


def _implied_by(stored_format: int) -> str:
    """For a manifest that names no law. A new law is always named, so it needs nothing here."""
    return Multiplicative.name if stored_format == Multiplicative.format else Normal.name


def _of_a_later_release(run_id: str, how: str) -> UnavailableError:
    return UnavailableError(f"Run {run_id} was published {how} by a later release. Upgrade this package.")
