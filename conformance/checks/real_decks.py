"""A NEWAVE deck and a DECOMP deck. Unless a check says otherwise, Afluente reads them untouched."""

import shutil
from collections.abc import Iterator
from dataclasses import replace
from statistics import pstdev

from conformance import decks
from conformance.bench import Bench
from conformance.case import Case, Json
from conformance.case_files import write_table
from conformance.checks.brazil_record import small_streams
from conformance.checks.graphs import same_passes
from conformance.outcome import Values, where
from conformance.verdict import FIT_TOLERANCE, Verdict, explained, known, largest_error, within

_OPENINGS = "lognormal_3p_openings"


def _small_streams(case: Case) -> set[int]:
    years = case.estimation["history_years"]
    return small_streams(
        replace(case, history=[f for f in case.history if years["from"] <= f.start.year <= years["to"]])
    )


def newave_deck(bench: Bench) -> Iterator[Verdict]:
    deck = bench.data("converted/newave-deck")
    case = decks.outline(deck)
    ours = bench.afluente(case, deck)

    # The deck draws out of sample, where the programs' draws differ. So Novomodelo is given the noise of
    # our first simulated scenario, as a tree of one opening, and must arrive at our inflows.
    directory = decks.copy(deck, bench.fresh("case"))
    noise = [(stage, 0, slot, z) for (scenario, stage, slot), z in ours.noise_by_slot().items() if scenario == 0]
    columns = ("stage_id", "opening_index", "entity_index", "value")
    write_table(directory / "scenarios" / "noise_openings.parquet", columns, noise)

    def follow_the_tree(config: Json) -> None:
        config["training"]["selection"]["forward_passes"] = config["simulation"]["selection"]["num_scenarios"] = 1
        config["training"]["scenario_source"] = {"openings": {"source": "file"}}
        del config["simulation"]["scenario_source"]

    decks.edit(directory / "config.json", follow_the_tree)
    decks.edit(directory / "stages.json", lambda stages: [s.update(num_openings=1) for s in stages["stages"]])
    decks.train_once(directory)
    cobre = bench.cobre(replace(case, simulated_scenarios=1), directory)

    small = _small_streams(case)
    theirs, own = cobre.inflows(), where(ours.inflows(), lambda scenario, *_: scenario == 0)
    unequal = {key[2] for key, m3s in theirs.items() if abs(own[key] - m3s) > FIT_TOLERANCE * max(1, abs(m3s))}
    yield known("Small streams", unequal == small, f"inflows differ at plants {sorted(unequal)}")

    def kept(values: Values, last_stage: int) -> Values:
        return where(values, lambda _, stage, hydro: stage <= last_stage and hydro not in small)

    plants = f"{len(case.hydros) - len(small)} of {len(case.hydros)} plants"
    for what, last in (("first-stage inflows", case.stages[0].id), ("inflows of every stage", case.stages[-1].id)):
        yield within(FIT_TOLERANCE, f"{what}, {plants}", kept(theirs, last), kept(own, last))
    for what, values in (("loads", (cobre.loads(), ours.loads())), ("NCS", (cobre.ncs(), ours.ncs()))):
        yield within(FIT_TOLERANCE, what, *(where(v, lambda scenario, *_: scenario == 0) for v in values))
    pairs = (where(o.correlation(), lambda _, a, b: not {a, b} & small) for o in (cobre, ours))
    yield within(FIT_TOLERANCE, f"correlation, {plants}", *pairs)


def newave_tree(bench: Bench) -> Iterator[Verdict]:
    """Through the correlation, the small streams move every plant's openings. With them settled, the trees agree."""
    deck = bench.data("converted/newave-deck")
    case = decks.outline(deck)
    cobre = bench.cobre(case, deck)
    directory = decks.copy(deck, bench.fresh("case"))
    shutil.copy(cobre.tables / "correlation.json", directory / "scenarios")
    own, drawn = (
        bench.afluente(case, directory, flags=f"--only {_OPENINGS} --set sampling.matched={matched}").tree(_OPENINGS)
        for matched in ("true", "false")
    )
    # Matching divides a hydro's three openings, and their rounding, by their deviation, which can be near 0.
    spread = {
        (stage, slot): min(1.0, pstdev(drawn[stage, opening, slot] for opening in range(3))) for stage, _, slot in drawn
    }
    theirs = cobre.tree()
    scaled = ({key: z * spread[key[0], key[2]] for key, z in tree.items()} for tree in (theirs, own))
    what = f"tree from its correlation, {largest_error(theirs, own):.1e} apart, at the scale of the draws"
    yield explained("Eigensolver", within(1e-6, what, *scaled))


def decomp_deck(bench: Bench) -> Iterator[Verdict]:
    deck = bench.data("converted/decomp-deck")
    case = replace(decks.outline(deck), simulated_scenarios=1)
    # Neither release can prepare this deck's own plants, on which no scenario depends.
    directory = decks.with_plain_plants(deck, bench.release, bench.fresh("case"))
    decks.train_once(directory)
    cobre, ours = bench.cobre(case, directory), bench.afluente(case, deck)
    yield from same_passes(cobre, ours)
    yield within(FIT_TOLERANCE, "loads", cobre.loads(), ours.loads())
    yield within(FIT_TOLERANCE, "NCS", cobre.ncs(), ours.ncs())
