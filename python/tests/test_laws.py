"""Which noise law a manifest gives each class, and the rows that the Java tests read too."""

import json

import numpy as np
import pytest
from support import ROOT

from afluente._laws import laws_by_class

CALIBRATED = json.loads((ROOT / "schemas/src/test/resources/records-calibrated-v1.json").read_text("utf-8"))
LOGNORMAL = json.loads((ROOT / "schemas/src/test/resources/records-lognormal-v1.json").read_text("utf-8"))


def names(manifest):
    return {entity_class: law.name for entity_class, law in laws_by_class("run", manifest).items()}


@pytest.mark.parametrize(("stored_format", "law"), [(1, "normal"), (2, "multiplicative")])
@pytest.mark.parametrize("unnamed", [{}, {"noise_law": None}])
def test_the_format_implies_the_law_of_inflows_where_the_manifest_names_none(stored_format, law, unnamed):
    assert names({"format": stored_format} | unnamed) == {"inflow": law, "load": "normal", "ncs": "normal"}


@pytest.mark.parametrize(("stored_format", "law"), [(1, "multiplicative"), (2, "normal")])
def test_a_named_law_wins_over_the_format(stored_format, law):
    assert names({"format": stored_format, "noise_law": law})["inflow"] == law


@pytest.mark.parametrize("row", CALIBRATED["rows"])
def test_stored_calibrated_model_gives_the_shared_rows(row):
    model, stage = CALIBRATED["records"][0]["fields"], row["stage"]
    law = laws_by_class("run", {"format": 3, "noise_law": "calibrated"})["inflow"](model)
    base, psi = model["base"][stage], np.reshape(model["coefficients"], (-1, 2))[stage]

    constant, factor = law.row(stage, base, row["noise"])

    assert law.value(stage, base + psi @ row["lags"], row["noise"]) == pytest.approx(row["value"], abs=1e-7)
    assert constant == pytest.approx(row["constant"], abs=1e-7)
    assert factor * psi == pytest.approx(row["coefficients"], abs=1e-9)


@pytest.mark.parametrize("row", LOGNORMAL["rows"])
def test_stored_lognormal_model_gives_the_shared_inflows(row):
    model, stage = LOGNORMAL["records"][0]["fields"], row["stage"]
    law = laws_by_class("run", {"format": 4, "noise_law": "lognormal_3p"})["inflow"](model)
    expected = model["base"][stage] + np.reshape(model["coefficients"], (-1, 2))[stage] @ row["lags"]

    assert law.value(stage, expected, row["noise"]) == pytest.approx(row["value"], rel=1e-11, abs=0)
