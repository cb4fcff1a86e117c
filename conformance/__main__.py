"""Runs the checks against one release, which is installed beside this interpreter."""

import argparse
import os
import sys
import tempfile
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from conformance import checks
from conformance.bench import REPOSITORY, Bench, NoDataError, RefusedError
from conformance.releases import Release
from conformance.verdict import Check, Verdict

_DIFFERENCES = REPOSITORY / "docs" / "cobre.md"


def _arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="conformance/run", description=f"Compares Afluente with {', '.join(map(str, Release))}."
    )
    parser.add_argument("release", type=Release, help=argparse.SUPPRESS)
    parser.add_argument("--quick", action="store_true", help="run only the main checks")
    parser.add_argument("--only", metavar="TEXT", default="", help="run checks named with TEXT")
    parser.add_argument("--keep", metavar="DIR", type=Path, help="keep cases and results in DIR")
    parser.add_argument(
        "--shared",
        metavar="DIR",
        type=Path,
        default=os.environ.get("AFLUENTE_SHARED", REPOSITORY.parent / "shared"),
        help="the reference data (default: $AFLUENTE_SHARED, or shared beside the repository)",
    )
    return parser.parse_args()


def _verdicts(check: Check, bench: Bench) -> Iterator[Verdict]:
    try:
        for verdict in check(bench):
            yield verdict
            row = f"\n| {verdict.difference} |"
            if verdict.difference and row not in _DIFFERENCES.read_text(encoding="utf-8"):
                yield Verdict(False, f"docs/cobre.md has no row for {verdict.difference}")
    except (RefusedError, FileNotFoundError) as failure:
        yield Verdict(False, str(failure))


def _run(check: Check, bench: Bench) -> Iterator[str]:
    """Prints the verdicts of a check, and yields their kinds."""
    print(f"\n{check.__name__}")
    try:
        for verdict in _verdicts(check, bench):
            kind = "FAILED" if not verdict.passed else "known" if verdict.difference else "agrees"
            row = f" [{verdict.difference}]" if verdict.difference else ""
            print(f"  {kind:7} {verdict.text}{row}", flush=True)
            yield kind
    except NoDataError as absent:
        kind = "FAILED" if os.environ.get("CI") else "skipped"
        print(f"  {kind:7} {absent} is absent; give the reference data with --shared")
        yield kind


def main() -> int:
    arguments = _arguments()
    offered = checks.QUICK if arguments.quick else checks.ALL
    selected = [check for check in offered[arguments.release] if arguments.only in check.__name__]
    names = sorted({check.__name__ for of_release in offered.values() for check in of_release})
    if not any(arguments.only in name for name in names):
        print(f"No check is named with '{arguments.only}'. There are: {', '.join(names)}.", file=sys.stderr)
        return 2
    with tempfile.TemporaryDirectory(prefix="conformance-") as scratch:
        tally: Counter[str] = Counter()
        if arguments.keep:
            arguments.keep.mkdir(parents=True, exist_ok=True)
            scratch = tempfile.mkdtemp(prefix="run-", dir=arguments.keep)
        for check in selected:
            bench = Bench(arguments.release, Path(scratch, check.__name__), arguments.shared)
            tally.update(_run(check, bench))
    counts = ", ".join(f"{count} {kind}" for kind, count in sorted(tally.items()))
    print(f"\n{arguments.release}: {counts or 'no such check'}\n")
    return 1 if tally["FAILED"] else 0


if __name__ == "__main__":
    sys.exit(main())
