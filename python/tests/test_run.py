"""What the package reads from Kafka, against the tables that Java writes without it."""

import socket
from dataclasses import asdict

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from support import MIXED_PAST_INFLOWS, by_coordinates

import afluente


def column(rows, name):
    return [float(row[name]) for row in rows]


def test_runs_are_listed_newest_first_and_open_by_their_first_digits(connection, example_id, mixed_id):
    assert connection.runs() == [mixed_id, example_id]
    with connection.open() as newest, connection.open(example_id[:8]) as older:
        assert (newest.id, older.id) == (mixed_id, example_id)


def test_unknown_run_is_named(connection, mixed_id):
    with pytest.raises(afluente.NoSuchRunError, match="no run xyz under the prefix afluente"):
        connection.open("xyz")


def test_manifest_gives_the_sizes_and_the_layout(mixed):
    sizes = mixed.stage_count, mixed.iterations, mixed.forward_passes, mixed.simulation_scenarios
    assert sizes == (17, 2, 3, 3)
    assert [c["slot_ids"] for c in mixed.manifest()["classes"]] == [[4, 10], [2], [7]]
    assert mixed.status() == "complete"


def test_model_lists_every_entity_with_its_slot(mixed):
    model = mixed.model()
    assert [(e.entity_class, e.entity_id, e.slot) for e in model] == [
        ("inflow", 4, 0),
        ("inflow", 10, 1),
        ("load", 1, None),
        ("load", 2, 2),
        ("ncs", 7, 3),
    ]
    _, hydro, _, bus, source = model
    assert hydro.name == "Três Quedas"
    assert_array_equal(hydro.initial_lags, MIXED_PAST_INFLOWS[10])
    # Stage position 9 has a deviation of 24, and the two before it 23 and 22.
    assert_allclose(hydro.coefficients[9], [0.4 * 24 / 23, 0.2 * 24 / 22])
    assert_allclose(hydro.sigma[9], 0.8 * 24)
    assert_allclose(asdict(hydro)["sigma"], hydro.sigma)
    assert_array_equal(bus.block_factors[1], [1.25, 0.75])
    assert (source.capacity_mw, source.coefficients.shape) == (50, (17, 0))


def test_openings_equal_the_generated_tree(mixed, mixed_tables):
    openings = [mixed.openings(stage) for stage in range(mixed.stage_count)]
    assert openings[3].noise.shape == (3, 4)
    noise = np.concatenate([o.noise.ravel() for o in openings])
    assert_array_equal(noise, column(mixed_tables["noise_openings"], "value"))
    probabilities = np.concatenate([o.probabilities for o in openings])
    assert_array_equal(probabilities, column(mixed_tables["opening_probabilities"], "probability"))


def test_forward_vectors_equal_the_generated_ones_in_any_order(mixed, mixed_tables):
    noise = by_coordinates(mixed_tables["forward_noise"], "value")
    inflows = by_coordinates(mixed_tables["inflows"], "value_m3s")
    loads, ncs = (by_coordinates(mixed_tables[name], "value_mw") for name in ("loads", "ncs"))
    assert len(noise) == (2 * 3 + 3) * 17
    for at in np.random.default_rng(1).permutation(list(noise)):
        vector, key = mixed.forward(*at), tuple(at)
        assert_array_equal(vector.noise, noise[key])
        assert_array_equal(vector.values.inflows_m3s, inflows[key])
        assert_array_equal(vector.values.loads_mw, np.reshape(loads[key], (2, 2)))
        assert_array_equal(vector.values.ncs_mw, [ncs[key]])


def test_forward_vector_names_where_it_came_from(mixed, example):
    training = mixed.forward(2, 1, 5)
    assert_array_equal(training.noise, mixed.openings(5).noise[training.opening])
    assert (training.replayed, mixed.forward(0, 2, 5).replayed) == ({}, {"inflow": 2})
    assert example.forward(1, 0, 0).values is None


def test_iteration_goes_in_order_and_keeps_to_the_wanted_stages(mixed):
    def coordinates(vectors):
        return [(v.iteration, v.scenario, v.stage) for v in vectors]

    expected = [(i, s, t) for i in (1, 2, 0) for s in range(3) for t in range(17)]
    assert coordinates(mixed.iter_forward()) == expected
    # Stage 1 shares its partition with stage 13, which must not come along.
    assert coordinates(mixed.iter_forward({16, 1})) == [c for c in expected if c[2] in (1, 16)]


