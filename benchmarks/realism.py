"""Sets Cobre's model beside multiplicative noise with the correlation of flows.

brazil: draws 100 records of 91 years from each model, and has the reference data's scorer judge them.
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
BOTH_OPTIONS = ["estimation.noise=multiplicative", "estimation.correlation=flows"]
MODELS = {"default": [], "both options": [*BOTH_OPTIONS, "estimation.order_selection=pacf_annual"]}
# The least and the most that the second model may score on the whole record.
LIMITS = {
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


def brazil(arguments: argparse.Namespace, case: Path) -> bool:
    """Whether every limit is met. Gaps are cut only from what the model is fitted to: the scorer sees all."""
    record = arguments.shared / "data" / "brazil-raw" / "incremental.csv"
    scorer = arguments.shared / "tools" / "score.py"
    if not (record.is_file() and scorer.is_file()):
        sys.exit(f"{record} and {scorer} are needed; give the reference data with --shared")
    chance = random.Random(arguments.seed)
    rows = [
        row.rpartition(",")[0] + ",NA" if chance.random() < arguments.gaps else row
        for row in record.read_text(encoding="utf-8").splitlines()[1:]
    ]
    write_case(case, MONTHLY, months(2022, 1, 12 * (WARM_UP_YEARS + YEARS)), rows, arguments.seed)

    scores = {}
    for name, settings in MODELS.items():
        with tempfile.TemporaryDirectory() as out:
            flags = ["--values", "--format=csv", "--only=inflows", *(f"--set={each}" for each in settings)]
            output_of(arguments.afluente, "generate", case, "--out", out, *flags)
            inflows = next(Path(out).rglob("inflows.csv"))
            scores[name] = json.loads(
                output_of(sys.executable, scorer, record, inflows, f"--skip={12 * WARM_UP_YEARS}")
            )

    limits = {} if arguments.gaps else LIMITS
    met = {key: least <= scores["both options"][key] <= most for key, (least, most) in limits.items()}
    print(f"{'':34}" + "".join(f"{name:>14}" for name in MODELS))
    for key in scores["default"]:
        outcome = f"  {'within' if met[key] else 'OUTSIDE'} {limits[key]}" if key in met else ""
        print(f"{key:34}" + "".join(f"{scores[name][key]!s:>14}" for name in MODELS) + outcome)
    return all(met.values())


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
    against = [f"--against={each}" for each in BOTH_OPTIONS]
    print(output_of(arguments.afluente, "report", case, "--out", case / "report.html", *against), end="")
    return True


def main() -> None:
    parser = argparse.ArgumentParser(
        prog="benchmarks/realism", description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("record", choices=["brazil", "weekly"])
    parser.add_argument("--seed", type=int, default=1, help="of the noise, the gaps and the weekly record (default: 1)")
    parser.add_argument("--gaps", type=float, default=0, metavar="SHARE", help="of Brazil's values to leave out")
    parser.add_argument("--afluente", default=REPOSITORY / "afluente", help="the command to measure")
    parser.add_argument(
        "--shared",
        type=Path,
        default=os.environ.get("AFLUENTE_SHARED", REPOSITORY.parent / "shared"),
        help="the reference data (default: $AFLUENTE_SHARED, or shared beside the repository)",
    )
    arguments = parser.parse_args()
    measure = brazil if arguments.record == "brazil" else weekly
    with tempfile.TemporaryDirectory() as case:
        sys.exit(0 if measure(arguments, Path(case)) else 1)


if __name__ == "__main__":
    main()
