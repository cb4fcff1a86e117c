"""Prints the seconds that a warm cobre-python needs to read, fit and branch the Brazilian case.

Cobre has no call that stops there, so the time includes building its linear programmes.
"""

import sys
import tempfile
import time
from pathlib import Path

import cobre

from conformance.brazil import brazil
from conformance.case_files import write_case
from conformance.releases import Release


def seconds(case: Path, out: Path) -> float:
    start = time.perf_counter()
    cobre.Study(str(case), str(out), threads=2, config_overrides={"exports.stochastic": False})
    return time.perf_counter() - start


def main(shared: Path) -> None:
    with tempfile.TemporaryDirectory() as folder:
        case, out = Path(folder, "case"), Path(folder, "out")
        write_case(brazil(shared / "data" / "brazil-155"), Release.NEW, case)
        seconds(case, out)
        print(seconds(case, out))


if __name__ == "__main__":
    main(Path(sys.argv[1]))
