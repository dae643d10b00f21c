"""Maximise many objectives at once, by a damped, projected Newton method inside box bounds.

Restarts, profile limits and bootstrap resamples are each hundreds of small searches. One call to
a SciPy optimiser for each would spend nearly all its time in Python.

The damping is Levenberg and Marquardt's, the active set is Bertsekas's (1982, SIAM Journal on Control
and Optimization 20:221–246), and the Hessian is modified as in Nocedal & Wright (2006), Numerical
Optimization, section 3.4. Below, `hessian` is always the *negative* Hessian, which is positive
definite at a maximum. Arrays have shape (searches,), (searches, size) or (searches, size, size).
"""

from collections.abc import Callable
from typing import NamedTuple, TypeAlias

import numpy as np

from ....data import Array
from ..likelihood.model import Model

Objective: TypeAlias = Callable[[Array, Array], tuple[Array, Array]]
"""Takes points, and the number of the search that each belongs to. Gives values and gradients."""

MOST_ITERATIONS = 300
TOLERANCE = 1e-10
"""So small that a logit which is running off to infinity gets far enough to be recognised."""
_DIFFERENCE_STEP = 1e-7
"""For forward differences of the gradient: a little over the square root of the machine precision."""
_FEW_COORDINATES, _CHEAP_HESSIAN_WORK = 6, 20_000
"""Within either of these, a batched Hessian costs little more than one gradient's overhead."""
_ITERATIONS_BETWEEN_HESSIANS = 8
"""Otherwise BFGS updates are used in between, for at least this many iterations."""
_HESSIAN_TO_BFGS_WORK = 8
"""A Hessian costs one gradient a coordinate. It may cost this many times the iterations before it."""
_FIRST_DAMPING, _LEAST_DAMPING_AFTER_FAILURE = 0.01, 0.02
_DAMPING_DOWN, _DAMPING_UP = 10, 20
_RIDGE_IF_BOUNDED, _RIDGE_IF_UNBOUNDED = 1e-6, 1e-10
"""Keep the system solvable on a ridge. The second is small so that a logit can run off to infinity."""
_LEAST_CURVATURE = 1e-3
"""Added to the Hessian's diagonal wherever that is used as a scale."""
_GRADIENT_TOLERANCE = 1e4
"""A search has converged when no coordinate promises a gain of this many times the rounding noise."""
_LAST_GAIN, _LAST_STEP = 1e-7, 1e-4
"""Within both of these, Newton's step is exact to rounding, and is taken without being evaluated."""
_LONGEST_STEP = 2
"""On the scale of a link. A longer step could jump to where the inverse link is flat."""
_NEAR_BOUND, _SHARE_OF_THE_WAY = 0.02, 0.9
"""A probability goes only this share of the way to a bound, until it is that near to it."""
_ACTIVE_SET_PASSES = 3


class Maxima(NamedTuple):
    """Where each search ended, the objective's `value` there, and whether that is a maximum."""

    x: Array
    value: Array
    converged: Array


