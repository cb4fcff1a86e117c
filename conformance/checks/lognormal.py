"""Novomodelo's `lognormal_3p` law."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date

from conformance import synthetic
from conformance.bench import Bench
from conformance.calendars import MONTHLY, months, weeks
from conformance.case import Case, Stats
from conformance.outcome import where
from conformance.synthetic import HYDROS, STUDY_YEAR
from conformance.verdict import FIT_TOLERANCE, Verdict, apart, within

_LAW = "lognormal_3p"
_YEAR = months(STUDY_YEAR, 1, 12)


def _wide() -> Case:
    """One hydro's mean turns negative, and so at times does its expected inflow, where the law is normal."""
    case = synthetic.given_model(_YEAR)
    stats = {
        (hydro, stage): Stats(-20.0 if hydro == HYDROS[0] and stage >= 4 else mean, 0.8 * mean)
        for (hydro, stage), (mean, _) in case.inflow_stats.items()
    }
    return replace(case, inflow_stats=stats, distribution=_LAW)


def _same_inflows(bench: Bench, what: str, case: Case) -> Verdict:
    return within(FIT_TOLERANCE, what, *(outcome.inflows() for outcome in bench.both(case)))


def lognormal_given_model(bench: Bench) -> Iterator[Verdict]:
    case = _wide()
    cobre, ours = bench.both(case)
    yield within(1e-12, "tree", cobre.tree(), ours.tree(f"{_LAW}_openings"))
    yield within(FIT_TOLERANCE, "simulated inflows", cobre.inflows(), ours.inflows())
    negative = sum(m3s < 0 for m3s in where(ours.inflows(), lambda *key: key[2] == HYDROS[0]).values())
    yield Verdict(negative > 0, f"{negative} are negative, which takes the law's normal branch")
    yield apart("the normal law", bench.cobre(replace(case, distribution="normal")).inflows(), ours.inflows())


def lognormal_truncated_fitted_and_weekly(bench: Bench) -> Iterator[Verdict]:
    yield _same_inflows(bench, "truncated inflows", replace(_wide(), non_negativity="truncation"))
    annual = replace(synthetic.fitted_model(_YEAR), estimation={"order_selection": "pacf_annual"}, distribution=_LAW)
    yield _same_inflows(bench, "inflows of an annual fit", annual)
    weekly = synthetic.given_model(weeks(date(STUDY_YEAR, 1, 1), 14, cycle=MONTHLY))
    yield _same_inflows(bench, "inflows of weeks within months", replace(weekly, distribution=_LAW))


def lognormal_on_our_tree(bench: Bench) -> Iterator[Verdict]:
    # Our Sobol points are not Novomodelo's, so it cannot pass by drawing a tree of its own.
    case = replace(_wide(), stages=[replace(stage, method="qmc_sobol", openings=8) for stage in _YEAR])
    ours = bench.afluente(case)
    cobre = bench.cobre(case, bench.write_with_tree(case, ours, f"{_LAW}_openings"))
    yield within(FIT_TOLERANCE, "simulated inflows", cobre.inflows(), ours.inflows())


def lognormal_refusals(bench: Bench) -> Iterator[Verdict]:
    case = replace(synthetic.fitted_model(_YEAR), distribution=_LAW)
    external = {"inflow": synthetic.ensemble(_YEAR, HYDROS, 3, Stats(250.0, 40.0))}
    single = [replace(stage, openings=1) for stage in _YEAR]
    refused = {
        "historical": replace(case, simulation_source={"seed": 1, "inflow": {"scheme": "historical"}}),
        "external": replace(case, external=external, simulation_source={"seed": 1, "inflow": {"scheme": "external"}}),
        "historical_residuals": replace(case, stages=[replace(s, method="historical_residuals") for s in _YEAR]),
        "enumerated": replace(case, stages=single, training_selection="enumerated"),
    }
    for name, variant in refused.items():
        both = _LAW in bench.cobre_refusal(variant) and _LAW in bench.afluente_refusal(variant)
        yield Verdict(both, f"both programs refuse the law with {name}, by name")
