"""Each operation's derivatives, in both modes, against central differences."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy import sparse

from markrecap_edu.estimators.engine import autodiff as ad
from markrecap_edu.estimators.engine.autodiff import Traced


def block(x):
    return x[:, :12].reshape(3, 4)


def row(x):
    return x[:, 12:].reshape(1, 4)


OPERATIONS = {
    "__add__": lambda x, rng: block(x) + row(x) + 1,
    "__radd__": lambda x, rng: rng.random((3, 4)) + row(x),
    "__sub__": lambda x, rng: row(x) - block(x),
    "__rsub__": lambda x, rng: rng.random((3, 4)) - row(x),
    "__neg__": lambda x, rng: -x,
    "__mul__": lambda x, rng: block(x) * row(x) * block(x),
    "__rmul__": lambda x, rng: rng.random((3, 1)) * row(x),
    "__truediv__": lambda x, rng: row(x) / block(x) / 3,
    "__rtruediv__": lambda x, rng: rng.random((3, 4)) / row(x),
    "__pow__": lambda x, rng: row(x) ** rng.uniform(-2, 3, (3, 4)),
    "__getitem__": lambda x, rng: block(x)[..., rng.integers(0, 4, 6)][:, 1:, None, ::2],
    "take": lambda x, rng: x.take(rng.integers(0, 16, (5, 7))),
    "sum": lambda x, rng: block(x).sum(int(rng.choice([-1, -2]))),
    "reshape": lambda x, rng: x.reshape(2, 8),
    "premultiplied": lambda x, rng: x.premultiplied(sparse.csr_array(rng.random((5, 16)))),
    "exp": lambda x, rng: ad.exp(x),
    "log": lambda x, rng: ad.log(x),
    "expit": lambda x, rng: ad.expit(x * 8 - 4),
    "logit": lambda x, rng: ad.logit(x),
    "elementwise": lambda x, rng: ad.elementwise(np.sin(x.value), (x, np.cos(x.value))),
    "matmul": lambda x, rng: ad.matmul(x[:, :12].reshape(3, 2, 2), x[:, 12:].reshape(1, 2, 2)),
    "vecmat": lambda x, rng: (
        ad.vecmat(x[:, :4].reshape(2, 2), x[:, 8:].reshape(2, 2, 2))
        + ad.vecmat(x[:, :4].reshape(2, 2), x[:, 4:8].reshape(1, 2, 2))
    ),
    "exclusive_cumsum": lambda x, rng: ad.exclusive_cumsum(block(x)),
    "linear_recurrence": lambda x, rng: (
        ad.linear_recurrence(row(x)[..., :3], block(x))
        * ad.linear_recurrence(block(x)[..., :3], row(x))
    ),
    "masked_cumprod": lambda x, rng: ad.masked_cumprod(row(x), rng.random((3, 4)) < 0.7),
    "concatenate": lambda x, rng: ad.concatenate(block(x), row(x), Traced(np.ones((1, 1, 2)))),
    "append_complement": lambda x, rng: ad.append_complement(block(x)),
}


def check(function, points):
    """Compare both modes with differences, for several parameter sets at once."""
    source = Traced(points)
    result = function(source)
    cotangent = np.random.default_rng(0).normal(size=result.shape)
    gradients = result.vjp(cotangent, source)[0]
    for x, weights, gradient in zip(points, cotangent, gradients, strict=True):
        steps = 1e-6 * np.eye(len(x))
        jacobian = (function(Traced(x + steps)).value - function(Traced(x - steps)).value) / 2e-6
        assert_allclose(function(ad.forward_from(x)).tangent, jacobian, rtol=1e-6, atol=1e-7)
        assert_allclose(gradient, (jacobian * weights).reshape(len(x), -1).sum(1), 1e-6, 1e-6)


def test_every_operation_is_tested():
    functions = {x for x, y in vars(ad).items() if getattr(y, "__module__", "") == ad.__name__}
    methods = {x for x, y in vars(Traced).items() if callable(y)}
    helpers = {"Traced", "forward_from", "tangent_of", "vjp", "__init__", "__array_function__"}
    assert {x for x in functions if x[0] != "_"} | methods == {*OPERATIONS, *helpers}


@pytest.mark.parametrize("name", OPERATIONS)
@settings(max_examples=5)
@given(st.integers(0, 10**6))
def test_both_modes_give_the_derivative(name, seed):
    points = np.random.default_rng(seed).uniform(0.1, 0.9, (2, 16))
    check(lambda x: OPERATIONS[name](x, np.random.default_rng(seed)), points)


@settings(max_examples=10)
@given(st.integers(0, 10**6))
def test_a_product_through_a_zero_keeps_its_derivative(seed):
    rng = np.random.default_rng(seed)
    points = rng.uniform(0.1, 0.9, (2, 16)) * (rng.random((2, 16)) < 0.6)
    mask = rng.random((3, 4)) < 0.8
    check(lambda x: ad.masked_cumprod(block(x), mask), points)


def test_an_entry_that_is_used_twice_counts_twice():
    x = Traced(np.ones((1, 3)))
    assert x[:, [0, 0, 1]].sum().vjp(np.ones((1, 1)), x)[0].tolist() == [[2, 1, 0]]
