"""Sets Cobre's model beside multiplicative and calibrated noise.

brazil: draws 100 records of 91 years from each model, and has the reference data's scorer judge them.
hindcast: judges each model's forecasts of Brazil's record from 1977 on.
weekly: makes a weekly record, and prints the report's comparison.
"""

import argparse
import json
import os
import random
import subprocess
import sys
import tempfile
from datetime import date
from pathlib import Path

import numpy as np

from conformance.calendars import MONTHLY, WEEKLY, months, weeks
from conformance.case import Json, Stage

REPOSITORY = Path(__file__).resolve().parent.parent
RECORDS, YEARS, WARM_UP_YEARS = 100, 91, 20
FLOWS = "estimation.correlation=flows"
MULTIPLICATIVE = ["estimation.noise=multiplicative", FLOWS]
MODELS = {
    "default": [],
    "multiplicative": [*MULTIPLICATIVE, "estimation.order_selection=pacf_annual"],
    "calibrated": ["estimation.noise=calibrated", FLOWS],
}
# The least and the most that a model may score on the whole record.
SKEWED_LIMITS: dict[str, tuple[float, float]] = {
    "negative_%": (0, 2.2),
    "negative_where_record_has_none_%": (0, 0.001),
    "skew_error": (0, 0.70),
    "std_error_%": (0, 5.5),
    "spatial_monthly_error": (0, 0.035),
    "spatial_annual_error": (0, 0.09),
    "run_too_mild_plants": (0, 28),
    "deficit_too_mild_plants": (0, 50),
    "total_annual_std_ratio": (0.87, float("inf")),
}
LIMITS = {
    "multiplicative": SKEWED_LIMITS,
    "calibrated": SKEWED_LIMITS | {"negative_%": (0, 2.3), "std_error_%": (0, 4)},
}

Scores = dict[str, dict[str, float]]


def write_case(folder: Path, seasons: Json, stages: list[Stage], rows: list[str], seed: int) -> None:
    """`rows` are the record's, as hydro_id,date,value_m3s. The only phase is a simulation with fresh noise."""
    source = {"seed": seed, "inflow": {"scheme": "out_of_sample"}}
    hydros = sorted({int(row.split(",")[0]) for row in rows})
    files = {
        "config.json": {
            "training": {"enabled": False},
            "simulation": {"enabled": True, "num_scenarios": RECORDS, "scenario_source": source},
        },
        "stages.json": {
            "season_definitions": seasons,
            "stages": [
                {"id": s.id, "start_date": s.start, "end_date": s.end, "season_id": s.season, "num_scenarios": 5}
                for s in stages
            ],
        },
        "system/hydros.json": {"hydros": [{"id": hydro} for hydro in hydros]},
    }
    for name in ("system", "scenarios"):
        (folder / name).mkdir()
    for name, content in files.items():
        (folder / name).write_text(json.dumps(content, default=str), encoding="utf-8")
    history = "\n".join(["hydro_id,date,value_m3s", *rows, ""])
    (folder / "scenarios" / "inflow_history.csv").write_text(history, encoding="utf-8")


def output_of(*command: str | Path) -> str:
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    if done.returncode:
        sys.exit(f"{command[0]} failed:\n{done.stderr}")
    return done.stdout


def reference(arguments: argparse.Namespace, name: str) -> Path:
    path: Path = arguments.shared / name
    if not path.is_file():
        sys.exit(f"{path} is needed; give the reference data with --shared")
    return path


def write_brazil(arguments: argparse.Namespace, case: Path, years: int) -> Path:
    """Cuts the gaps into the case's history, and returns the whole record."""
    record = reference(arguments, "data/brazil-raw/incremental.csv")
    rows = [row.split(",") for row in record.read_text(encoding="utf-8").splitlines()[1:]]
    of_months, of_years = random.Random(arguments.seed), random.Random(arguments.seed)
    plant_years = sorted({(hydro, day[:4]) for hydro, day, _ in rows})
    lost = {each for each in plant_years if of_years.random() < arguments.lost_years}
    lost |= {each for each in plant_years if arguments.every and int(each[1]) % arguments.every == 0}
    cut = [
        f"{hydro},{day},{'NA' if of_months.random() < arguments.gaps or (hydro, day[:4]) in lost else value}"
        for hydro, day, value in rows
    ]
    write_case(case, MONTHLY, months(2022, 1, 12 * years), cut, arguments.seed)
    return record


def settings_of(model: str, arguments: argparse.Namespace) -> list[str]:
    return [f"--set={each}" for each in (*MODELS[model], *arguments.set)]


