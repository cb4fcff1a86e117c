"""Policy graphs: the nodes that passes visit, their probabilities and their values."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from conformance import synthetic
from conformance.bench import Bench
from conformance.calendars import MONTHLY, months
from conformance.case import Ar, Case, Edge, Node, Stats
from conformance.outcome import AfluenteOutcome, CobreOutcome, Values, where
from conformance.synthetic import STUDY_YEAR
from conformance.verdict import FIT_TOLERANCE, Verdict, explained, known, within

_EXTERNAL = {"scheme": "external"}
_STAGES = months(STUDY_YEAR, 1, 3, first_id=4)
_HYDRO = 3
_PHI = 0.6


def _enumerated(inflows: Sequence[Sequence[float]], nodes: Sequence[Node], edges: Sequence[Edge]) -> Case:
    """One hydro of mean 100 and deviation 20, with its external inflows by stage and scenario."""
    return Case(
        [replace(stage, openings=None) for stage in _STAGES],
        MONTHLY,
        [_HYDRO],
        inflow_stats={(_HYDRO, stage.id): Stats(100.0, 20.0) for stage in _STAGES},
        load_stats={(0, stage.id): Stats(50.0, 0.0) for stage in _STAGES},
        external={
            "inflow": {
                (stage.id, scenario, _HYDRO): m3s
                for stage, values in zip(_STAGES, inflows, strict=True)
                for scenario, m3s in enumerate(values)
            }
        },
        nodes=nodes,
        edges=edges,
        training_source={"seed": 1, "inflow": _EXTERNAL},
        training_selection="enumerated",
        simulation_selection="enumerated",
        simulated_scenarios=1,
    )


def _fan() -> Case:
    return _enumerated(
        [[110], [90], [60, 100, 150]],
        [Node(0, 4, 0), Node(1, 5, 0), Node(2, 6, 0), Node(3, 6, 1), Node(4, 6, 2)],
        [Edge(0, 1, 1), Edge(1, 2, 0.2), Edge(1, 3, 0.5), Edge(1, 4, 0.3)],
    )


def _tree() -> Case:
    # Neither the files' order nor the scenarios' is that of the ids, which alone must order the passes.
    return _enumerated(
        [[110], [80, 130], [60, 90, 120, 150]],
        [Node(50, 4, 0), Node(9, 5, 0), Node(7, 5, 1), Node(31, 6, 0), Node(30, 6, 1), Node(2, 6, 2), Node(40, 6, 3)],
        [Edge(50, 9, 0.4), Edge(50, 7, 0.6), Edge(9, 31, 0.3), Edge(9, 30, 0.7), Edge(7, 40, 0.75), Edge(7, 2, 0.25)],
    )


def _with_a_lag(case: Case) -> Case:
    return replace(case, ar={(_HYDRO, s.id): Ar([_PHI], 0.8) for s in _STAGES}, past_inflows={_HYDRO: [100.0]})


def _given(case: Case, visited: Values) -> Values:
    """The inflows that the case states for the visited nodes."""
    scenarios = {node.id: node.scenario or 0 for node in case.nodes}
    return {
        (*key, _HYDRO): case.external["inflow"][key[1], scenarios[int(node)], _HYDRO] for key, node in visited.items()
    }


def same_passes(cobre: CobreOutcome, ours: AfluenteOutcome) -> Iterator[Verdict]:
    yield within(0, "nodes visited", cobre.nodes(), ours.nodes())
    if ours.case.simulation_selection == "enumerated":
        yield within(1e-12, "probabilities of the passes", cobre.probabilities(), ours.probabilities())
        last = ours.case.stages[-1].id
        leaves: Values = {
            (int(cobre.nodes()[scenario, last]),): weight for (scenario,), weight in cobre.probabilities().items()
        }
        yield within(1e-12, "leaves of tree_nodes", leaves, ours.reach(last))
    yield within(FIT_TOLERANCE, "inflows", cobre.inflows(), ours.inflows())


def enumerated_tree(bench: Bench) -> Iterator[Verdict]:
    yield from same_passes(*bench.both(_tree()))


def enumerated_fan_of_three_classes(bench: Bench) -> Iterator[Verdict]:
    fan = _fan()
    outcomes = [key[:2] for key in fan.external["inflow"]]
    external = {
        "load": {(stage, k, 0): 40.0 + stage + 7 * k for stage, k in outcomes},
        "ncs": {(stage, k, 31): 0.1 * stage - 0.15 * k for stage, k in outcomes},
    }
    case = replace(
        fan,
        ncs=[31],
        ncs_stats={(31, stage.id): Stats(0.5, 0.1) for stage in _STAGES},
        external={**fan.external, **external},
        training_source={"seed": 1} | dict.fromkeys(("inflow", "load", "ncs"), _EXTERNAL),
    )
    cobre, ours = bench.both(case)
    yield from same_passes(cobre, ours)
    yield within(FIT_TOLERANCE, "loads", cobre.loads(), ours.loads())
    yield within(FIT_TOLERANCE, "NCS", cobre.ncs(), ours.ncs())


def sampled_simulation_of_a_tree(bench: Bench) -> Iterator[Verdict]:
    yield from same_passes(*bench.both(replace(_tree(), simulation_selection="sampled", simulated_scenarios=40)))


def sampled_lattice(bench: Bench) -> Iterator[Verdict]:
    # Stage ids are not positions, and it is the position that seeds each choice of a child.
    case = replace(
        synthetic.given_model(_STAGES),
        nodes=[Node(10, 4), Node(21, 5), Node(20, 5), Node(30, 6), Node(31, 6)],
        edges=[
            *(Edge(10, 21, 0.7), Edge(10, 20, 0.3)),
            *(Edge(20, 30, 0.9), Edge(20, 31, 0.1), Edge(21, 30, 0.4), Edge(21, 31, 0.6)),
        ],
        simulated_scenarios=40,
    )
    yield from same_passes(*bench.both(case))


def fan_with_a_lag(bench: Bench) -> Iterator[Verdict]:
    case = _with_a_lag(_fan())
    if bench.novomodelo:
        yield from same_passes(*bench.both(case))
        return
    ours = bench.afluente(case)
    difference = "A trunk with lags"
    yield known(difference, "autoregressive" in bench.cobre_refusal(case), "Cobre refuses the case")
    yield explained(difference, within(0, "our inflows and the file's", _given(case, ours.nodes()), ours.inflows()))


def tree_with_a_lag(bench: Bench) -> Iterator[Verdict]:
    case = _with_a_lag(_tree())
    cobre, ours = bench.both(case)
    given, inflows = _given(case, cobre.nodes()), case.external["inflow"]
    difference = "External values on a graph"
    yield explained(difference, within(0, "our inflows and the file's", given, ours.inflows()))

    # Novomodelo finds leaf k's noise on scenario k mod 2 of the stage before, and applies it after the true parent.
    scenarios = {node.id: node.scenario or 0 for node in case.nodes}
    moved = dict(given)
    for (scenario, stage), node in where(cobre.nodes(), lambda _, stage: stage == 6).items():
        borrowed = inflows[stage - 1, scenarios[int(node)] % 2, _HYDRO]
        moved[scenario, stage, _HYDRO] += _PHI * (given[scenario, stage - 1, _HYDRO] - borrowed)
    count = sum(moved[key] != m3s for key, m3s in given.items())
    yield known(difference, count == 2, f"{count} of the 4 leaves have another past than their scenario's")
    yield explained(difference, within(FIT_TOLERANCE, "its inflows and those so moved", cobre.inflows(), moved))


def replay_of_a_fan(bench: Bench) -> Iterator[Verdict]:
    cobre, ours = bench.both(replace(_fan(), simulation_selection="replay"))
    difference = "Replay on a graph"
    leaves = set(where(cobre.nodes(), lambda _, stage: stage == 6).values())
    yield known(difference, len(leaves) < 3, f"its 3 passes reach {len(leaves)} of the 3 leaves")
    walks = bench.afluente(replace(_fan(), simulation_selection="sampled", simulated_scenarios=3))
    yield explained(difference, within(0, "its passes and our sampled ones", cobre.inflows(), walks.inflows()))
    yield explained(
        difference, within(0, "our passes and its enumerated ones", bench.cobre(_fan()).inflows(), ours.inflows())
    )


def negative_probability(bench: Bench) -> Iterator[Verdict]:
    case = replace(_fan(), edges=[Edge(0, 1, 1), Edge(1, 2, -0.2), Edge(1, 3, 0.9), Edge(1, 4, 0.3)])
    refusal = bench.cobre_refusal(replace(case, simulated_scenarios=0))
    yield known(
        "Negative probability",
        not refusal and "probability" in bench.afluente_refusal(case),
        f"only Afluente refuses an edge of -0.2 {refusal}".strip(),
    )
