"""Follows the steps of docs/cobre.md that put the tutorial's model into a user's own Novomodelo case."""

import json
import math
import os
import re
import shutil
import subprocess
import sys
import textwrap
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from conformance import decks, synthetic
from conformance.bench import REPOSITORY, Bench, RefusedError
from conformance.calendars import months
from conformance.case_files import write_case
from conformance.outcome import AfluenteOutcome
from conformance.verdict import FIT_TOLERANCE, Verdict, same_bits, within

_SECTION = "## Giving your case a model from Afluente"
_HYDROS = (1, 2, 3, 4)


def _blocks(language: str) -> list[str]:
    page = (REPOSITORY / "docs" / "cobre.md").read_text(encoding="utf-8")
    section = page.split(_SECTION)[1].split("\n## ")[0]
    return [textwrap.dedent(block) for block in re.findall(rf"```{language}\n(.*?) *```", section, re.DOTALL)]


def tables_go_into_an_own_case(bench: Bench) -> Iterator[Verdict]:
    folder = bench.fresh("user")
    # Its own model is another one, and its loads and NCS give it more slots than the tutorial's study has.
    plain = synthetic.with_load_and_ncs(synthetic.white_noise(months(2026, 1, 12), _HYDROS))
    case = replace(plain, past_inflows={h: [200.0 + h] * 12 for h in _HYDROS}, simulated_scenarios=4)
    mine = write_case(case, bench.release, folder / "mine")
    (folder / "afluente").symlink_to(REPOSITORY / "afluente")
    shutil.copy(REPOSITORY / "examples" / "basin" / "scenarios" / "inflow_history.csv", folder / "flows.csv")

    script = "".join(_blocks("sh"))
    environment = os.environ | {"PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"}
    done = subprocess.run(["bash", "-euc", script], cwd=folder, env=environment, capture_output=True, text=True)
    if done.returncode != 0:
        raise RefusedError(f"The page's commands: {done.stderr.strip()}")
    (source,) = map(json.loads, _blocks("json"))
    decks.edit(mine / "config.json", lambda config: config["training"].update(source))

    refusal = bench.cobre_refusal(case, folder / "study")
    yield Verdict("penalties.json" in refusal, "it refuses the case that init writes, as the page says")
    cobre = bench.cobre(case, mine)
    bound = cobre.lower_bound or 0.0
    yield Verdict(0 < bound < math.inf, f"it trains on the user's case to a lower bound of {bound:,.0f}")
    model, tree = AfluenteOutcome(case, folder / "model"), AfluenteOutcome(case, folder / "tree")
    yield same_bits("the means that it used", model.stats("mean_m3s"), cobre.stats("mean_m3s"))
    yield same_bits("the coefficients", model.ar(), cobre.ar())
    yield same_bits("the tree", tree.tree(), cobre.tree())
    yield within(FIT_TOLERANCE, "simulated inflows", cobre.inflows(), bench.afluente(case, mine).inflows())
