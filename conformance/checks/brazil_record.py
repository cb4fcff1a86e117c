"""Brazil's record of 155 plants and 91 years."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import replace

from conformance.bench import Bench
from conformance.brazil import brazil
from conformance.case import Case
from conformance.checks.fits import model_columns
from conformance.outcome import Outcome, where
from conformance.verdict import FIT_TOLERANCE, Verdict, explained, known, same_inflows, within

_EXPLOSIVE_PLANT = 178


def small_streams(case: Case) -> set[int]:
    """Plants with a month that varies, is seldom negative, and mostly rounds to one integer."""
    by_month = defaultdict(list)
    for flow in case.history:
        by_month[flow.hydro, flow.start.month].append(flow.m3s)
    return {
        hydro
        for (hydro, _), flows in by_month.items()
        if len(set(flows)) > 1
        and sum(m3s < 0 for m3s in flows) <= 0.1 * len(flows)
        and max(Counter(map(round, flows)).values()) > 0.5 * len(flows)
    }


def _without(case: Case, plants: set[int]) -> Case:
    return replace(
        case,
        hydros=[hydro for hydro in case.hydros if hydro not in plants],
        history=[flow for flow in case.history if flow.hydro not in plants],
        past_inflows={h: lags for h, lags in case.past_inflows.items() if h not in plants},
    )


def _same_models(
    bench: Bench, cobre: Outcome, ours: Outcome, *, but: set[int], annual: bool = False
) -> Iterator[Verdict]:
    own = model_columns(bench, ours, annual=annual)
    for name, theirs in model_columns(bench, cobre, annual=annual).items():
        others = (where(values, lambda h, *_: h not in but) for values in (theirs, own[name]))
        yield within(FIT_TOLERANCE, f"{name} of {len(ours.case.hydros) - len(but)} plants", *others)


def brazilian_fit(bench: Bench) -> Iterator[Verdict]:
    case = brazil(bench.data("brazil-155"), stages=12)
    cobre, ours = bench.both(case)
    own = ours.stats("std_m3s")
    flattened = {key[0] for key, std in cobre.stats("std_m3s").items() if std == 0 < own[key]}
    yield known(
        "Small streams",
        bool(flattened) and flattened == small_streams(case),
        f"Cobre takes the variance from some month of plants {sorted(flattened)}",
    )
    yield from _same_models(bench, cobre, ours, but=flattened)


def brazilian_tree_and_inflows(bench: Bench) -> Iterator[Verdict]:
    # Through the correlation, a flattened plant would move every other plant's noise.
    whole = brazil(bench.data("brazil-155"))
    case = replace(_without(whole, small_streams(whole)), forward_passes=1, simulated_scenarios=2)
    cobre, ours = bench.both(case)
    yield within(FIT_TOLERANCE, "correlation", cobre.correlation(), ours.correlation())
    yield explained("Eigensolver", within(1e-6, "tree", cobre.tree(), ours.tree()))
    # The trees' difference, times a flow's deviation, would hide any other in the inflows.
    yield same_inflows(bench.cobre(case, bench.write_with_tree(case, ours)), ours)
    std, theirs = cobre.stats("std_m3s"), cobre.inflows()
    error = max(
        abs(theirs[scenario, stage, hydro] - m3s) / max(1.0, std[hydro, stage])
        for (scenario, stage, hydro), m3s in ours.inflows().items()
    )
    text = f"on its own tree, Cobre's inflows are within {error:.1e} deviations (limit 1e-06)"
    yield known("Eigensolver", error <= 1e-6, text)


def brazilian_annual_fit(bench: Bench) -> Iterator[Verdict]:
    case = brazil(bench.data("brazil-155"), stages=12)
    cobre, ours = bench.both(replace(case, estimation={"order_selection": "pacf_annual"}))
    if bench.novomodelo:
        # Its rules lower the explosive plant's orders, so nothing falls back.
        yield from _same_models(bench, cobre, ours, but=small_streams(case), annual=True)
        return
    theirs, own = ({key[0] for key in o.annual("annual_std_m3s")} for o in (cobre, ours))
    yield known(
        "Explosive annual fit",
        theirs - own == {_EXPLOSIVE_PLANT} and ours.warns_of(str(_EXPLOSIVE_PLANT), "classical"),
        f"plants {sorted(theirs - own)} keep an annual term only in Cobre",
    )
    excluded = small_streams(case) | {_EXPLOSIVE_PLANT}
    yield from _same_models(bench, cobre, ours, but=excluded, annual=True)
