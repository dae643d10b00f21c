"""Whatever cannot allow for the dots in a history says so."""

import inspect
from functools import cache

import numpy as np
import pytest

import markrecap_edu as mr
from markrecap_edu import checks
from markrecap_edu.data.dots import DOTS_AS_MISSES
from markrecap_edu.estimators.catalog import METHODS

pytestmark = pytest.mark.slow

ALLOW_DOTS = (mr.cjs, mr.multistate, mr.huggins)
NEED_OTHER_DATA = ("dead", "live and dead", "sightings", "ratios")
WORDS = "dots were counted as misses"


@cache
def dotted(sessions=None, occasions=6):
    """Give two groups, of which the second could not be caught on the second occasion."""
    scenario = mr.Scenario(200, 6, 0.95, 0.4, recruits=0)
    matrix = mr.simulate(scenario, seed=1).histories.matrix[:, :occasions].copy()
    second = np.arange(len(matrix)) % 2 == 1
    dots = np.outer(second, np.arange(occasions) == 1)
    matrix[dots] = 0
    seen = matrix.any(axis=1)
    return mr.CaptureHistories(
        matrix[seen], groups=second[seen], unavailable=dots[seen], sessions=sessions
    )


@pytest.mark.parametrize(
    "method",
    [x for x in METHODS if x.function not in ALLOW_DOTS and x.records not in NEED_OTHER_DATA],
    ids=lambda method: method.name,
)
def test_every_method(method):
    data = dotted((2, 2, 2) if method.records == "sessions" else None, method.samples[1] or 6)
    result = method(data)
    assert result.warnings.count(DOTS_AS_MISSES) == 1
    assert WORDS in repr(result)


@pytest.mark.parametrize("name", sorted(set(checks.__all__) - {"Check", "c_hat"}))
def test_every_check(name):
    for data in (dotted(), dotted().by_group()):
        check = getattr(checks, name)(data)
        assert check.warnings.count(DOTS_AS_MISSES) == 1
        assert WORDS in check.html()


def test_c_hat():
    with pytest.warns(UserWarning, match=WORDS):
        checks.c_hat(dotted())


@pytest.mark.parametrize(
    ("population", "sessions"), [("closed", None), ("open", None), ("open", (2, 2, 2))]
)
def test_every_analysis(population, sessions):
    analysis = mr.analyse(dotted(sessions), population)
    assert WORDS in " ".join(repr(analysis).split())
    assert WORDS in analysis.html()


def takes_histories(widget):
    first = next(iter(inspect.signature(widget).parameters.values()), None)
    return first is not None and first.name in ("data", "catches")


# The model builder fits the models that allow for dots.
WIDGETS = sorted(set(filter(str.islower, mr.widgets.__all__)) - {"model_builder"})


@pytest.mark.parametrize("name", [x for x in WIDGETS if takes_histories(getattr(mr.widgets, x))])
def test_every_widget(name):
    assert WORDS in getattr(mr.widgets, name)(dotted())._shown["html"]
