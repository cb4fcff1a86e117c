"""Opening trees."""

import math
import shutil
from collections.abc import Iterator
from dataclasses import replace
from datetime import date
from statistics import NormalDist

import pyarrow.parquet as pq

from conformance import synthetic
from conformance.bench import Bench
from conformance.calendars import MONTHLY, months, weeks
from conformance.case import Stats
from conformance.outcome import Outcome, Values, where
from conformance.synthetic import STUDY_YEAR, correlation, group
from conformance.verdict import Verdict, explained, known, largest_error, same_bits, same_inflows, within

_ZIGGURAT_TAIL = 3.6541528853610088
_INFLOWS = [("inflow", hydro) for hydro in synthetic.HYDROS]


def uncorrelated_saa_tree(bench: Bench) -> Iterator[Verdict]:
    # Many slots and few openings: Cobre 0.18 takes minutes to prepare hundreds of openings.
    stages = [replace(s, openings=10 + s.id % 5) for s in months(STUDY_YEAR, 1, 48, first_id=5)]
    case = synthetic.with_load_and_ncs(synthetic.white_noise(stages, hydros=range(1, 281)))
    cobre, ours = (outcome.tree() for outcome in bench.both(replace(case, tree_seed=-2031)))

    # About one draw in 70 takes the ziggurat's wedge, and one in 4,000 its tail.
    tail = {key for key, value in cobre.items() if abs(value) > _ZIGGURAT_TAIL}
    yield same_bits(
        "draws outside the tail", where(cobre, lambda *key: key not in tail), where(ours, lambda *key: key not in tail)
    )
    ulps = [abs(cobre[key] - ours[key]) / math.ulp(cobre[key]) for key in tail]
    yield known(
        "Normal tail",
        len(ulps) >= 20 and max(ulps) <= 1,
        f"{len(ulps)} tail draws, of which {sum(u > 0 for u in ulps)} differ, by one bit at most",
    )


def correlated_and_lhs_trees(bench: Bench) -> Iterator[Verdict]:
    stages = [
        replace(stage, method="lhs" if stage.id >= 4 else "saa") for stage in months(STUDY_YEAR, 1, 8, openings=32)
    ]
    profiles = correlation(
        group(_INFLOWS[::-1], 0.7), group([("load", 22), ("load", 21)], 0.4), group([("ncs", 31), ("ncs", 32)], -0.5)
    )
    profiles["profiles"]["dry"] = {"correlation_groups": [group(_INFLOWS[:2], -0.9)]}
    profiles["schedule"] = [{"stage_id": stage, "profile_name": "dry"} for stage in (1, 6)]
    case = replace(
        synthetic.with_load_and_ncs(synthetic.white_noise(stages)),
        correlation=profiles,
        start_dates={("inflow", 3): date(2000, 1, 1)},
    )
    trees = [outcome.tree() for outcome in bench.both(case)]
    yield within(1e-12, "correlated SAA", *(where(t, lambda s, *_: s < 4) for t in trees))
    lhs = within(1e-7, "correlated LHS", *(where(t, lambda s, *_: s >= 4) for t in trees))
    yield explained("Normal quantile", lhs)


def singular_correlation(bench: Bench) -> Iterator[Verdict]:
    case = synthetic.white_noise(months(STUDY_YEAR, 1, 2, openings=50))
    cobre, ours = bench.both(replace(case, correlation=correlation(group(_INFLOWS, 1.0))))
    yield explained("Eigensolver", within(1e-6, "tree", cobre.tree(), ours.tree()))


def weeks_share_their_months_openings(bench: Bench) -> Iterator[Verdict]:
    stages = weeks(date(STUDY_YEAR, 1, 4), 8, cycle=MONTHLY)
    stages[7] = replace(stages[7], openings=7)
    case, difference = synthetic.white_noise(stages), "More openings later in a season"
    if bench.novomodelo:
        extra = where(bench.afluente(case).tree(), lambda _, opening, __: opening >= 5)
        holds = "noise group" in bench.cobre_refusal(case) and len(set(extra.values())) == 6
        yield known(difference, holds, "Novomodelo refuses the two extra openings, which are drawn here")
        return
    cobre, ours = (outcome.tree() for outcome in bench.both(case))
    yield same_bits("shared openings", *(where(t, lambda _, o, __: o < 5) for t in (cobre, ours)))
    theirs, own = (list(where(t, lambda _, o, __: o >= 5).values()) for t in (cobre, ours))
    yield known(
        difference,
        theirs == [0.0] * 6 and len(set(own)) == 6,
        "the two extra openings are all zero in Cobre, and drawn here",
    )


def quasi_monte_carlo_trees(bench: Bench) -> Iterator[Verdict]:
    sobol, halton = months(STUDY_YEAR, 1, 2, openings=64)
    stages = [replace(sobol, method="qmc_sobol"), replace(halton, method="qmc_halton")]
    # Matching moves a hydro's points out of their boxes, so the slots are NCS sources here.
    case = replace(
        synthetic.white_noise(stages, hydros=()),
        ncs=(1, 2, 3),
        ncs_stats={(source, stage.id): Stats(0.5, 0.1) for source in (1, 2, 3) for stage in stages},
    )
    cobre, ours = (
        outcome.tree() for outcome in bench.both(case if bench.novomodelo else synthetic.white_noise(stages))
    )

    def is_net(tree: Values) -> bool:
        points = [[NormalDist().cdf(tree[sobol.id, o, slot]) for slot in (0, 1)] for o in range(64)]
        return all(len({(int(x * 2**k), int(y * 2 ** (6 - k))) for x, y in points}) == 64 for k in range(7))

    yield known(
        "Sobol",
        is_net(ours) and not is_net(cobre),
        "only our 64 points put one point in every dyadic box of the first two slots",
    )
    if bench.novomodelo:
        cells = [[int(64 * NormalDist().cdf(tree[halton.id, o, 0])) for o in range(64)] for tree in (cobre, ours)]
        yield known(
            "Halton",
            cells[0] != cells[1] and sorted(cells[0]) == sorted(cells[1]) == list(range(64)),
            "both programs put one point in every 64th of the first slot, in another order",
        )
        return
    theirs, own = ([tree[halton.id, 0, slot] for slot in range(3)] for tree in (cobre, ours))
    yield known(
        "Halton",
        theirs == [-8.21] * 3 and max(map(abs, own)) < 4,
        f"opening 0 is {theirs} in Cobre and {[round(value, 2) for value in own]} here",
    )


