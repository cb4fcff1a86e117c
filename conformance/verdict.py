"""The ways in which two results are compared."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass

from conformance.bench import Bench
from conformance.outcome import Outcome, Values

FIT_TOLERANCE = 1e-9
SIMULATION_TOLERANCE = 1e-6


@dataclass(frozen=True)
class Verdict:
    passed: bool
    text: str
    difference: str | None = None
    """Where the programs are meant to differ, the row of docs/cobre.md that says so."""


type Check = Callable[[Bench], Iterator[Verdict]]


def largest_error(cobre: Values, ours: Values) -> float:
    """Relative to the value, or absolute below 1. Infinite unless both hold the same keys."""
    if not cobre or cobre.keys() != ours.keys():
        return math.inf
    errors = [abs(ours[key] - value) / max(1.0, abs(value)) for key, value in cobre.items()]
    return math.inf if any(map(math.isnan, errors)) else max(errors)


def within(tolerance: float, what: str, cobre: Values, ours: Values) -> Verdict:
    if cobre.keys() != ours.keys():
        sample = sorted(cobre.keys() ^ ours.keys())[:3]
        return Verdict(False, f"{what}: {len(cobre)} keys against our {len(ours)}, as at {sample}")
    error = largest_error(cobre, ours)
    text = f"{what}: {len(cobre):,} values, largest error {error:.1e} (limit {tolerance:.0e})"
    return Verdict(error <= tolerance, text)


def same_bits(what: str, cobre: Values, ours: Values) -> Verdict:
    unequal = sum(ours.get(key, math.nan).hex() != value.hex() for key, value in cobre.items())
    passed = unequal == 0 and len(cobre) == len(ours) > 0
    return Verdict(passed, f"{what}: {len(cobre):,} values, {unequal} differ in any bit")


def same_inflows(cobre: Outcome, ours: Outcome) -> Verdict:
    return within(SIMULATION_TOLERANCE, "simulated inflows", cobre.inflows(), ours.inflows())


def apart(what: str, cobre: Values, ours: Values) -> Verdict:
    """Shows that an agreement depends on the rule under test: without the rule, the same keys have other values."""
    error = largest_error(cobre, ours)
    return Verdict(1e-3 < error < math.inf, f"{what} would be {error:.1e} away")


def known(difference: str, holds: bool, text: str) -> Verdict:
    """A difference that must be there, in just the way that its cause predicts."""
    return Verdict(holds, text, difference)


def explained(difference: str, verdict: Verdict) -> Verdict:
    """An agreement that appears once the cause of a known difference is taken into account."""
    return Verdict(verdict.passed, verdict.text, difference)
