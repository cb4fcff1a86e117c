"""The script that feeds the example basin."""

import csv
import subprocess
from dataclasses import replace

from support import ROOT, command

BASIN = ROOT / "examples" / "basin"


def test_the_script_sends_the_month_that_the_study_waits_for_from_thirty_years_before(server):
    site = replace(server, prefix="fed")
    command("roll", BASIN, "--set", "simulation.enabled=false", "--partitions", "1", *site.flags)

    script = [ROOT / "examples" / "feed" / "months", "--months=1", "--every", "0", "--late", "2", *site.flags]
    subprocess.run(script, check=True, timeout=300)

    with (BASIN / "scenarios" / "inflow_history.csv").open() as history:
        old = {int(row[0]): float(row[2]) for row in csv.reader(history) if row[1] == "1996-01-01"}
    sent = [(key["hydro_id"], key["start_date"], value["value_m3s"]) for key, value in site.records("measurements")]
    assert sent == [(hydro, "2026-01-01", old[hydro]) for hydro in (1, 3, 4, 2)]