def print_scores(scores: Scores) -> None:
    print(f"{'':34}" + "".join(f"{model:>16}" for model in scores))
    for key in next(iter(scores.values())):
        print(f"{key:34}" + "".join(f"{each[key]!s:>16}" for each in scores.values()))


def brazil(arguments: argparse.Namespace, case: Path) -> bool:
    """Whether every limit is met. Gaps are cut only from what the model is fitted to: the scorer sees all."""
    scorer = reference(arguments, "tools/score.py")
    record = write_brazil(arguments, case, WARM_UP_YEARS + YEARS)
    scores: Scores = {}
    for model in arguments.models:
        with tempfile.TemporaryDirectory() as out:
            flags = ["--values", "--format=csv", "--only=inflows", *settings_of(model, arguments)]
            output_of(arguments.afluente, "generate", case, "--out", out, *flags)
            inflows = next(Path(out).rglob("inflows.csv"))
            scores[model] = json.loads(
                output_of(sys.executable, scorer, record, inflows, f"--skip={12 * WARM_UP_YEARS}")
            )
    print_scores(scores)

    limits = {} if arguments.gaps or arguments.lost_years or arguments.every else LIMITS
    misses = [
        f"{model}: {key} is outside {least} to {most}"
        for model in scores
        for key, (least, most) in limits.get(model, {}).items()
        if not least <= scores[model][key] <= most
    ]
    print(*misses, sep="\n")
    return not misses


def hindcast(arguments: argparse.Namespace, case: Path) -> bool:
    """Gaps are also in the years that are judged, and so in the lags from which a forecast starts."""
    write_brazil(arguments, case, years=1)
    scores: Scores = {}
    for model in arguments.models:
        result = output_of(
            arguments.afluente, "hindcast", case, "--from=1977", "--json", *settings_of(model, arguments)
        )
        scores[model] = {
            f"{key}_%_at_lead_{lead['lead']}": round(100 * lead[key], 1)
            for key in ("skill", "coverage_90", "coverage_50", "bias")
            for lead in json.loads(result)["leads"]
        }
    print_scores(scores)
    return True


def weekly(arguments: argparse.Namespace, case: Path) -> bool:
    """Six rivers over 60 years. The logarithm of each is a sine, a quick process of its own and a slow shared one."""
    normal = np.random.default_rng(arguments.seed).standard_normal
    rivers = 6
    quick, slow = normal(rivers), normal()
    rows = []
    for week in weeks(date(1962, 1, 1), 60 * 52 + 11, cycle=WEEKLY):
        quick = 0.7 * quick + np.sqrt(1 - 0.7**2) * normal(rivers)
        slow = 0.98 * slow + np.sqrt(1 - 0.98**2) * normal()
        flows = 100 * np.exp(0.6 * np.sin(2 * np.pi * week.start.isocalendar().week / 52) + 0.5 * quick + 0.3 * slow)
        rows += [f"{river},{week.start},{flow:.3f}" for river, flow in enumerate(flows)]
    write_case(case, WEEKLY, weeks(date(2022, 1, 3), 104, cycle=WEEKLY), rows, arguments.seed)
    against = [f"--against={each}" for each in MULTIPLICATIVE]
    print(output_of(arguments.afluente, "report", case, "--out", case / "report.html", *against), end="")
    return True


def main() -> None:
    parser = argparse.ArgumentParser(
        prog="benchmarks/realism", description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    measures = {"brazil": brazil, "hindcast": hindcast, "weekly": weekly}
    parser.add_argument("measure", choices=measures)
    parser.add_argument("--models", nargs="+", choices=MODELS, default=list(MODELS), help="for Brazil (default: all)")
    parser.add_argument("--set", action="append", default=[], metavar="KEY=VALUE", help="for each of those models")
    parser.add_argument("--seed", type=int, default=1, help="of the noise, the gaps and the weekly record (default: 1)")
    parser.add_argument("--gaps", type=float, default=0, metavar="SHARE", help="of Brazil's values to leave out")
    parser.add_argument("--lost-years", type=float, default=0, metavar="SHARE", help="of each plant's years, likewise")
    parser.add_argument("--every", type=int, default=0, metavar="N", help="leave out every Nth year of every plant")
    parser.add_argument("--afluente", default=REPOSITORY / "afluente", help="the command to measure")
    parser.add_argument(
        "--shared",
        type=Path,
        default=os.environ.get("AFLUENTE_SHARED", REPOSITORY.parent / "shared"),
        help="the reference data (default: $AFLUENTE_SHARED, or shared beside the repository)",
    )
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as case:
        sys.exit(0 if measures[arguments.measure](arguments, Path(case)) else 1)


if __name__ == "__main__":
    main()
