"""Runs with a policy graph, and the example solver on them.

The lattice's paths and inflows, and the fan's sampled leaves, are those of Cobre 0.18.0. The rest follows from the
cases' own numbers.
"""

import csv
import json
import subprocess
import sys
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from dataclasses import replace

import numpy as np
import pytest
import sddp
from confluent_kafka import Producer
from estate import admin_of, create_topics, mirror
from numpy.testing import assert_allclose, assert_array_equal
from policy import Policy
from solving import Outcome, bounds_in, optimum_over, row_in, trained
from support import EXAMPLE_GRAPH, LAUNCHER, write_graph_case

import afluente
from afluente import _run
from afluente._decoder import Decoder
from afluente._layout import PREFIX_BYTES, encode

ENUMERATED = {"method": "enumerated"}
LOWEST, HIGHEST = -(2**31), 2**31 - 1
FAN = (
    [(0, 0, 110), (1, 1, 90), (2, 2, 60), (3, 2, 100), (4, 2, 150)],
    [(0, 1, 1), (1, 2, 0.2), (1, 3, 0.5), (1, 4, 0.3)],
)
# Ids of every length, which ascend neither by stage nor along the paths. In a chain's records -1 means no parent.
TREE = (
    [(7, 0, 110), (-1, 1, 80), (300, 1, 130), (5, 2, 60), (HIGHEST, 2, 90), (LOWEST, 2, 120), (0, 2, 150)],
    [(7, -1, 0.4), (7, 300, 0.6), (-1, 5, 0.5), (-1, HIGHEST, 0.5), (300, LOWEST, 0.25), (300, 0, 0.75)],
)
LATTICE = (
    [(10, 0, None), (20, 1, None), (21, 1, None), (30, 2, None), (31, 2, None)],
    [(10, 20, 0.3), (10, 21, 0.7), (20, 30, 0.9), (20, 31, 0.1), (21, 30, 0.4), (21, 31, 0.6)],
)


def sampled(**count):
    return {"method": "sampled", **count}


@pytest.fixture(scope="module")
def site(server):
    return replace(server, prefix="graphs")


@pytest.fixture(scope="module")
def runs(site, tmp_path_factory):
    folder = tmp_path_factory.mktemp("graphs")
    cases = [
        write_graph_case(folder / "lattice", *LATTICE, sampled(forward_passes=20), sampled(num_scenarios=10), phi=0.6),
        write_graph_case(folder / "fan", *FAN, ENUMERATED, sampled(num_scenarios=8)),
        write_graph_case(folder / "tree", *TREE, ENUMERATED, ENUMERATED, phi=0.6),
        EXAMPLE_GRAPH,
    ]
    # The server's topology inverts only under its own prefix, whose runs other tests count.
    invert = [LAUNCHER, "invert", *site.flags, "--partitions", "2"]
    with subprocess.Popen(invert, cwd=folder, stdout=subprocess.DEVNULL) as topology, ThreadPoolExecutor(2) as pool:
        try:
            ids = list(pool.map(lambda case: site.publish(case, "--values", "--partitions", "2"), cases))
        finally:
            topology.terminate()
    with site.connect() as connection, ExitStack() as stack:
        yield {case.name: stack.enter_context(connection.open(run)) for case, run in zip(cases, ids, strict=True)}


def test_fan_is_published_once_with_each_paths_probability(runs):
    fan = runs["fan"]
    block = fan.block(1)

    assert (fan.has_graph, fan.iterations, fan.iteration_limit, fan.status()) == (True, 1, 8, "complete")
    assert block.nodes.tolist() == [[0, 1, 2], [0, 1, 3], [0, 1, 4]]
    assert_allclose(block.probabilities, [0.2, 0.5, 0.3])
    assert_allclose(block.values.inflows_m3s[..., 0], [[110, 90, 60], [110, 90, 100], [110, 90, 150]])
    assert [share.probabilities.tolist() for share in fan.blocks(1, 2, [2])] == [[0.5, 0.3], [1 / 8] * 4]
    assert fan.block(0).nodes[:, 2].tolist() == [4, 3, 4, 3, 4, 3, 2, 3]
    assert (fan.block(1, []).probabilities.shape, fan.block(1, stages=[]).nodes.shape) == ((0,), (3, 0))


def test_trees_paths_give_the_stated_values_on_their_own_lags(runs):
    tree = runs["tree"]
    hydro, block = tree.model()[0], tree.block(1)
    paths = [[7, -1, 5], [7, -1, HIGHEST], [7, 300, LOWEST], [7, 300, 0]]
    inflows, weights = [[110, 80, 60], [110, 80, 90], [110, 130, 120], [110, 130, 150]], [0.2, 0.2, 0.15, 0.45]

    assert block.nodes.tolist() == paths
    assert_allclose(block.probabilities, weights)
    assert_allclose([hydro.realise(noise[:, 0]) for noise in block.noise], inflows)
    assert_allclose([tree.inverted("external", path).values[:, 0] for path in range(4)], inflows)
    assert [vector.node for vector in tree.iter_forward()] == [node for path in paths for node in path] * 2
    assert_allclose([vector.probability for vector in tree.iter_forward([0])], weights * 2)
    assert (tree.forward(0, 2, 2).node, tree.forward(0, 2, 2).probability) == (LOWEST, pytest.approx(0.15))


