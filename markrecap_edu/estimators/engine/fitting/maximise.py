"""Find the maximum-likelihood estimate: from several starts if need be, and under any constraints."""

import warnings
from collections.abc import Callable
from functools import partial

import numpy as np

from ....data import Array
from ..likelihood.model import Model
from ..size_limits import FORWARD_CELLS_AT_ONCE
from .newton import MOST_ITERATIONS, TOLERANCE, Maxima, Objective, newton

AT_BOUND = 1e-6
"""A coordinate this near to its bound, or a constraint this near to 0, is taken to be active."""

_LEAST_RESTARTS, _MOST_RESTARTS, _RESTART_WORK = 2, 16, 300_000
"""There are as many restarts as fit in this work, which takes a few tenths of a second."""
_RESTART_SPREAD = 2
"""The standard deviation of the other starts, on the logit scale: they cover 0.02 to 0.98."""
_FEASIBILITY_HALVINGS = 6
_MOST_CONSTRAINTS = 300
"""SLSQP is given only this many, those nearest to 0, since its time grows as their cube."""
_EQUALLY_HIGH, _BONUS_FOR_CONVERGING = 1e-6, 1e-5
_NEGLIGIBLE_FLOOR = 1e-200


def local_maxima(
    model: Model,
    starts: Array,
    penalty: Objective | None = None,
    hessian: Array | None = None,
    iterations: int = MOST_ITERATIONS,
    tolerance: float = TOLERANCE,
) -> Maxima:
    """Maximise the log-likelihood minus any `penalty`, from each start of shape (searches, size).

    A search that Newton's method leaves stuck against a constraint is finished by SLSQP.
    """

    def objective(model: Model, x: Array, searches: Array) -> tuple[Array, Array]:
        value, gradient = model.log_likelihood(x)
        if penalty is None:
            return value, gradient
        cost, cost_gradient = penalty(x, searches)
        return value - cost, gradient - cost_gradient

    maxima = newton(model, partial(objective, model), starts, hessian, iterations, tolerance)
    if not model.is_constrained:
        return maxima
    for i in np.flatnonzero(~maxima.converged):
        search = np.array([i])
        relaxed = partial(objective, model.with_floor(AT_BOUND), searches=search)
        x, converged = _slsqp(model, relaxed, maxima.x[i])
        value = objective(model.with_floor(_NEGLIGIBLE_FLOOR), x[None], search)[0][0]
        is_feasible = model.constraints(x)[0].min() > -AT_BOUND
        if is_feasible and value > maxima.value[i] - _BONUS_FOR_CONVERGING:
            maxima.x[i] = x
            maxima.value[i] = value
            maxima.converged[i] = converged
    return maxima


def _slsqp(
    model: Model, objective: Callable[[Array], tuple[Array, Array]], start: Array
) -> tuple[Array, bool]:
    """Maximise subject to the model's inequality constraints."""
    from scipy.optimize import Bounds, minimize

    scale = max(model.observations, 1)  # SLSQP's first step assumes a Hessian near the identity.
    nearest = np.argsort(model.constraints(start)[0])[:_MOST_CONSTRAINTS]
    latest: dict[bytes, tuple[Array, Array]] = {}

    def constraints(x: Array) -> tuple[Array, Array]:
        if (key := x.tobytes()) not in latest:
            latest.clear()
            latest[key] = model.constraints(x)
        return latest[key][0][nearest], latest[key][1][nearest]

    def negated(x: Array) -> tuple[float, Array]:
        value, gradient = objective(x[None])
        return -value[0] / scale, -gradient[0] / scale

    with warnings.catch_warnings():  # SLSQP steps a hair past its bounds, and says so.
        warnings.simplefilter("ignore", RuntimeWarning)
        found = minimize(
            negated,
            start,
            jac=True,
            method="SLSQP",
            bounds=Bounds(model.lower, model.upper),
            constraints={
                "type": "ineq",
                "fun": lambda x: constraints(x)[0],
                "jac": lambda x: constraints(x)[1],
            },
            options={"ftol": 1e-13, "maxiter": 200},
        )
    x = np.clip(found.x, model.lower, model.upper) if np.isfinite(found.x).all() else start
    return x, bool(found.success)


def maximise(model: Model) -> tuple[Array, float, bool]:
    """Give the best point found, its log-likelihood, and whether the search converged there."""
    start = model.start()
    if not model.size:
        return start, float(model.log_likelihood(start[None])[0][0]), True
    if model.has_fixed_values and model.is_constrained:
        start = _feasible_start(model, start)
    maxima = local_maxima(model, start[None])
    if model.observations < model.restart_below * model.size or not maxima.converged[0]:
        affordable = _RESTART_WORK // (model.size * model.cost)
        count = int(np.clip(affordable, _LEAST_RESTARTS, _MOST_RESTARTS))
        others = local_maxima(model, _other_starts(model, count))
        maxima = Maxima(*map(np.concatenate, zip(maxima, others, strict=True)))
    merit = maxima.value + _BONUS_FOR_CONVERGING * maxima.converged
    best = int(np.argmax(merit >= merit.max() - _EQUALLY_HIGH))  # Among equals, the first.
    x = maxima.x[best] if model.canonical is None else model.canonical(maxima.x[best])
    return x, float(maxima.value[best]), bool(maxima.converged[best])


def _feasible_start(model: Model, start: Array) -> Array:
    """Find a start within the constraints, since a fixed value may put the usual one outside them."""
    candidates = np.vstack([start, model.start(_shifts(model, 16 * _MOST_RESTARTS))])
    values = model.log_likelihood(candidates)[0]
    return start if np.isfinite(values[0]) else candidates[values.argmax()]


def _shifts(model: Model, count: int) -> Array:
    """Draw shifts of the starting point. The seed is fixed, so that a fit can be repeated."""
    return np.random.default_rng(0).normal(0, _RESTART_SPREAD, (count, model.size))


def _other_starts(model: Model, count: int) -> Array:
    shifts = _shifts(model, count)
    if model.is_constrained:
        for _ in range(_FEASIBILITY_HALVINGS):
            is_infeasible = ~np.isfinite(model.log_likelihood(model.start(shifts))[0])
            shifts[is_infeasible] /= 2
    return model.start(shifts)


def refit(model: Model, start: Array, weights: Array) -> Maxima:
    """Fit a model of one term to each of many data sets, as for a bootstrap.

    `weights` has one row for each data set, which is reshaped like the term's own weights.
    """
    start = np.where(model.is_probability, np.clip(start, 0.02, 0.98), start)
    weights = weights.reshape(len(weights), *model.terms[0].weights.shape)
    at_once = max(1, FORWARD_CELLS_AT_ONCE // (model.size * model.cost))
    found = []
    for batch in np.split(weights, range(at_once, len(weights), at_once)):

        def objective(x: Array, searches: Array, batch: Array = batch) -> tuple[Array, Array]:
            return model.log_likelihood(x, batch[searches])

        found.append(newton(model, objective, np.tile(start, (len(batch), 1))))
    return Maxima(*map(np.concatenate, zip(*found, strict=True)))