def cobre_trains_on_our_export(bench: Bench) -> Iterator[Verdict]:
    # Our Sobol points are not Cobre's, so Cobre cannot pass by drawing a tree of its own.
    stages = [replace(s, method="qmc_sobol") for s in months(STUDY_YEAR, 1, 12, openings=8)]
    case = replace(synthetic.fitted_model(stages), iterations=3)
    ours = bench.afluente(case)
    directory = bench.write_with_tree(replace(case, history=()), ours)
    for name in ("inflow_seasonal_stats.parquet", "inflow_ar_coefficients.parquet"):
        shutil.copy(ours.tables / name, directory / "scenarios")
    shutil.copy(ours.tables / "correlation.json", directory / "scenarios")
    if bench.novomodelo:
        column, table = "residual_std_ratio", directory / "scenarios" / "inflow_ar_coefficients.parquet"
        refused = column in bench.cobre_refusal(case, directory)
        yield known("Stored residual ratio", refused, "Novomodelo refuses the exported column, which is then left out")
        pq.write_table(pq.read_table(table).drop_columns(column), table, compression="zstd")
    cobre = bench.cobre(case, directory)

    bound = cobre.lower_bound or 0.0
    yield Verdict(0 < bound < math.inf, f"Cobre trains to a lower bound of {bound:,.0f}")
    yield same_bits("the tree that it used", cobre.tree(), ours.tree())
    yield same_inflows(cobre, ours)


def supplied_tree(bench: Bench) -> Iterator[Verdict]:
    case = synthetic.white_noise(months(STUDY_YEAR, 1, 3, first_id=5))
    source = bench.afluente(replace(case, tree_seed=1))
    directory = bench.write_with_tree(case, source)
    cobre, ours = bench.cobre(case, directory), bench.afluente(case, directory)
    yield same_bits("Cobre's tree and the file", cobre.tree(), source.tree())
    yield same_bits("our tree and the file", source.tree(), ours.tree())
    theirs, own = (sorted({key[0] for key in Outcome.tree(outcome)}) for outcome in (cobre, ours))
    yield known(
        "Exported `stage_id` of the tree", (theirs, own) == ([0, 1, 2], [5, 6, 7]), f"{theirs} in Cobre and {own} here"
    )


def what_cobre_refuses(bench: Bench) -> Iterator[Verdict]:
    stages = months(STUDY_YEAR, 1, 2, openings=20)
    plain = synthetic.with_load_and_ncs(synthetic.white_noise(stages))
    mixed = replace(plain, correlation=correlation(group([("inflow", 3), ("load", 21)], 1.0)))
    # Matching would shift and scale the hydro's openings, and not the bus's.
    tree = bench.afluente(mixed, flags="--set sampling.matched=false").tree()
    apart = max(abs(tree[0, opening, 0] - tree[0, opening, 3]) for opening in range(20))
    yield known(
        "Correlation groups",
        "same entity_type" in bench.cobre_refusal(mixed) and apart < 1e-6,
        "Cobre refuses a group of a hydro and a bus; here their noise moves together",
    )
    selective = synthetic.white_noise([replace(s, method="selective", openings=4) for s in stages])
    yield known(
        "Selective sampling",
        "selective" in bench.cobre_refusal(selective)
        and len(set(bench.afluente(selective).tree().values())) == 2 * 4 * 3,
        "Cobre refuses the method; here it gives a tree",
    )


def asymmetric_correlation(bench: Bench) -> Iterator[Verdict]:
    case = synthetic.white_noise(months(STUDY_YEAR, 1, 2))
    even = group(_INFLOWS[:2], 0.5)
    uneven = replace(case, correlation=correlation(even | {"matrix": [[1, 0.4], [0.6, 1]]}))
    difference = "Asymmetric correlation"
    yield known(difference, "symmetric" in bench.cobre_refusal(uneven), "Cobre refuses the case")
    cobre = bench.cobre(replace(case, correlation=correlation(even)))
    averaged = within(1e-12, "tree of the average", cobre.tree(), bench.afluente(uneven).tree())
    yield explained(difference, averaged)


def certain_bus_in_a_group(bench: Bench) -> Iterator[Verdict]:
    case = synthetic.with_load_and_ncs(synthetic.white_noise(months(STUDY_YEAR, 1, 2)))
    buses = [("load", bus) for bus in case.buses]
    cobre, ours = bench.both(replace(case, correlation=correlation(group(buses, 0.8))))
    if bench.novomodelo:
        yield within(1e-12, "tree", cobre.tree(), ours.tree())
        return
    difference = "Group member without noise"
    error = largest_error(cobre.tree(), ours.tree())
    yield known(difference, error > 0.01, f"the certain bus moves Cobre's tree by {error:.2f}")
    cobre = bench.cobre(replace(case, correlation=correlation(group(buses[1:], 0.8))))
    yield explained(difference, within(1e-12, "tree without that bus", cobre.tree(), ours.tree()))
