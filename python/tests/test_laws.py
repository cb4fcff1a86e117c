"""Which noise law a manifest gives each class."""

import pytest

from afluente._laws import laws_by_class


def names(manifest):
    return {entity_class: law.name for entity_class, law in laws_by_class("run", manifest).items()}


@pytest.mark.parametrize(("stored_format", "law"), [(1, "normal"), (2, "multiplicative")])
@pytest.mark.parametrize("unnamed", [{}, {"noise_law": None}])
def test_the_format_implies_the_law_of_inflows_where_the_manifest_names_none(stored_format, law, unnamed):
    assert names({"format": stored_format} | unnamed) == {"inflow": law, "load": "normal", "ncs": "normal"}


@pytest.mark.parametrize(("stored_format", "law"), [(1, "multiplicative"), (2, "normal")])
def test_a_named_law_wins_over_the_format(stored_format, law):
    assert names({"format": stored_format, "noise_law": law})["inflow"] == law
