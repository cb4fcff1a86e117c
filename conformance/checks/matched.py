"""Novomodelo's matched openings: each hydro's openings of a stage get their exact mean and variance."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date
from statistics import fmean, pvariance

from conformance import synthetic
from conformance.bench import Bench
from conformance.calendars import MONTHLY, months, weeks
from conformance.case_files import write_case
from conformance.outcome import Values, where
from conformance.releases import Release
from conformance.synthetic import HYDROS, STUDY_YEAR, correlation, group
from conformance.verdict import Verdict, apart, explained, same_bits, within

_INFLOWS = [("inflow", hydro) for hydro in HYDROS]
_UNMATCHED = "--set sampling.matched=false"


def _openings(tree: Values, stage: int, slot: int) -> list[float]:
    return list(where(tree, lambda s, _, at: (s, at) == (stage, slot)).values())


def matched_tree(bench: Bench) -> Iterator[Verdict]:
    counts = (20, 2, 1, 7, 16)
    stages = [replace(s, openings=n) for s, n in zip(months(STUDY_YEAR, 1, 5), counts, strict=True)]
    stages[4] = replace(stages[4], method="lhs")
    # No three series correlate so: an eigenvalue is clipped, and the variances rise above 1.
    impossible = group(_INFLOWS, 0) | {"matrix": [[1, 0.9, -0.6], [0.9, 1, 0.8], [-0.6, 0.8, 1]]}
    profiles = correlation(group(_INFLOWS[::-1], 0.7), group([("load", 22), ("load", 21)], 0.4))
    profiles["profiles"]["clipped"] = {"correlation_groups": [impossible]}
    profiles["schedule"] = [{"stage_id": 3, "profile_name": "clipped"}]
    case = replace(synthetic.with_load_and_ncs(synthetic.white_noise(stages)), correlation=profiles)
    theirs, own = (outcome.tree() for outcome in bench.both(case))

    saa = (where(tree, lambda stage, *_: stage < 4) for tree in (theirs, own))
    yield within(1e-12, "SAA stages of 20, 2, 1 and 7 openings, with loads and NCS", *saa)
    lhs = (where(tree, lambda stage, *_: stage == 4) for tree in (theirs, own))
    yield explained("Normal quantile", within(1e-7, "an LHS stage", *lhs))
    hydro, clipped, bus = _openings(own, 0, 0), _openings(own, 3, 1), _openings(own, 0, len(HYDROS))
    yield Verdict(
        abs(fmean(hydro)) < 1e-12 < abs(fmean(bus)) and abs(pvariance(hydro) - 1) < 1e-12 < pvariance(clipped) - 1.1,
        f"a hydro's variance is {pvariance(hydro):.3f}, or {pvariance(clipped):.3f} after clipping;"
        f" a bus keeps its mean of {fmean(bus):.3f}",
    )


def matching_on_request(bench: Bench) -> Iterator[Verdict]:
    case = synthetic.white_noise(months(STUDY_YEAR, 1, 3, openings=20))
    theirs = bench.cobre(case).tree()
    older = write_case(case, Release.NEW, bench.fresh("case"))
    asked = bench.afluente(case, older, flags="--set sampling.matched=true")
    yield within(1e-12, "tree of a case of 0.18 that asks for matching", theirs, asked.tree())
    unasked = bench.afluente(case, older).tree()
    yield apart("unasked, it", theirs, unasked)
    yield same_bits("that tree and one with matching off", unasked, bench.afluente(case, flags=_UNMATCHED).tree())


def matched_weeks_with_other_counts(bench: Bench) -> Iterator[Verdict]:
    # Four weeks of January and four of February: each month is a noise group.
    counts = (6, 6, 3, 1, 1, 1, 1, 1)
    stages = weeks(date(STUDY_YEAR, 1, 4), 8, cycle=MONTHLY)
    case = synthetic.white_noise([replace(s, openings=n) for s, n in zip(stages, counts, strict=True)])
    yield within(1e-12, "tree", *(outcome.tree() for outcome in bench.both(case)))


def noise_that_is_not_matched(bench: Bench) -> Iterator[Verdict]:
    case = replace(synthetic.white_noise(months(STUDY_YEAR, 1, 3)), simulated_scenarios=5)
    source = bench.afluente(case, flags=_UNMATCHED)
    directory = bench.write_with_tree(case, source)
    for name, outcome in (("Novomodelo", bench.cobre(case, directory)), ("Afluente", bench.afluente(case, directory))):
        yield same_bits(f"an unmatched tree, supplied to {name}", source.tree(), outcome.tree())

    fresh = replace(case, simulation_source={"seed": 7, "inflow": {"scheme": "out_of_sample"}})
    draws = (bench.afluente(fresh, flags=flags).noise_by_slot() for flags in ("", _UNMATCHED))
    yield same_bits("our out-of-sample draws, with matching and without", *draws)
