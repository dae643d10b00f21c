"""A mistake in a model's own code is refused, and does not give a wrong fit."""

import numpy as np
import pytest

import markrecap_edu as mr
from markrecap_edu.estimators import engine
from markrecap_edu.estimators.engine import autodiff


def binomial(p):
    return autodiff.append_complement(p)


def fit(name="p", start=0.5, counts=(3, 7), function=binomial, index=lambda p: p.index, keep=1):
    cells = engine.Cells({"time": np.zeros((1, 1), dtype=int)})
    p = engine.Parameter(name, engine.read_rule("capture", "~ 1"), {}, [cells], range(1, 2), start)
    term = engine.Multinomial(np.array([counts]), function, {"p": index(p)})
    model = engine.Model([p][:keep], [term])
    return engine.fit_model(model, data=mr.datasets.dippers(), method="Binomial", source="")


def test_the_model_is_right_without_a_mistake():
    assert fit().value("p") == pytest.approx(0.3)


@pytest.mark.parametrize(
    ("mistake", "message"),
    [
        ({"name": "P"}, "No parameter is called 'P'"),
        ({"start": 1.5}, "between 0 and 1"),
        ({"counts": (3, -7)}, "negative count"),
        ({"function": lambda p: autodiff.concatenate(p, 1 - p * p)}, "and not to 1"),
        ({"function": lambda p: np.cumprod(p)}, "numpy.cumprod cannot take derivatives"),
        ({"index": lambda p: p}, "`index`"),
        ({"keep": 0}, "give it to the Model too"),
    ],
)
def test_a_mistake_is_named(mistake, message):
    with pytest.raises((ValueError, TypeError), match=message):
        fit(**mistake)
