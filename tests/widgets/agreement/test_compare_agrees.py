"""Each row of the comparison shows what its method gives when it is called directly."""

from functools import cache

import pytest

import markrecap_edu as mr
from markrecap_edu.estimators.catalog import BY_NAME
from tests.widgets.wandering import wander

slow = pytest.mark.slow


@cache
def fit(study, name):
    method = BY_NAME[name]
    return method.function(
        getattr(mr.datasets, study)(), **method.options, **method.recommended_options
    )


def expected(result, tab, occasion):
    table = result.to_frame()
    table = table[table.parameter.isin(["N"] if tab == "size" else ["phi", "S"])]
    table = table[table.occasion.isna() | (table.occasion == occasion)]
    if table.estimate.isna().all():
        return "— no estimate"
    shown = result.rounded(table.parameter.iloc[0], occasion)
    return f"{shown.value} {shown.limits}".strip()


@pytest.mark.parametrize(
    ("study", "seed"),
    [
        ("smallmouth_bass", 1),
        pytest.param("jolly_1965", 2, marks=slow),
        pytest.param("cottontails", 3, marks=slow),
        pytest.param("dowdeswell", 4, marks=slow),
    ],
)
def test_every_row_agrees_with_its_method(study, seed):
    checked = 0
    for state, screen in wander(mr.widgets.compare(getattr(mr.datasets, study)()), seed, 40):
        rows = [x for x in screen.having("data-key") if "mr-method" in x.classes]
        for row in rows:
            name = row.attributes["data-key"]
            assert row.words == f"{name} {expected(fit(study, name), state.tab, state.occasion)}"
        assert state.method in [None, *(x.attributes["data-key"] for x in rows)]
        checked += bool(rows)
    assert checked >= 5
