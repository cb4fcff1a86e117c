"""The example solver, against the same problem written out over the whole tree."""

import subprocess
import sys

import numpy as np
import policy
import pytest
import sddp
from solving import extensive_form_optimum, trained


def assert_solver_reaches_the_optimum(server, run, workers):
    solver = [sys.executable, sddp.__file__, run.id, *server.flags, "--workers", workers]
    done = subprocess.run(solver, capture_output=True, text=True, check=True, timeout=120)
    bounds = [float(line.split()[-1]) for line in done.stdout.splitlines()]

    optimum = extensive_form_optimum(run)

    assert done.stderr == ""
    assert len(bounds) == run.iterations
    assert bounds[0] < optimum * (1 - 1e-4)
    assert max(bounds) <= optimum * (1 + 1e-9)
    assert bounds[-1] == pytest.approx(optimum, rel=1e-6)


@pytest.mark.parametrize("workers", ["1", "2"])
def test_lower_bound_rises_to_the_optimum_of_the_extensive_form(server, example, workers):
    assert_solver_reaches_the_optimum(server, example, workers)


def test_cuts_are_valid_under_multiplicative_noise(multiplicative_server, multiplicative):
    assert_solver_reaches_the_optimum(multiplicative_server, multiplicative, "1")


def test_cuts_are_valid_under_calibrated_noise(calibrated):
    assert trained(calibrated).lower_bound() == pytest.approx(extensive_form_optimum(calibrated), rel=1e-6)


def test_cuts_that_leave_the_noise_out_of_their_slope_miss_the_optimum(multiplicative, monkeypatch):
    """The right inflow at every visited state, but as from a solver whose openings move only the right-hand side."""

    def fold_into_the_constant(stage, row, noise):
        lags = [stage._lp.getCol(lag.index)[2] for lag in row.lags]
        constant, coefficients = row.equation.affine(stage._t, noise)
        plain = row.equation.coefficients[stage._t]
        folded = constant + (coefficients - plain) @ lags
        stage._lp.changeRowBounds(row.index, folded, folded)
        for lag, coefficient in zip(row.lags, plain, strict=True):
            stage._lp.changeCoeff(row.index, lag.index, -coefficient)

    monkeypatch.setattr(policy.Stage, "_set", fold_into_the_constant)

    assert trained(multiplicative).lower_bound() > extensive_form_optimum(multiplicative) * (1 + 1e-4)


def test_cut_whose_slope_has_a_rounding_error_is_taken(example):
    flat = policy.Policy(example)
    before, state = flat.lower_bound(), np.zeros(6)
    flat.add([(0, state, 1000.0, state + 1e-12)])
    assert flat.lower_bound() == pytest.approx(before + 1000)
