"""What Cobre can do with the options that it lacks: the correlation of flows, and multiplicative noise."""

import math
import shutil
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from conformance import synthetic
from conformance.bench import Bench
from conformance.calendars import months
from conformance.outcome import Values
from conformance.synthetic import HYDROS, STUDY_YEAR
from conformance.verdict import FIT_TOLERANCE, SIMULATION_TOLERANCE, Verdict, known, largest_error, same_inflows, within

_YEAR = months(STUDY_YEAR, 1, 12)


def cobre_trains_on_a_correlation_of_flows(bench: Bench) -> Iterator[Verdict]:
    case = replace(synthetic.fitted_model(_YEAR), iterations=3)
    with_key = replace(case, estimation={"correlation": "flows"})
    ours = bench.afluente(with_key)
    flows = np.array([[flow.m3s for flow in case.history if flow.hydro == hydro] for hydro in HYDROS])
    by_month = flows.reshape(len(HYDROS), -1, 12)
    expected: Values = {
        (month, HYDROS[i], HYDROS[j]): float(rho)
        for month in range(12)
        for (i, j), rho in np.ndenumerate((np.corrcoef(by_month[..., month]) + np.corrcoef(by_month.mean(2))) / 2)
    }
    yield within(FIT_TOLERANCE, "our correlation and NumPy's", expected, ours.correlation())
    yield known("Correlation of flows", "correlation" in bench.cobre_refusal(with_key), "Cobre refuses the key")

    directory = bench.write(case)
    shutil.copy(ours.tables / "correlation.json", directory / "scenarios")
    cobre = bench.cobre(case, directory)
    bound = cobre.lower_bound or 0.0
    yield Verdict(0 < bound < math.inf, f"Cobre trains on the exported matrices to a lower bound of {bound:,.0f}")
    yield within(1e-12, "the tree that it draws from them", cobre.tree(), ours.tree())
    yield same_inflows(cobre, ours)
    apart = largest_error(bench.cobre(case).tree(), ours.tree())
    yield Verdict(apart > 1e-3, f"without them its tree is {apart:.2f} away")


def cobre_simulates_on_multiplicative_inflows(bench: Bench) -> Iterator[Verdict]:
    case = synthetic.fitted_model(_YEAR)
    with_key = replace(case, estimation={"noise": "multiplicative", "order_selection": "pacf_annual"})
    ours = bench.afluente(with_key)
    cobres_files = ("noise_openings", "inflow_ar_coefficients", "inflow_annual_component")
    yield known(
        "Multiplicative noise",
        "noise" in bench.cobre_refusal(with_key) and not any(p.stem in cobres_files for p in ours.tables.iterdir()),
        "Cobre refuses the key, and the export has no tree or coefficients for it to read",
    )

    external = replace(case, simulation_source={"seed": 1, "inflow": {"scheme": "external"}})
    directory = bench.write(external)
    shutil.copy(ours.tables / "external_inflow_scenarios.parquet", directory / "scenarios")
    theirs, own = (_by_scenario(outcome.inflows()) for outcome in (bench.cobre(external, directory), ours))
    # Cobre picks a scenario by a hash, so each of its passes is compared with the nearest of ours.
    error = max(min(largest_error(path, candidate) for candidate in own) for path in theirs)
    distinct = len({round(path[0, HYDROS[0]], 3) for path in theirs})
    yield Verdict(
        error <= SIMULATION_TOLERANCE and distinct > 1,
        f"Cobre's {len(theirs)} passes follow {distinct} of our scenarios, largest error {error:.1e}",
    )


def _by_scenario(inflows: Values) -> list[Values]:
    scenarios = sorted({key[0] for key in inflows})
    return [{key[1:]: m3s for key, m3s in inflows.items() if key[0] == scenario} for scenario in scenarios]