def test_nodes_keep_their_declared_ids_labels_and_edges(runs, monkeypatch):
    monkeypatch.setattr(_run, "_BLOCK_BYTES", 1500)  # So the last stage takes several reads.
    nodes = [node for stage in range(3) for node in runs["tree"].nodes(stage)]

    assert [(node.id, node.stage, node.parent, node.edges, node.scenario_id, node.label) for node in nodes] == [
        (7, 0, None, {}, 0, "110 m³/s"),
        (-1, 1, 7, {7: 0.4}, 0, "80 m³/s"),
        (300, 1, 7, {7: 0.6}, 1, "130 m³/s"),
        (LOWEST, 2, 300, {300: 0.25}, 2, "120 m³/s"),
        (0, 2, 300, {300: 0.75}, 3, "150 m³/s"),
        (5, 2, -1, {-1: 0.5}, 0, "60 m³/s"),
        (HIGHEST, 2, -1, {-1: 0.5}, 1, "90 m³/s"),
    ]
    assert_allclose([node.probability for node in nodes], [1, 0.4, 0.6, 0.15, 0.45, 0.2, 0.2])
    assert_allclose([node.values.inflows_m3s[0] for node in nodes], [110, 80, 130, 120, 150, 60, 90])


def test_branches_of_a_tree_are_its_children_with_one_outcome_each(runs):
    tree = runs["tree"]
    dry, wet, none = tree.branches(-1), tree.branches(np.int64(300)), tree.branches(0)

    assert (dry.nodes.tolist(), dry.openings.tolist(), dry.probabilities.tolist()) == ([5, HIGHEST], [2, 3], [0.5] * 2)
    assert (wet.nodes.tolist(), wet.probabilities.tolist()) == ([LOWEST, 0], [0.25, 0.75])
    # After 130 the model expects 100 + 0.6 * 30, with a deviation of 20 * sqrt(1 - 0.6²).
    assert_allclose(wet.noise, [[(120 - 118) / 16], [(150 - 118) / 16]])
    assert (none.nodes.shape, none.probabilities.shape, none.noise.shape) == ((0,), (0,), (0, 1))
    with pytest.raises(IndexError, match=r"has no node 1$"):
        tree.branches(1)


def test_lattice_takes_cobres_paths_and_inflows(runs):
    block = runs["lattice"].block(0, [0, 1, 5])
    inflows = [
        [77.673405158, 84.931975463, 94.791665073],
        [77.673405158, 116.058420030, 122.290551516],
        [113.339250734, 106.331482809, 116.454389183],
    ]

    assert (runs["lattice"].iterations, runs["lattice"].iteration_limit) == (8, 8)
    assert block.nodes.tolist() == [[10, 20, 30], [10, 21, 31], [10, 21, 30]]
    assert block.probabilities.tolist() == [1 / 10] * 3
    assert_allclose(block.values.inflows_m3s[..., 0], inflows, rtol=0, atol=1e-9)


def test_lattices_nodes_have_no_outcome_and_branch_into_every_opening(runs):
    lattice = runs["lattice"]
    joined, branches = next(lattice.nodes(2)), lattice.branches(21)

    assert (joined.id, joined.parent, joined.edges, joined.opening) == (30, None, {20: 0.9, 21: 0.4}, -1)
    assert (joined.label, joined.scenario_id, joined.noise.size, joined.values.inflows_m3s.size) == ("", None, 0, 0)
    assert joined.probability == pytest.approx(0.3 * 0.9 + 0.7 * 0.4)
    assert (branches.nodes.tolist(), branches.openings.tolist()) == ([30] * 3 + [31] * 3, [0, 1, 2] * 2)
    assert_allclose(branches.probabilities, [0.4 / 3] * 3 + [0.6 / 3] * 3)
    assert_array_equal(branches.noise, np.tile(lattice.openings(2).noise, (2, 1)))


def everything(connection, run_id):
    with connection.open(run_id) as run:
        nodes = [node for stage in range(3) for node in run.nodes(stage)]
        items = *nodes, *run.blocks(), *run.iter_forward()
        branches = [vars(run.branches(node.id)) for node in nodes]
        return [vars(item) | {"values": vars(item.values)} for item in items], branches, run.status()


@pytest.mark.parametrize("name", ["tree", "lattice"])
def test_graph_is_decoded_in_bulk_to_what_confluents_deserializer_gives(site, runs, name, monkeypatch):
    with site.connect() as connection:
        with monkeypatch.context() as patch:
            patch.delattr(Decoder, "_fill_generically")
            direct = everything(connection, runs[name].id)
        monkeypatch.setattr(Decoder, "_fill_directly", lambda *_: False)
        np.testing.assert_equal(everything(connection, runs[name].id), direct)


