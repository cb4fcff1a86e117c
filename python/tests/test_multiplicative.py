"""Equations under every noise law, held to the inflows that Java publishes."""

import pickle
import shutil

import numpy as np
import pytest
from numpy.testing import assert_allclose
from support import generate

import afluente


def by_rows(hydro, noise_by_stage):
    lags, inflows = hydro.initial_lags, []
    for stage, noise in enumerate(noise_by_stage):
        constant, coefficients = hydro.affine(stage, noise)
        inflows.append(constant + coefficients @ lags)
        lags = np.array([inflows[-1], *lags[:-1]])
    return inflows


@pytest.mark.parametrize("name", ["example", "multiplicative", "calibrated"])
def test_rows_and_realise_give_javas_inflows_on_every_path(request, name):
    run = request.getfixturevalue(name)
    nodes = {node.id: node for stage in range(run.stage_count) for node in run.nodes(stage)}
    for leaf in run.nodes(run.stage_count - 1):
        path = [leaf]
        while path[0].parent is not None:
            path.insert(0, nodes[path[0].parent])
        for hydro in run.model()[:2]:
            noise = [node.noise[hydro.slot] for node in path]
            java = [node.values.inflows_m3s[hydro.slot] for node in path]
            assert hydro.is_multiplicative == (name != "example")
            assert_allclose(by_rows(hydro, noise), java, rtol=1e-13)
            assert_allclose(hydro.realise(noise), java, rtol=1e-13)


def test_the_tail_and_lags_below_the_floor_give_javas_inflows(multiplicative, multiplicative_case, tmp_path):
    case = shutil.copytree(multiplicative_case, tmp_path / "case")
    given = {1: [0.0, -900.0, 35.0, 60.0], 2: [1e-3, 4000.0, -1.0, 0.0]}
    rows = [f"{stage},0,{hydro},{m3s}" for hydro, series in given.items() for stage, m3s in enumerate(series)]
    table = "\n".join(["stage_id,scenario_id,hydro_id,value_m3s", *rows])
    (case / "scenarios" / "external_inflow_scenarios.csv").write_text(table, "utf-8")
    external = ("--set", "simulation.scenario_source.inflow.scheme=external")
    inverted = generate(case, tmp_path / "out", *external)["inverted_noise"]

    for hydro in multiplicative.model()[:2]:
        noise = [float(row["noise"]) for row in inverted if int(row["entity_id"]) == hydro.entity_id]
        assert min(noise) < -4
        assert_allclose(hydro.realise(noise), given[hydro.entity_id], atol=1e-9)


def test_sigma_is_an_error_that_names_affine(multiplicative):
    hydro, _, bus = pickle.loads(pickle.dumps(multiplicative.model()))

    with pytest.raises(afluente.AfluenteError, match=r"affine\(stage, noise\)"):
        _ = hydro.sigma
    assert "Synthetic North" in repr(hydro)
    assert bus.sigma[0] == 12
    assert bus.affine(0, 2.0).constant == 264
    assert multiplicative.manifest()["format"] == 2


def test_affine_wants_a_stage_of_the_run_and_one_number(multiplicative):
    hydro = multiplicative.model()[0]
    with pytest.raises(IndexError, match="0 to 3, not -1"):
        hydro.affine(-1, 0.0)
    with pytest.raises(ValueError, match="slot"):
        hydro.affine(0, multiplicative.openings(0).noise[0])


def test_a_run_with_a_thin_factor_keeps_its_law(multiplicative_server, multiplicative_case):
    run_id = multiplicative_server.publish(multiplicative_case, "--values", "--set", "estimation.factor=thin")
    with multiplicative_server.connect() as connection, connection.open(run_id) as run:
        block, hydro = run.block(1), run.model()[0]

        assert (run.manifest()["format"], run.manifest()["correlation_factor"]) == (6, "thin")
        assert_allclose(hydro.realise(block.noise[0, :, 0]), block.values.inflows_m3s[0, :, 0], rtol=1e-13)
