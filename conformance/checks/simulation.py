"""Physical values along simulated in-sample paths, which test picks, lags and equations at once."""

import shutil
from collections.abc import Iterator
from dataclasses import replace
from datetime import date, timedelta

from conformance import synthetic
from conformance.bench import Bench
from conformance.calendars import MONTHLY, MONTHS_AND_QUARTERS, WEEKLY, months, quarters, weeks
from conformance.case import Case, Flow, Stats
from conformance.case_files import write_case
from conformance.outcome import Values, where
from conformance.releases import Release
from conformance.synthetic import HYDROS, STUDY_YEAR
from conformance.verdict import (
    SIMULATION_TOLERANCE,
    Verdict,
    apart,
    explained,
    known,
    largest_error,
    same_inflows,
    within,
)

_YEAR = months(STUDY_YEAR, 1, 12)


def _often_negative(case: Case) -> Case:
    wide = {key: Stats(stats.mean, 1.2 * stats.mean) for key, stats in case.inflow_stats.items()}
    return replace(case, inflow_stats=wide)


def given_model_with_load_ncs_and_truncation(bench: Bench) -> Iterator[Verdict]:
    case = synthetic.with_load_and_ncs(_often_negative(synthetic.given_model(_YEAR)))
    later = {("inflow", 3): date(2000, 1, 1), ("load", 21): date(2000, 1, 1)}
    cobre, ours = bench.both(replace(case, non_negativity="truncation", start_dates=later))
    yield same_inflows(cobre, ours)
    yield within(SIMULATION_TOLERANCE, "simulated loads", cobre.loads(), ours.loads())
    yield within(SIMULATION_TOLERANCE, "simulated NCS", cobre.ncs(), ours.ncs())
    zeros = [sum(v == 0 for v in x.values()) for x in (ours.inflows(), ours.loads(), ours.ncs())]
    # Novomodelo leaves a negative inflow as it is, and lifts it only within its linear programme.
    raised = [count > 0 for count in zeros] == [not bench.novomodelo, True, True]
    yield Verdict(raised, f"inflows, loads and NCS that were raised to zero: {zeros}")


def negative_inflows_are_kept_without_truncation(bench: Bench) -> Iterator[Verdict]:
    cobre, ours = bench.both(_often_negative(synthetic.given_model(_YEAR)))
    yield same_inflows(cobre, ours)
    lowest = min(ours.inflows().values())
    yield Verdict(lowest < 0, f"the lowest inflow is {lowest:.1f} m3/s")


def weeks_within_months(bench: Bench) -> Iterator[Verdict]:
    stages = weeks(date(STUDY_YEAR, 1, 1), 14, cycle=MONTHLY)
    yield same_inflows(*bench.both(synthetic.given_model(stages)))


def weekly_seasons(bench: Bench) -> Iterator[Verdict]:
    stages = weeks(date(STUDY_YEAR, 1, 6), 52, cycle=WEEKLY)
    case = synthetic.given_model(stages, WEEKLY)
    if bench.new:
        before = weeks(stages[0].start - timedelta(weeks=3), 3, cycle=WEEKLY)
        case = replace(case, past_inflows={}, recent_observations=synthetic.record(before))
    yield same_inflows(*bench.both(case))


def months_then_quarters(bench: Bench) -> Iterator[Verdict]:
    stages = [*_YEAR, *quarters(STUDY_YEAR + 1, 1, 4, first_id=12, first_season=12)]
    case = synthetic.given_model(stages, MONTHS_AND_QUARTERS)
    cobre, ours = bench.both(case)
    theirs, own = cobre.inflows(), ours.inflows()
    apart = sorted({key[1] for key in own if abs(theirs[key] - own[key]) > SIMULATION_TOLERANCE})
    difference = "Lag statistics with months and quarters"
    expected = [12, 13, 14] if bench.new else [0, 1, 2]
    yield known(difference, apart == expected, f"inflows differ at stages {apart}")
    # Cobre's choice is harmless once seasons 13 to 15 have the statistics of October to December.
    stats = case.inflow_stats
    alike = {(h, s): stats[h, s - 4 if s >= 13 else s] for h, s in stats}
    yield explained(difference, same_inflows(*bench.both(replace(case, inflow_stats=alike))))


def start_in_mid_month(bench: Bench) -> Iterator[Verdict]:
    start = date(STUDY_YEAR, 1, 11)
    recent = [Flow(hydro, date(STUDY_YEAR, 1, 1), start, 420.0 + hydro) for hydro in HYDROS]
    case = synthetic.given_model(weeks(start, 10, cycle=MONTHLY))
    cobre, ours = bench.both(replace(case, recent_observations=recent))
    if bench.new:
        yield same_inflows(cobre, ours)
        return
    difference = "Start in mid-season"
    theirs, own = max(cobre.inflows().values()), max(ours.inflows().values())
    yield known(difference, theirs > 50 * own, f"inflows reach {theirs:.0f}, and {own:.0f} here")
    # Cobre's mistake amounts to observations that are 744 times larger: the hours in January.
    inflated = [flow._replace(m3s=744 * flow.m3s) for flow in recent]
    ours = bench.afluente(replace(case, recent_observations=inflated))
    yield explained(difference, same_inflows(cobre, ours))