def test_equation_realises_javas_inflows_through_weeks_months_and_quarters(mixed):
    path = [mixed.forward(1, 2, stage) for stage in range(mixed.stage_count)]
    assert any(stage["transition"]["switches_to_coarse"] for stage in mixed.manifest()["stages"])
    for hydro in mixed.model()[:2]:
        inflows = hydro.realise([vector.noise[hydro.slot] for vector in path])
        assert_array_equal(inflows, [vector.values.inflows_m3s[hydro.slot] for vector in path])
    with pytest.raises(ValueError, match="up to 17 stages"):
        hydro.realise(np.zeros(18))


def test_backward_samples_equal_the_topics_records(server, mixed):
    records = list(server.records("backward"))
    assert len(records) == 2 * 17
    for key, value in records:
        sample = mixed.backward_sample(key["iteration"], key["stage_position"])
        assert sample.tolist() == value["openings"]


def test_nodes_form_the_complete_tree(example):
    parents = [None]
    for stage in range(example.stage_count):
        nodes = list(example.nodes(stage))
        assert [(n.parent, n.opening) for n in nodes] == [(p, o) for p in parents for o in range(3)]
        assert_allclose([node.probability for node in nodes], 3.0 ** -(stage + 1))
        assert_array_equal([node.noise for node in nodes[-3:]], example.openings(stage).noise)
        parents = [node.id for node in nodes]


def test_changed_past_inflows_are_noticed(mixed):
    mixed.require_past_inflows(MIXED_PAST_INFLOWS)
    with pytest.raises(afluente.PastInflowsChangedError, match=mixed.id):
        mixed.require_past_inflows(MIXED_PAST_INFLOWS | {4: [60.0, 70.000001]})


@pytest.mark.parametrize(
    ("ask", "message"),
    [
        (lambda run: run.openings(17), "stage positions 0 to 16, not 17"),
        (lambda run: run.openings(-1), "stage positions 0 to 16, not -1"),
        (lambda run: run.forward(3, 0, 0), "training iterations 1 to 2, not 3"),
        (lambda run: run.forward(1, 3, 0), "forward passes 0 to 2, not 3"),
        (lambda run: run.forward(0, 3, 0), "simulation scenarios 0 to 2, not 3"),
        (lambda run: run.iter_forward([100]), "stage positions 0 to 16, not 100"),
        (lambda run: run.block(3), "training iterations 1 to 2, not 3"),
        (lambda run: run.block(1, [0, 3]), "forward passes 0 to 2, not 3"),
        (lambda run: run.block(0, [-1]), "simulation scenarios 0 to 2, not -1"),
        (lambda run: run.block(1, stages=[17]), "stage positions 0 to 16, not 17"),
        (lambda run: run.blocks(stages=[17]), "stage positions 0 to 16, not 17"),
        (lambda run: run.blocks(4, 4), "of 4, they are 0 to 3, not 4"),
        (lambda run: run.blocks(-1, 4), "of 4, they are 0 to 3, not -1"),
        (lambda run: run.nodes(0), "without --complete-tree"),
    ],
)
def test_coordinates_that_the_run_lacks_are_refused(mixed, ask, message):
    with pytest.raises(IndexError, match=message):
        ask(mixed)


@pytest.fixture
def refusing_port():
    """A loopback port that this test holds and on which nothing listens."""
    with socket.socket() as held:
        held.bind(("127.0.0.1", 0))
        yield held.getsockname()[1]


def test_unreachable_broker_is_named(server, refusing_port):
    address = f"127.0.0.1:{refusing_port}"
    with (
        afluente.connect(address, server.registry_url, timeout=0.5) as connection,
        pytest.raises(afluente.UnavailableError, match=f"Kafka at {address}.*refused"),
    ):
        connection.open()


def test_unreachable_registry_is_not_taken_for_a_missing_run(server, example_id, refusing_port):
    url = f"http://reader:hunter2@127.0.0.1:{refusing_port}"
    with (
        afluente.connect(server.bootstrap, url, registry={"max.retries": 0}) as connection,
        pytest.raises(afluente.UnavailableError, match="schema registry") as failure,
    ):
        connection.open()
    assert "hunter2" not in str(failure.value)
