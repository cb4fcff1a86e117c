"""Historical and external trajectories, and the noise that they imply."""

from collections.abc import Iterator
from dataclasses import replace
from statistics import fmean, pstdev

from conformance import rebuild, synthetic
from conformance.bench import Bench
from conformance.calendars import months
from conformance.case import Case, Stats
from conformance.outcome import Values, where
from conformance.power_system import NCS_CAPACITY_MW
from conformance.synthetic import HYDROS, STUDY_YEAR
from conformance.verdict import (
    FIT_TOLERANCE,
    SIMULATION_TOLERANCE,
    Verdict,
    explained,
    known,
    largest_error,
    same_bits,
    same_inflows,
    within,
)

_YEAR = months(STUDY_YEAR, 1, 12)
_EXTERNAL = {"scheme": "external"}


def _paths(values: Values) -> list[Values]:
    """Splits values by their first key, in its ascending order."""
    paths: dict[int, dict[tuple[int, ...], float]] = {}
    for (first, *rest), value in sorted(values.items()):
        paths.setdefault(first, {})[tuple(rest)] = value
    return list(paths.values())


def _picks(simulated: Values, trajectories: Values) -> list[int | None]:
    """For each simulated scenario, the index of the trajectory that it equals."""
    candidates = _paths(trajectories)
    return [
        next((i for i, c in enumerate(candidates) if largest_error(c, path) < SIMULATION_TOLERANCE), None)
        for path in _paths(simulated)
    ]


def _same_trajectories(cobre: Values, ours: Values, given: Values) -> Iterator[Verdict]:
    theirs, own = _picks(cobre, given), _picks(ours, given)
    yield Verdict(
        bool(theirs) and None not in theirs + own,
        f"each program's {len(own)} scenarios equal given trajectories to {SIMULATION_TOLERANCE}",
    )
    count = len(_paths(given))
    yield known(
        "Picking a trajectory",
        own == [scenario % count for scenario in range(len(own))] and theirs != own,
        f"Cobre picks {theirs}, and we {own}",
    )


def _noise_gives(what: str, replayed: Values, rebuilt: Values) -> Verdict:
    return within(FIT_TOLERANCE, f"replayed {what}, rebuilt from the noise and the model", replayed, rebuilt)


def _windows(case: Case, years: range) -> Values:
    """What a study from January replays, by (first year, stage id, hydro)."""
    return {
        (year, stage, flow.hydro): flow.m3s
        for year in years
        for flow in case.history
        if 0 <= (stage := 12 * (flow.start.year - year) + flow.start.month - 1) < len(case.stages)
    }


def historical_windows(bench: Bench) -> Iterator[Verdict]:
    years = range(2001, 2006)
    case = replace(
        synthetic.fitted_model(months(STUDY_YEAR, 1, 18)),
        simulated_scenarios=8,
        simulation_source={
            "seed": 1,
            "inflow": {"scheme": "historical"},
            "historical_years": {"from": years[0], "to": years[-1]},
        },
    )
    cobre, ours = bench.both(case)
    yield from _same_trajectories(cobre.inflows(), ours.inflows(), _windows(case, years))
    yield _noise_gives("inflows", ours.inflows(), rebuild.inflows(ours))


def historical_residuals_tree(bench: Bench) -> Iterator[Verdict]:
    stages = [replace(s, method="historical_residuals", openings=60) for s in _YEAR]
    case = replace(synthetic.fitted_model(stages), simulated_scenarios=0)
    cobre, ours = bench.both(case)
    if bench.new:
        yield within(FIT_TOLERANCE, "tree of inverted noise", cobre.tree(), ours.tree())
        fewer = [replace(stage, id=stage.id + 5, openings=6) for stage in stages]
        cobre, ours = bench.both(replace(synthetic.fitted_model(fewer), simulated_scenarios=0))
        yield within(FIT_TOLERANCE, "tree of 6 of the 50 windows", cobre.tree(), ours.tree())
        return
    theirs, own = (1 + max(key[1] for key in outcome.tree()) for outcome in (cobre, ours))
    yield known(
        "Historical windows", (theirs, own) == (49, 50), f"50 years give {theirs} windows in Cobre and {own} here"
    )
    source = {"seed": 1, "inflow": {"scheme": "historical"}, "historical_years": {"from": 1990, "to": 2020}}
    cobre, ours = bench.both(replace(case, training_source=source))
    yield within(FIT_TOLERANCE, "tree of the same years", cobre.tree(), ours.tree())


