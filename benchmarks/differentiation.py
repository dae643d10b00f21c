"""Time the engine's automatic differentiation against the autograd package.

Run as ``python -m benchmarks.differentiation``. The CJS model by time is fitted twice: as it is,
and with its log-likelihood and gradient from autograd. The search, the forward passes and the
inference are the same in both. It exits non-zero if autograd would be fast enough to use.
"""

import sys
from functools import partial
from unittest.mock import patch

import autograd.numpy as anp
import numpy as np
from autograd import make_vjp

import markrecap_edu as mr
from benchmarks.released_fits import MOST_SLOWDOWN
from benchmarks.simulation import best_times
from markrecap_edu.estimators.engine import Model


def log_likelihoods(x, counts):
    """Give ln L for each row of `x`. Every step takes whole arrays, which suits autograd best."""
    intervals = len(counts)
    phi, p = x[:, None, :intervals], x[:, None, intervals:]
    since = np.triu(np.ones((intervals, intervals)))
    missed = anp.log(phi * (1 - p)) * since
    next_caught = anp.exp(anp.cumsum(missed, axis=2) - missed) * (phi * p) * since
    never = 1 - anp.sum(next_caught, axis=2, keepdims=True)
    cells = anp.concatenate([next_caught, never], axis=2)
    return anp.sum(counts * anp.log(cells + 1e-300), axis=(1, 2))


def by_autograd(model, x):
    vjp, values = make_vjp(log_likelihoods)(x, model.terms[0].weights)
    return values, vjp(np.ones(len(x)))


def fit_with_autograd(table):
    with patch.object(Model, "log_likelihood", by_autograd):
        return mr.cjs(table)


def main() -> int:
    is_fast_enough = True
    studies = {"dippers": mr.datasets.dippers()}
    for occasions in (30, 100):
        histories = mr.simulate(mr.Scenario(500, occasions), 1).histories
        studies[f"{occasions} occasions"] = histories.method_b()
    for name, table in studies.items():
        fit = mr.cjs(table)
        assert np.isclose(fit_with_autograd(table).log_likelihood, fit.log_likelihood)
        model = fit.solution.model
        x = np.full((1, model.size), 0.6)
        assert np.allclose(by_autograd(model, x)[1], model.log_likelihood(x)[1])
        gradients = partial(model.log_likelihood, x), partial(by_autograd, model, x)
        ours, theirs = best_times(*gradients, rounds=100)
        fits = partial(mr.cjs, table), partial(fit_with_autograd, table)
        our_fit, their_fit = best_times(*fits, rounds=10)
        is_fast_enough &= their_fit <= MOST_SLOWDOWN * our_fit
        print(
            f"{name:14} gradient {ours:.3f} ms, with autograd {theirs / ours:.1f} times; "
            f"fit {our_fit:.1f} ms, with autograd {their_fit / our_fit:.2f} times"
        )
    return int(is_fast_enough)


if __name__ == "__main__":
    sys.exit(main())
