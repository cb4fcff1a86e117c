"""The example solver as it follows a study, and the cuts that it carries from one edition to the next."""

import re
import signal
import subprocess
import sys
import threading
from contextlib import contextmanager
from dataclasses import replace
from datetime import date
from types import SimpleNamespace

import numpy as np
import pytest
import sddp
from estate import mirror
from policy import Policy, SolverError
from rewriting import EditionWriter
from solving import bounds_in, extensive_form_optimum, row_in, trained
from support import EXAMPLE_CASE, LAUNCHER, command, write_year_case

MONTHS = ("2031-05-01", "2031-06-01", "2031-07-01")
INFLOWS = [(135.0, 70.0), (80.0, 45.0)]
LAST_LINE_OF_A_PLAN = "  Stored is"


@contextmanager
def started(*command):
    """A process that is killed after two minutes, so that no read of its output can hang."""
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as process:
        watchdog = threading.Timer(120, process.kill)
        watchdog.start()
        try:
            yield process
        finally:
            watchdog.cancel()
            process.kill()


def solver_of(site, *options):
    # Without -E, PYTHONUNBUFFERED could hide a missing flush.
    return started(sys.executable, "-E", sddp.__file__, *site.flags, *options)


def read_through(process, start):
    text = ""
    for line in process.stdout:
        text += line
        if line.startswith(start):
            return text
    pytest.fail(f"{text}{process.stderr.read()}")


def assert_plan_is_optimal(text, run, optimum):
    water = np.array([row_in(text, name) for name in ("Synthetic North", "Synthetic South")])
    inflow, borrowed, turbined, spilled, stored = water.T
    thermal = sum(row_in(text, name)[0] for name in (*(f"thermal at {c} a MW" for c in (20, 60, 150)), "not served"))
    nodes = list(run.nodes(0))

    assert inflow == pytest.approx(sum(n.probability * n.values.inflows_m3s for n in nodes), abs=0.051)
    assert row_in(text, "load") == pytest.approx(sum(n.probability * n.values.loads_mw[0] for n in nodes), abs=0.051)
    assert stored == pytest.approx(40 + inflow + borrowed - turbined - spilled, abs=0.25)
    assert row_in(text, "hydros")[0] + thermal == pytest.approx(row_in(text, "load")[0], abs=0.3)
    assert extensive_form_optimum(run, stored) == pytest.approx(optimum, rel=1e-6)


@pytest.mark.parametrize(("horizon", "stage_counts", "workers"), [("fixed", [4, 3], "2"), ("moving", [12] * 3, "1")])
def test_warm_start_reaches_the_cold_optimum_in_every_edition(server, tmp_path, horizon, stage_counts, workers):
    site, count = replace(server, prefix=horizon), len(stage_counts)
    case = EXAMPLE_CASE if horizon == "fixed" else write_year_case(tmp_path / "case")
    roll = LAUNCHER, "roll", case, "--follow", "--horizon", horizon, "--complete-tree", "--partitions", "2"
    with (
        solver_of(site, "--follow", "case", "--editions", str(count), "--plan", "--workers", workers) as solver,
        started(*roll, *site.flags),
        site.connect() as kafka,
    ):
        printed = [read_through(solver, LAST_LINE_OF_A_PLAN)]
        for month, inflows in enumerate(INFLOWS[: count - 1]):
            for hydro, m3s in enumerate(inflows, start=1):
                kafka.send("case", hydro, MONTHS[month], MONTHS[month + 1], m3s)
            printed.append(read_through(solver, LAST_LINE_OF_A_PLAN))
        assert solver.wait() == 0

        editions = kafka.editions("case")[::-1]
        assert [edition.start_date for edition in editions] == [*map(date.fromisoformat, MONTHS[:count])]
        with kafka.open(study="case") as newest:
            assert newest.id == editions[-1].run
            moved = {"fixed": {1: [135, 130], 2: [70, 58]}, "moving": {1: [80, 135], 2: [45, 70]}}
            newest.require_past_inflows(moved[horizon])
        for edition, text, stage_count in zip(editions, printed, stage_counts, strict=True):
            with kafka.open(edition.run) as run:
                optimum, bounds = extensive_form_optimum(run), bounds_in(text)
                assert text.startswith(f"Edition {edition.start_date}, revision 0: run {run.id}\n")
                assert run.stage_count == stage_count
                assert max(bounds) <= optimum * (1 + 1e-9)
                assert bounds[-1] == pytest.approx(optimum, rel=1e-6)
                assert bounds[-1] == pytest.approx(trained(run).lower_bound(), rel=1e-6)
                assert_plan_is_optimal(text, run, optimum)

    # Each pass adds a cut to every stage but the last, and only the closed stage's are dropped.
    passes, stages = (60, 4) if horizon == "fixed" else (36, 12)
    assert f"from {passes * (stages - 2)} of the last policy's {passes * (stages - 1)} cuts" in printed[1]