def external_scenarios(bench: Bench) -> Iterator[Verdict]:
    case = synthetic.with_load_and_ncs(synthetic.given_model(_YEAR))
    # Cobre 0.18 wants values for every bus, and 0.10 for the uncertain ones alone.
    buses = case.buses if bench.new else case.buses[1:]
    external = {
        "inflow": synthetic.ensemble(_YEAR, HYDROS, 4, Stats(250.0, 40.0)),
        "load": synthetic.ensemble(_YEAR, buses, 4, Stats(300.0, 20.0)),
        "ncs": synthetic.ensemble(_YEAR, case.ncs, 4, Stats(0.5, 0.05)),
    }
    source = {"seed": 1} | dict.fromkeys(external, _EXTERNAL)
    cobre, ours = bench.both(replace(case, external=external, training_source=source, load_factors={}, ncs_factors={}))
    # Matching takes sums, whose rounding depends on their order.
    yield within(1e-12 if bench.novomodelo else 0, "tree, capped at 4 openings", cobre.tree(), ours.tree())

    def given(kind: str, scale: float = 1.0) -> Values:
        return {(k, stage, e): scale * v for (stage, k, e), v in external[kind].items()}

    def first_block(values: Values) -> Values:
        return {key[:3]: v for key, v in values.items() if key[3] == 0 and key[2] in entities}

    entities = {*buses, *case.ncs}
    yield from _same_trajectories(cobre.inflows(), ours.inflows(), given("inflow"))
    yield from _same_trajectories(first_block(cobre.loads()), first_block(ours.loads()), given("load"))
    yield from _same_trajectories(first_block(cobre.ncs()), first_block(ours.ncs()), given("ncs", NCS_CAPACITY_MW))

    yield _noise_gives("inflows", ours.inflows(), rebuild.inflows(ours))
    for kind, stats in (("load", case.load_stats), ("ncs", case.ncs_stats)):
        # The noise of a certain bus says nothing of its load.
        uncertain = {key: value for key, value in given(kind).items() if stats[key[2], key[1]].std > 0}
        rebuilt = rebuild.without_memory(ours, kind, stats)
        yield _noise_gives(kind, uncertain, {key: rebuilt[key] for key in uncertain})


def external_inflows_without_a_model(bench: Bench) -> Iterator[Verdict]:
    case = replace(
        synthetic.white_noise(_YEAR),
        inflow_stats={},
        external={"inflow": synthetic.ensemble(_YEAR, HYDROS, 200, Stats(250.0, 40.0))},
        training_source={"seed": 1, "inflow": _EXTERNAL},
    )
    cobre, ours = bench.both(case)
    first_lags = where(ours.ar(), lambda _, stage, lag: stage > 0 and lag == 1).values()
    yield known(
        "External inflows without a model",
        not cobre.ar() and len(first_lags) == 33 and abs(sum(first_lags) / 33 - 0.8) < 0.05,
        "Cobre fits no autoregression; ours finds the ensemble's coefficient of 0.8",
    )


def external_values_out_of_range(bench: Bench) -> Iterator[Verdict]:
    external = synthetic.ensemble(_YEAR, HYDROS, 1, Stats(0.0, 40.0))
    case = replace(
        synthetic.given_model(_YEAR),
        external={"inflow": external},
        simulation_source={"seed": 1, "inflow": _EXTERNAL},
        simulated_scenarios=1,
        non_negativity="truncation",
    )
    cobre, ours = bench.both(case)
    given: Values = {(k, stage, hydro): m3s for (stage, k, hydro), m3s in external.items()}
    if bench.novomodelo:
        yield same_inflows(cobre, ours)
        return
    difference = "External values in simulation"
    lowest = min(cobre.inflows().values())
    yield known(difference, min(given.values()) < -1 < lowest, "Cobre truncates negative inflows")
    yield explained(difference, same_bits("ours and the file's", given, ours.inflows()))


def statistics_under_external(bench: Bench) -> Iterator[Verdict]:
    # Simulating in sample shows the statistics that the external training left in force.
    external = synthetic.ensemble(_YEAR, HYDROS, 5, Stats(250.0, 40.0))
    case = replace(
        synthetic.white_noise(_YEAR),
        external={"inflow": external},
        training_source={"seed": 1, "inflow": _EXTERNAL},
        simulation_source={"inflow": {"scheme": "in_sample"}},
        simulated_scenarios=3,
    )
    cobre, ours = bench.both(case)
    if not bench.new:
        yield same_inflows(cobre, ours)
        return
    difference = "Statistics under `external`"
    error = largest_error(cobre.inflows(), ours.inflows())
    yield known(difference, error > 0.1, "Cobre sets the given statistics aside")
    samples = {(h, s): [external[s, k, h] for k in range(5)] for h, s in case.inflow_stats}
    moments = {key: Stats(fmean(values), pstdev(values)) for key, values in samples.items()}
    ours = bench.afluente(replace(case, inflow_stats=moments))
    yield explained(difference, same_inflows(cobre, ours))


def replay_selection(bench: Bench) -> Iterator[Verdict]:
    # The windows come from the whole record, also from years that the fit leaves out.
    fitted = replace(
        synthetic.fitted_model(months(STUDY_YEAR, 1, 18)),
        estimation={"history_years": {"from": 1990, "to": 2025}},
        simulation_selection="replay",
    )
    sources = {
        "historical windows": replace(fitted, simulation_source={"seed": 1, "inflow": {"scheme": "historical"}}),
        "external scenarios": replace(
            fitted,
            external={"inflow": synthetic.ensemble(fitted.stages, HYDROS, 7, Stats(250.0, 40.0))},
            simulation_source={"seed": 1, "inflow": _EXTERNAL},
        ),
    }
    for name, case in sources.items():
        theirs, own = (outcome.inflows() for outcome in bench.both(case))
        yield within(FIT_TOLERANCE, f"{len(_paths(theirs))} {name}, each once and in order", theirs, own)