def newton(
    model: Model,
    objective: Objective,
    starts: Array,
    hessian: Array | None = None,
    iterations: int = MOST_ITERATIONS,
    tolerance: float = TOLERANCE,
) -> Maxima:
    """Maximise from each start, within the model's bounds. `hessian` may be a first approximation.

    A search stops when Newton's step promises to gain less than `tolerance`.
    """
    x = starts.copy()
    running = np.arange(len(starts))
    is_cheap = model.size <= _FEW_COORDINATES or model.size * model.cost <= _CHEAP_HESSIAN_WORK
    if is_cheap or hessian is None:
        value, gradient, hessian = with_hessian(model, objective, x, running)
    else:
        value, gradient = objective(x, running)
        hessian = hessian.copy()
    damping = np.full(len(x), _FIRST_DAMPING)
    converged = np.zeros(len(x), dtype=bool)
    ridge = np.where(np.isfinite(model.lower), _RIDGE_IF_BOUNDED, _RIDGE_IF_UNBOUNDED)
    identity = np.eye(model.size)
    period = max(_ITERATIONS_BETWEEN_HESSIANS, model.size // _HESSIAN_TO_BFGS_WORK)

    for iteration in range(1, iterations + 1):
        here = x[running]
        free = _is_free(model, here, gradient[running])
        projected = gradient[running] * free
        diagonal = hessian[running].diagonal(axis1=1, axis2=2)
        damped = hessian[running] + identity * (damping[running, None] * diagonal + ridge)[:, None]
        step, decrement = _bounded_step(model, here, damped, projected, free)
        trial = np.clip(here + step, model.lower, model.upper)

        noise = 1e-14 * np.abs(value[running]) + TOLERANCE
        largest_gain = (projected**2 / (diagonal + _LEAST_CURVATURE)).max(axis=1)
        converged[running] = largest_gain < _GRADIENT_TOLERANCE * noise + 10 * tolerance
        is_last = ~(decrement > np.maximum(noise, tolerance))
        is_exact = decrement.max() < _LAST_GAIN and np.abs(step).max() < _LAST_STEP
        if is_exact and not model.is_constrained:
            x[running] = trial
            value[running] += (projected * step).sum(axis=1) / 2
            break

        if is_cheap and not is_last.all():
            new_value, new_gradient, new_hessian = with_hessian(model, objective, trial, running)
        else:
            new_value, new_gradient = objective(trial, running)
            new_hessian = _bfgs(hessian[running], trial - here, gradient[running] - new_gradient)
        is_finite = np.isfinite(new_gradient + new_hessian[:, 0]).all(axis=1)
        is_accepted = (new_value >= value[running] - noise) & is_finite
        accepted = running[is_accepted]
        x[accepted] = trial[is_accepted]
        value[accepted] = new_value[is_accepted]
        gradient[accepted] = new_gradient[is_accepted]
        hessian[accepted] = new_hessian[is_accepted]
        raised = np.maximum(damping[running] * _DAMPING_UP, _LEAST_DAMPING_AFTER_FAILURE)
        damping[running] = np.where(is_accepted, damping[running] / _DAMPING_DOWN, raised)

        running = running[~is_last]
        if not len(running):
            break
        if not is_cheap and iteration % period == 0:
            hessian[running] = with_hessian(model, objective, x[running], running)[2]
    return Maxima(x, value, converged & np.isfinite(value))


def _is_free(model: Model, x: Array, gradient: Array) -> Array:
    """Tell which coordinates are outside the active set, that is, not pressed against a bound."""
    return ~(((x <= model.lower) & (gradient < 0)) | ((x >= model.upper) & (gradient > 0)))


def with_hessian(
    model: Model, objective: Objective, x: Array, searches: Array
) -> tuple[Array, Array, Array]:
    """Give the values, the gradients and finite-difference negative Hessians, made positive definite."""
    size = model.size
    identity = np.eye(size)
    steps = np.where(x + 10 * _DIFFERENCE_STEP > model.upper, -_DIFFERENCE_STEP, _DIFFERENCE_STEP)
    points = np.concatenate([x[:, None], x[:, None] + identity * steps[:, None]], axis=1)
    values, gradients = objective(points.reshape(-1, size), np.repeat(searches, size + 1))
    gradients = gradients.reshape(points.shape)
    with np.errstate(all="ignore"):
        hessian = (gradients[:, :1] - gradients[:, 1:]) / steps[..., None]
        hessian = (hessian + hessian.swapaxes(1, 2)) / 2
        free = _is_free(model, x, gradients[:, 0])
        hessian *= np.maximum(free[:, None] & free[..., None], identity)
        hessian = np.where(np.isfinite(hessian).all(axis=(1, 2), keepdims=True), hessian, identity)
    return values[:: size + 1].copy(), gradients[:, 0].copy(), _positive_definite(hessian)


def _positive_definite(hessian: Array) -> Array:
    """Replace each eigenvalue by its absolute value, after scaling to a unit diagonal."""
    try:
        np.linalg.cholesky(hessian)
        return hessian
    except np.linalg.LinAlgError:
        scale = np.sqrt(np.abs(hessian.diagonal(axis1=1, axis2=2)) + _LEAST_CURVATURE)
        scale = scale[:, None] * scale[..., None]
        eigenvalues, vectors = np.linalg.eigh(hessian / scale)
        return (vectors * (np.abs(eigenvalues) + 1e-12)[:, None]) @ vectors.swapaxes(1, 2) * scale


def _solve(matrix: Array, vector: Array, free: Array) -> Array:
    """Solve each system in its free coordinates. The others get 0."""
    if not free.all():
        matrix = np.where(free[:, None] & free[..., None], matrix, np.eye(free.shape[1]))
    try:
        return np.linalg.solve(matrix, (vector * free)[..., None])[..., 0]
    except np.linalg.LinAlgError:
        return (np.linalg.pinv(matrix) @ (vector * free)[..., None])[..., 0]


def _bounded_step(
    model: Model, x: Array, hessian: Array, gradient: Array, free: Array
) -> tuple[Array, Array]:
    """Give a step that stays within the bounds, and the squared Newton decrement g′H⁻¹g.

    A coordinate that would go too far is held at its limit, and the rest are solved for again.
    """
    step = _solve(hessian, gradient, free)
    decrement = (step * gradient).sum(axis=1)
    is_linked = ~model.is_probability
    longest = np.abs(step[:, is_linked]).max(axis=1, initial=0)
    shrinkage = _LONGEST_STEP / np.maximum(longest, _LONGEST_STEP)[:, None]
    step = step * shrinkage
    gradient = gradient * shrinkage
    most_down, most_up = (
        np.where(is_linked | (room < _NEAR_BOUND), room * (1 + 1e-6), _SHARE_OF_THE_WAY * room)
        for room in (x - model.lower, model.upper - x)
    )
    for _ in range(_ACTIVE_SET_PASSES):
        too_far = (step < -most_down) | (step > most_up)
        if not too_far.any():
            break
        free = free & ~too_far
        held = np.clip(step, -most_down, most_up) * ~free
        step = held + _solve(hessian, gradient - (hessian @ held[..., None])[..., 0], free)
    return np.clip(step, -most_down, most_up), decrement


def _bfgs(hessian: Array, s: Array, y: Array) -> Array:
    """Apply the BFGS update (Nocedal & Wright, equation 6.19), where the curvature condition holds.

    s is the step, and y is the fall in the gradient.
    """
    hessian_s = (hessian @ s[..., None])[..., 0]
    with np.errstate(all="ignore"):
        observed = (s * y).sum(axis=1)
        predicted = (s * hessian_s).sum(axis=1)
        is_usable = (observed > 0.01 * predicted) & (predicted > 1e-14) & np.isfinite(observed)
        added = np.where(is_usable[:, None], y / np.sqrt(observed)[:, None], 0)
        removed = np.where(is_usable[:, None], hessian_s / np.sqrt(predicted)[:, None], 0)
    return hessian + np.stack([added, removed], axis=2) @ np.stack([added, -removed], axis=1)