def test_declared_nodes_are_found_by_key_and_no_other_key_stands_for_one(site, runs):
    copy, tree = replace(site, prefix="graphs-copy"), runs["tree"].id
    mirror(site, copy, ["runs", "validation", "models", "correlations", "inverted", "openings", "forward"])
    records = [message for message in site.messages("nodes") if tree.encode() in message.key()]
    last = next(message for message in records if message.key().endswith(encode([tree, 2, 5])))
    producer = Producer({"bootstrap.servers": site.bootstrap})
    create_topics(admin_of(copy), {"graphs-copy.nodes": 1, "graphs-copy.parts": 1})

    def write(*pairs):
        for key, value in pairs:
            producer.produce("graphs-copy.nodes", value, key)
        assert producer.flush(60) == 0

    # Node 5 is held back. In its place come its id at other stages, and the ids beside it.
    strays = [last.key()[:PREFIX_BYTES] + encode([tree, *at]) for at in ((1, 5), (-2, 5), (3, 5), (2, 4), (2, 6))]
    write(*((key, last.value()) for key in strays), *((m.key(), m.value()) for m in records if m is not last))
    with site.connect() as original, copy.connect() as connection, connection.open(tree) as run:
        assert run.status() == "expired"
        with pytest.raises(afluente.ExpiredRunError, match=r"gone from graphs-copy\.nodes\."):
            run.branches(-1)
        write((last.key(), last.value()))
        assert run.branches(-1).nodes.tolist() == [5, HIGHEST]
        np.testing.assert_equal(everything(connection, tree), everything(original, tree))


def example_outcomes(*, equal_edges=False):
    """From the case's files, without Afluente."""

    def rows(name):
        return list(csv.DictReader((EXAMPLE_GRAPH / "scenarios" / name).read_text("utf-8").splitlines()))

    graph = json.loads((EXAMPLE_GRAPH / "stages.json").read_text("utf-8"))["policy_graph"]
    edges = {edge["target_id"]: (edge["source_id"], edge["probability"]) for edge in graph["transitions"]}
    siblings = Counter(parent for parent, _ in edges.values())
    loads = {int(row["stage_id"]): float(row["mean_mw"]) for row in rows("load_seasonal_stats.csv")}
    external, reach, outcomes = rows("external_inflow_scenarios.csv"), {None: 1.0}, []
    for node in graph["nodes"]:
        parent, probability = edges.get(node["id"], (None, 1.0))
        reach[node["id"]] = reach[parent] * (1 / siblings.get(parent, 1) if equal_edges else probability)
        own = [row for row in external if all(int(row[name]) == node[name] for name in ("stage_id", "scenario_id"))]
        inflows = [float(row["value_m3s"]) for row in own]
        outcomes.append(Outcome(node["id"], parent, reach[node["id"]], inflows, loads[node["stage_id"]]))
    return outcomes


def test_workers_repeat_the_paths_until_the_optimum_and_stop(site, runs):
    solver = [sys.executable, sddp.__file__, runs["graph"].id, *site.flags, "--workers", "2", "--plan"]
    done = subprocess.run(solver, capture_output=True, text=True, check=True, timeout=120)
    bounds, optimum = bounds_in(done.stdout), optimum_over(example_outcomes())
    stored = [row_in(done.stdout, name)[-1] for name in ("Synthetic North", "Synthetic South")]

    assert done.stderr == ""
    assert optimum != pytest.approx(optimum_over(example_outcomes(equal_edges=True)), rel=0.01)
    assert bounds[0] < optimum / 2
    assert max(bounds) <= optimum * (1 + 1e-9)
    assert bounds[-1] == pytest.approx(optimum, rel=1e-9)
    assert len(bounds) < runs["graph"].iteration_limit / 2
    assert optimum_over(example_outcomes(), stored) == pytest.approx(optimum, rel=1e-6)


def test_paths_through_a_node_share_its_cut(runs):
    cuts = Policy(runs["graph"]).improve(runs["graph"].block(1))
    assert [node for node, *_ in cuts] == [30, 20, 10, 2, 1]


def test_sampled_passes_train_each_node_of_a_lattice_to_the_optimum(runs):
    """Siblings share their openings, so the optimum is that of the openings' own tree."""
    lattice, outcomes = runs["lattice"], []

    def grow(path, lag):
        for opening, (noise,) in enumerate(lattice.openings(len(path)).noise):
            inflow = 100 + 0.6 * (lag - 100) + 16 * noise
            outcomes.append(Outcome((*path, opening), path or None, 3.0 ** -(len(path) + 1), [inflow], 170))
            if len(path) < 2:
                grow((*path, opening), inflow)

    grow((), 100)
    policy = trained(lattice)

    assert policy.lower_bound() == pytest.approx(optimum_over(outcomes), rel=1e-6)
    assert {node for node, *_ in policy.cuts} == {10, 20, 21}