def test_follower_keeps_only_the_cuts_that_a_forecast_leaves_valid(server, tmp_path):
    site = replace(server, prefix="forecast")
    wet_june = tmp_path / "forecast.csv"
    wet_june.write_text(f"member,hydro_id,date,value_m3s\na,1,{MONTHS[1]},150\nb,1,{MONTHS[1]},190\n")
    roll = LAUNCHER, "roll", EXAMPLE_CASE, "--follow", "--horizon", "fixed", "--complete-tree", "--partitions", "2"
    with (
        solver_of(site, "--follow", "case", "--editions", "2", "--plan") as solver,
        started(*roll, *site.flags),
        site.connect() as kafka,
    ):
        before = read_through(solver, LAST_LINE_OF_A_PLAN)
        command("send", "case", wet_june, "--forecast", *site.flags)
        after = read_through(solver, LAST_LINE_OF_A_PLAN)

        assert kafka.editions("case")[0].changes == ("forecast",)
        with kafka.open(study="case") as run:
            optimum = extensive_form_optimum(run)

    assert bounds_in(after)[-1] == pytest.approx(optimum, rel=1e-6)
    assert max(bounds_in(after)) <= optimum * (1 + 1e-9)
    # With May's cuts, which bound June's cost, the solver would have started above the optimum.
    assert bounds_in(before)[-1] > optimum * 1.01
    assert "from 120 of the last policy's 180 cuts" in after


@pytest.mark.usefixtures("_ctrl_c")
def test_deleted_runs_are_skipped_and_a_shared_run_is_solved_once(server, example_id):
    site = replace(server, prefix="skipping")
    mirror(server, site, ["runs", "models", "openings"])
    writer = EditionWriter(site)
    writer.write("river", 0, "0" * 16)
    with solver_of(site, "--follow", "river", "--editions", "3") as solver:
        read_through(solver, "Its run is deleted")
        writer.write("river", 1, example_id)  # Only a worker finds that its forward passes are gone.
        assert not bounds_in(read_through(solver, "Its run is deleted"))

        mirror(server, site, ["forward"])
        writer.write("river", 2, example_id)
        writer.write("river", 3, example_id)
        assert len(bounds_in(read_through(solver, "Its run is the one last solved"))) == 10

        solver.send_signal(signal.SIGINT)
        assert solver.communicate() == ("", "")
        assert solver.returncode == 130


class Changed:
    """A run whose load is 60 MW lower in every opening of one stage, as a forecast might make it."""

    def __init__(self, run, stage):
        self._run, self._stage = run, stage
        self._shift = np.array([0, 0, -60 / 12])

    def __getattr__(self, name):
        return getattr(self._run, name)

    def openings(self, stage):
        openings = self._run.openings(stage)
        return replace(openings, noise=openings.noise + self._shift * (stage == self._stage))

    def block(self, iteration):
        block = self._run.block(iteration)
        block.noise[:, self._stage] += self._shift
        return block

    def nodes(self, stage):
        for node in self._run.nodes(stage):
            node.values.loads_mw[:] -= 60 * (stage == self._stage)
            yield node


@pytest.fixture(scope="module")
def earlier(example):
    return trained(example)


def stages_with_cuts(run, earlier):
    policy = Policy(run)
    policy.inherit(earlier)
    return {stage for stage, *_ in policy.cuts}


def like(run, **changes):
    names = "id", "stage_count", "iterations", "iteration_limit", "has_graph", "manifest", "model", "openings"
    return SimpleNamespace(**{name: getattr(run, name) for name in names} | changes)


def test_cuts_before_a_changed_opening_are_dropped_and_would_pass_the_optimum(example, earlier):
    changed = Changed(example, 2)
    optimum, warm, planted = extensive_form_optimum(changed), Policy(changed), Policy(changed)
    warm.inherit(earlier)
    planted.add(earlier.cuts)

    assert trained(changed, warm).lower_bound() == pytest.approx(optimum, rel=1e-6)
    assert planted.lower_bound() > optimum * 1.01
    kept = [stages_with_cuts(Changed(example, stage), earlier) for stage in range(4)]
    assert kept == [{0, 1, 2}, {1, 2}, {2}, set()]


def test_cuts_are_dropped_for_other_equations_probabilities_hydros_or_an_earlier_end(example, earlier):
    north, *others = example.model()

    def with_north(**changes):
        return like(example, model=lambda: [replace(north, **changes), *others])

    def reweighted(stage):
        openings = example.openings(stage)
        return replace(openings, probabilities=np.array([0.5, 0.25, 0.25])) if stage == 1 else openings

    shorter = {"stages": example.manifest()["stages"][:3]}
    third_stage = np.array([0, 0, 1e-9, 0])

    assert stages_with_cuts(with_north(initial_lags=north.initial_lags / 2), earlier) == {0, 1, 2}
    assert stages_with_cuts(with_north(base=north.base + third_stage), earlier) == {2}
    assert stages_with_cuts(with_north(coefficients=north.coefficients + third_stage[:, None]), earlier) == {2}
    assert stages_with_cuts(like(example, openings=reweighted), earlier) == {1, 2}
    assert stages_with_cuts(with_north(entity_id=9), earlier) == set()
    assert stages_with_cuts(like(example, stage_count=3, manifest=lambda: shorter), earlier) == set()


def test_run_that_does_not_fit_the_system_is_refused_in_a_sentence(server, example, mixed_id):
    with pytest.raises(SolverError, match=r"has no load.*system/buses\.json"):
        Policy(like(example, model=lambda: example.model()[:2]))
    with solver_of(server, mixed_id) as solver:
        printed, complaint = solver.communicate()
    assert (solver.returncode, printed) == (1, "")
    assert re.fullmatch(r"Run \w+ has 2 hydros and 2 buses\. [^\n]*\n", complaint)
