"""Models fitted to a record, in whole or in part."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date

from conformance import synthetic
from conformance.bench import Bench
from conformance.calendars import QUARTERLY, months, quarters
from conformance.case import Case, month_start
from conformance.outcome import Outcome, Values, where
from conformance.synthetic import STUDY_YEAR
from conformance.verdict import FIT_TOLERANCE, Verdict, apart, explained, known, largest_error, same_inflows, within

_YEAR = months(STUDY_YEAR, 1, 12)


def model_columns(bench: Bench, outcome: Outcome, *, annual: bool = False) -> dict[str, Values]:
    """Every column of the model that this Cobre release exports, by hydro first."""
    columns = {name: outcome.stats(name) for name in ("mean_m3s", "std_m3s")}
    columns["coefficient"] = outcome.ar()
    if not bench.new:
        columns["residual_std_ratio"] = outcome.ar("residual_std_ratio")
    if annual:
        names = ("annual_coefficient", "annual_mean_m3s", "annual_std_m3s")
        columns |= {name: outcome.annual(name) for name in names}
    return columns


def _same_fit(bench: Bench, case: Case) -> Iterator[Verdict]:
    cobre, ours = bench.both(case)
    annual = case.estimation.get("order_selection") == "pacf_annual"
    own = model_columns(bench, ours, annual=annual)
    for name, theirs in model_columns(bench, cobre, annual=annual).items():
        yield within(FIT_TOLERANCE, name, theirs, own[name])
    yield within(FIT_TOLERANCE, "correlation", cobre.correlation(), ours.correlation())
    yield within(1e-12, "tree", cobre.tree(), ours.tree())
    yield same_inflows(cobre, ours)


def classical_fit(bench: Bench) -> Iterator[Verdict]:
    return _same_fit(bench, synthetic.fitted_model(months(STUDY_YEAR, 1, 24)))


def annual_fit(bench: Bench) -> Iterator[Verdict]:
    case = synthetic.fitted_model(months(STUDY_YEAR, 1, 24))
    return _same_fit(bench, replace(case, estimation={"order_selection": "pacf_annual"}))


def given_statistics_with_fitted_coefficients(bench: Bench) -> Iterator[Verdict]:
    stats = synthetic.white_noise(_YEAR).inflow_stats
    return _same_fit(bench, replace(synthetic.fitted_model(_YEAR), inflow_stats=stats))


def given_coefficients_with_fitted_statistics(bench: Bench) -> Iterator[Verdict]:
    terms = synthetic.given_model(_YEAR).ar
    return _same_fit(bench, replace(synthetic.fitted_model(_YEAR), ar=terms))


def bound_on_coefficients(bench: Bench) -> Iterator[Verdict]:
    estimation = {"max_order": 3, "max_coefficient_magnitude": 0.5}
    return _same_fit(bench, replace(synthetic.fitted_model(_YEAR), estimation=estimation))


def part_year_study(bench: Bench) -> Iterator[Verdict]:
    return _same_fit(bench, synthetic.fitted_model(months(STUDY_YEAR, 9, 4)))


def history_from_mid_year(bench: Bench) -> Iterator[Verdict]:
    whole = synthetic.fitted_model(_YEAR)
    july = date(whole.history[0].start.year, 7, 1)
    case = replace(whole, history=[flow for flow in whole.history if flow.start >= july])
    if bench.new:
        yield from _same_fit(bench, case)
        return
    cobre, ours = bench.both(case)
    yield within(FIT_TOLERANCE, "mean_m3s", cobre.stats("mean_m3s"), ours.stats("mean_m3s"))
    # July's first lag is in June, which the first year lacks; February's lags are all present.
    theirs, own = (where(outcome.ar(), lambda _, stage, lag: stage == 6 and lag == 1) for outcome in (cobre, ours))
    yield known(
        "History from mid-year",
        len(own) == len(case.hydros) and largest_error(theirs, own) > 0.1,
        "Cobre pairs each July with the June after it, and loses that month's memory",
    )


def quarterly_seasons(bench: Bench) -> Iterator[Verdict]:
    case = replace(
        synthetic.fitted_model(quarters(STUDY_YEAR, 1, 8)),
        seasons=QUARTERLY,
        history=synthetic.record(quarters(STUDY_YEAR - 60, 1, 240)),
        estimation={"max_order": 3},
    )
    if bench.new:
        return _same_fit(bench, replace(case, past_inflows={}))
    return _same_fit(bench, case)


def small_stream(bench: Bench) -> Iterator[Verdict]:
    case = synthetic.fitted_model(_YEAR)
    small = synthetic.HYDROS[0]
    history = [f._replace(m3s=f.m3s / 250) if f.hydro == small else f for f in case.history]
    cobre, ours = bench.both(replace(case, history=history, simulated_scenarios=0))
    theirs, own = cobre.stats("std_m3s"), ours.stats("std_m3s")
    yield known(
        "Small streams",
        all(theirs[small, s.id] == 0 < own[small, s.id] for s in _YEAR[:3]),
        "a stream of about 1 m3/s has no variance in Cobre, and keeps it here",
    )
    others = (where(outcome.ar(), lambda hydro, *_: hydro != small) for outcome in (cobre, ours))
    yield within(FIT_TOLERANCE, "coefficients of the other hydros", *others)


def missing_year(bench: Bench) -> Iterator[Verdict]:
    whole = synthetic.fitted_model(_YEAR)
    case = replace(whole, history=[flow for flow in whole.history if flow.start.year != 2000])
    cobre, ours = bench.both(case)
    theirs = cobre.ar()
    moved = sorted({k[1] for k, phi in ours.ar().items() if abs(theirs.get(k, 0) - phi) > 1e-9})
    yield known("Missing year", 0 in moved and 11 not in moved, f"stages {moved} fit differently")
    # Cobre fits as if the years on either side of the gap were neighbours.
    closed = [
        flow._replace(
            start=month_start(flow.start.year + 1, flow.start.month), end=month_start(flow.end.year + 1, flow.end.month)
        )
        if flow.start.year < 2000
        else flow
        for flow in case.history
    ]
    ours = bench.afluente(replace(case, history=closed))
    yield explained("Missing year", within(FIT_TOLERANCE, "coefficient", theirs, ours.ar()))


def history_years(bench: Bench) -> Iterator[Verdict]:
    # The lags are left to the record's end, which lies outside the range.
    whole = replace(synthetic.fitted_model(_YEAR), past_inflows={}, estimation={"order_selection": "pacf_annual"})
    case = replace(whole, estimation=whole.estimation | {"history_years": {"from": 1985, "to": 2024}})
    yield from _same_fit(bench, case)
    yield apart("a fit to every year", bench.cobre(whole).stats("mean_m3s"), bench.cobre(case).stats("mean_m3s"))


def history_years_beyond_the_record(bench: Bench) -> Iterator[Verdict]:
    case = replace(synthetic.fitted_model(_YEAR), estimation={"history_years": {"from": 1980, "to": 2024}})
    refusals = bench.cobre_refusal(case), bench.afluente_refusal(case)
    yield Verdict(all("history_years" in refusal for refusal in refusals), "both programs refuse the range")
