"""A run with Novomodelo's law, which gives inflows and no solver's row."""

import subprocess
import sys

import pytest
import sddp
from numpy.testing import assert_allclose
from support import EXAMPLE_CASE

import afluente

REFUSAL = "lognormal_3p noise is not affine in the lags"


@pytest.fixture(scope="module")
def lognormal(multiplicative_server):
    run_id = multiplicative_server.publish(EXAMPLE_CASE, "--values", "--set", "estimation.noise=lognormal_3p")
    with multiplicative_server.connect() as connection, connection.open(run_id) as run:
        yield run


def test_realise_gives_javas_inflows(lognormal):
    block = lognormal.block(1)

    assert lognormal.manifest()["format"] == 4
    for hydro in lognormal.model()[:2]:
        inflows = [hydro.realise(noise[:, hydro.slot]) for noise in block.noise]
        assert_allclose(inflows, block.values.inflows_m3s[:, :, hydro.slot], rtol=1e-13)


def test_an_inflow_has_no_row_and_no_sigma_but_a_load_has(lognormal):
    hydro, _, bus = lognormal.model()

    with pytest.raises(afluente.AfluenteError, match=REFUSAL):
        hydro.affine(0, 0.0)
    with pytest.raises(afluente.AfluenteError, match="Use realise"):
        _ = hydro.sigma
    assert bus.affine(0, 2.0).constant == 264


def test_the_example_solver_ends_with_the_refusal(multiplicative_server, lognormal):
    solver = [sys.executable, sddp.__file__, lognormal.id, *multiplicative_server.flags]
    done = subprocess.run(solver, capture_output=True, text=True, check=False, timeout=120)

    assert done.returncode == 1
    assert done.stderr.startswith(REFUSAL)
    assert len(done.stderr.splitlines()) == 1