def lags_from_history(bench: Bench) -> Iterator[Verdict]:
    given = synthetic.fitted_model(_YEAR)
    case = replace(given, past_inflows={})
    ours = bench.afluente(case)
    if bench.new:
        yield same_inflows(bench.cobre(case), ours)
        return
    zeros = replace(given, past_inflows={hydro: [0.0] * 12 for hydro in HYDROS})
    yield known(
        "Initial lags",
        largest_error(bench.cobre(case).inflows(), bench.cobre(zeros).inflows()) == 0,
        "without past_inflows Cobre starts from zeros",
    )
    yield explained("Initial lags", same_inflows(bench.cobre(given), ours))


def lags_that_nothing_gives(bench: Bench) -> Iterator[Verdict]:
    case = replace(synthetic.given_model(_YEAR), past_inflows={})
    means = {h: [case.inflow_stats[h, month].mean for month in (11, 10, 9)] for h in HYDROS}
    yield known("Initial lags", "lag" in bench.cobre_refusal(case), "Cobre refuses the case")
    cobre = bench.cobre(replace(case, past_inflows=means))
    yield explained("Initial lags", same_inflows(cobre, bench.afluente(case)))


def out_of_sample_draws(bench: Bench) -> Iterator[Verdict]:
    fresh = {"scheme": "out_of_sample"}
    case = replace(
        synthetic.with_load_and_ncs(synthetic.white_noise(_YEAR)),
        training_source={"seed": 7, "inflow": fresh, "load": fresh},
        simulated_scenarios=40,
        load_factors={},
    )
    inflow_noise: list[Values] = []
    load_noise: list[Values] = []
    for outcome in bench.both(case):
        inflow_noise.append(
            {
                (scenario, stage): (value - stats.mean) / stats.std
                for (scenario, stage, hydro), value in outcome.inflows().items()
                if hydro == HYDROS[0]
                for stats in [case.inflow_stats[hydro, stage]]
            }
        )
        loads = where(outcome.loads(), lambda _, __, bus, block: (bus, block) == (21, 0))
        stats = case.load_stats[21, 0]
        load_noise.append({key[:2]: (mw - stats.mean) / stats.std for key, mw in loads.items()})
    theirs, own = (
        largest_error(inflows, loads) < 1e-6 for inflows, loads in zip(inflow_noise, load_noise, strict=True)
    )
    variance = sum(z * z for z in inflow_noise[1].values()) / len(inflow_noise[1])
    yield known(
        "Out-of-sample draws",
        largest_error(*inflow_noise) > 1 and abs(variance - 1) < 0.2,
        f"other draws than Cobre's, of variance {variance:.2f}",
    )
    yield known(
        "Out-of-sample draws",
        not own and theirs != bench.new,
        "the first bus repeats the first hydro's noise in Cobre 0.10 only",
    )


def stored_ratio_in_the_new_format(bench: Bench) -> Iterator[Verdict]:
    case = synthetic.given_model(_YEAR)
    directory = bench.write(case)
    table = "scenarios/inflow_ar_coefficients.parquet"
    shutil.copy(write_case(case, Release.OLD, directory / "old") / table, directory / table)
    stored = bench.afluente(case, directory).ar("residual_std_ratio")
    given = {key: terms.residual_std_ratio for key, terms in case.ar.items()}
    difference = "Stored residual ratio"
    yield known(difference, {key[:2]: r for key, r in stored.items()} == given, "the column is the ratio of our model")
    if bench.novomodelo:
        yield known(difference, "residual_std_ratio" in bench.cobre_refusal(case, directory), "Novomodelo refuses it")
    else:
        ignored = bench.cobre(case, directory).inflows() == bench.cobre(case).inflows()
        yield known(difference, ignored, "it changes nothing in Cobre")


def either_file_of_recent_inflows(bench: Bench) -> Iterator[Verdict]:
    # The recent inflows are not the history's last, so it shows whether they were read.
    fitted = synthetic.fitted_model(_YEAR)
    case = replace(fitted, past_inflows={hydro: [90.0 + hydro, 400.0] for hydro in HYDROS})
    cobre, ours = bench.both(case)
    yield same_inflows(cobre, ours)
    yield apart("the history's lags", bench.cobre(fitted).inflows(), ours.inflows())
    yield same_inflows(*bench.both(replace(case, boundary_conditions=False)))
