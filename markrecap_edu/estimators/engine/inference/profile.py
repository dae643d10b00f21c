"""Profile-likelihood limits, for many quantities at once.

A quantity θ(x) need not be a coordinate, so it is constrained by a quadratic penalty: maximise
ln L(x) − μ (θ(x) − target)² / 2 (Nocedal & Wright 2006, Numerical Optimization, section 17.1). The
maximiser lies exactly on the profile of θ, and μ (target − θ) is the profile's slope there. The
target is moved until the signed root of the deviance, √(2 Δ ln L), equals z.

A probability is searched on its own scale, and a positive quantity on that of ln(θ − least + 1).
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ....data import Array
from ..autodiff import Traced, concatenate
from ..fitting.maximise import AT_BOUND, local_maxima
from ..fitting.newton import with_hessian
from ..size_limits import FORWARD_CELLS_AT_ONCE
from .estimand import Estimand
from .solution import Solution

_PENALTY_RATIO = 100
"""μ is this many times the curvature that the profile would have if the target were its limit."""
_ROOT_TOLERANCE = 5e-3
"""Once the signed root is this near to z, one Newton step gives the limit to about its square."""
_GAIN_TOLERANCE = 1e-5
"""A limit needs ln L to about four decimals, which is far fewer than the estimate needs."""
_MOST_ROUNDS, _ITERATIONS_A_ROUND = 40, 50
"""A search that needs more iterations goes on from where it stopped, in the next round."""
_MOST_GROWTH = 4
"""Until the limit is bracketed, each target is at most this many times as far out as the last."""
_FIRST_DISTANCE = 0.1
"""The first target's distance from the estimate, where there is no standard error to go by."""
_SATURATED, _MOST_HALVINGS = 1e-3, 12
"""A start is moved inward until θ is this far from 0 and 1, so that the penalty has a gradient."""


class Target(NamedTuple):
    """Some `rows` of an estimand, with the `se` of each as a first guide, and its `ceiling`.

    A positive quantity whose profile is still high at the ceiling has no upper limit.
    """

    estimand: Estimand
    rows: Array
    se: Array
    ceiling: float


class Profile(NamedTuple):
    """Arrays of shape (2, rows), for the lower side and the upper.

    Attributes
    ----------
    limits : ndarray
        NaN where there is no upper limit.
    fall_at_end : ndarray
        How far ln L has fallen at the end of the quantity's range; inf if the limit comes first.
    """

    limits: Array
    fall_at_end: Array


def profiles(solution: Solution, targets: Sequence[Target], z: float) -> list[Profile]:
    """Find both limits of each target's rows."""
    quantities = _Quantities(targets)
    count = len(quantities.unique)
    which = np.tile(quantities.unique, 2)
    signs = np.repeat([-1.0, 1.0], count)
    at_once = max(2, FORWARD_CELLS_AT_ONCE // solution.model.size**2)
    batches = [slice(i, i + at_once) for i in range(0, len(which), at_once)]
    found = [_Searches(solution, quantities, which[i], signs[i], z).run() for i in batches]
    both = np.concatenate(found, axis=1).reshape(2, 2, count)[..., quantities.inverse]
    ends = np.cumsum([len(target.rows) for target in targets])[:-1]
    return [Profile(*part) for part in np.split(both, ends, axis=-1)]


class _Quantities:
    """The rows of all the targets, as one vector. Rows that are the same coordinate are searched once."""

    def __init__(self, targets: Sequence[Target]) -> None:
        self._targets = targets

        def each(values: Sequence[Array | float]) -> Array:
            pairs = zip(targets, values, strict=True)
            return np.concatenate([np.broadcast_to(x, len(t.estimand))[t.rows] for t, x in pairs])

        estimands = [target.estimand for target in targets]
        self.se = np.concatenate([target.se for target in targets])
        self.least = each([x.least for x in estimands])
        self.is_log = each([x.scale == "log" for x in estimands])
        self.ceiling = each([target.ceiling for target in targets])
        self.coordinate = each([-1 if x.coordinates is None else x.coordinates for x in estimands])
        identity = np.where(self.coordinate < 0, -1 - np.arange(len(self.se)), self.coordinate)
        _, self.unique, self.inverse = np.unique(identity, return_index=True, return_inverse=True)

    def evaluate(self, x: Array, which: Array) -> tuple[Array, Array]:
        """Give quantity which[i] at the point x[i], on the scale searched, and its gradient."""
        points = np.arange(len(x))
        if ((coordinate := self.coordinate[which]) >= 0).all():
            return x[points, coordinate], np.eye(x.shape[1])[coordinate]
        with np.errstate(all="ignore"):
            source = Traced(x)
            every = concatenate(*(t.estimand.function(source).take(t.rows) for t in self._targets))
            value = every.value[points, which]
            shifted = np.maximum(value - self.least[which] + 1, AT_BOUND)
            is_log = self.is_log[which]
            cotangent = np.zeros(every.shape)
            cotangent[points, which] = np.where(is_log, 1 / shifted, 1)
            return np.where(is_log, np.log(shifted), value), every.vjp(cotangent, source)[0]


class _Searches:
    """One search for each limit. Distances are measured outward from the estimate."""

    def __init__(
        self, solution: Solution, quantities: _Quantities, which: Array, signs: Array, z: float
    ) -> None:
        self.solution = solution
        self.model = solution.model
        self.quantities = quantities
        self.which = which
        self.signs = signs
        self.z = z
        self.is_log = quantities.is_log[which]
        self.x = np.tile(solution.x, (len(which), 1))
        estimate = quantities.evaluate(self.x, which)[0]
        top = np.where(self.is_log, np.log(quantities.ceiling[which]), 1)
        self.is_past_ceiling = self.is_log & ~(estimate < top)
        self.centre = np.where(self.is_past_ceiling, top, estimate)
        self.room = np.where(signs < 0, self.centre, top - self.centre)
        self._choose_starts()

    def _choose_starts(self) -> None:
        """Start where the inverse links are not flat, since a search could never leave such a place."""
        start = self.model.start()
        self.x[:] = self.solution.separation.interior
        self.x[self.is_past_ceiling] = start
        is_function = (self.quantities.coordinate[self.which] < 0) & ~self.is_log
        for _ in range(_MOST_HALVINGS if is_function.any() else 0):
            value = self.quantities.evaluate(self.x, self.which)[0]
            is_saturated = is_function & (np.minimum(value, 1 - value) < _SATURATED)
            if not (is_saturated & (self.room > _SATURATED)).any():
                break
            self.x[is_saturated] = (self.x[is_saturated] + start) / 2
        if self.model.is_constrained:
            self.x[~np.isfinite(self.model.log_likelihood(self.x)[0])] = self.solution.x

    def _profile_at(self, running: Array, aim: Array, hessian: Array) -> tuple[Array, Array, Array]:
        """Pull θ toward distances `aim`. Give the distances reached, the falls in ln L and the slopes."""
        mu = _PENALTY_RATIO * (self.z / np.minimum(np.minimum(aim, self.room[running]), 1)) ** 2
        target = self.centre[running] + self.signs[running] * aim
        which = self.which[running]

        def penalty(x: Array, searches: Array) -> tuple[Array, Array]:
            value, gradient = self.quantities.evaluate(x, which[searches])
            gap = value - target[searches]
            return mu[searches] * gap**2 / 2, (mu[searches] * gap)[:, None] * gradient

        normal = self.quantities.evaluate(self.x[running], which)[1] * np.sqrt(mu)[:, None]
        penalised = hessian + normal[:, None] * normal[..., None]
        maxima = local_maxima(
            self.model, self.x[running], penalty, penalised, _ITERATIONS_A_ROUND, _GAIN_TOLERANCE
        )
        self.x[running] = maxima.x
        reached = self.quantities.evaluate(maxima.x, which)[0]
        distance = self.signs[running] * (reached - self.centre[running])
        fall = self.solution.log_likelihood - maxima.value - mu * (aim - distance) ** 2 / 2
        return distance, np.maximum(fall, 0), mu * (aim - distance)

    def _first_aims(self) -> Array:
        wald = self.z * self.quantities.se[self.which]
        wald = np.where(self.is_log, wald * np.exp(-self.centre), wald)
        aim = np.minimum(np.where(np.isnan(wald), _FIRST_DISTANCE, wald), 1)
        return np.minimum(np.where(self.is_past_ceiling, np.inf, aim), 0.8 * self.room)

    def _is_at_end(self, running: Array, distance: Array) -> Array:
        """Tell which searches have reached the end of θ's range, or the bound on a count of animals."""
        is_count = ~self.model.is_probability
        is_at_bound = (self.x[running] > self.model.upper - AT_BOUND)[:, is_count].any(axis=1)
        is_rising = self.is_log[running] & (self.signs[running] > 0)
        return (distance > self.room[running] - AT_BOUND) | (is_rising & is_at_bound)

    def run(self) -> Array:
        """Give rows of the limits and of the falls at the end. Each aim moves by a safeguarded secant."""
        z = self.z
        count = len(self.which)
        hessian = with_hessian(
            self.model,
            lambda x, _: self.model.log_likelihood(x),
            self.solution.separation.interior[None],
            np.zeros(1, dtype=int),
        )[2]
        aim = self._first_aims()
        inside = np.zeros(count)
        outside = np.full(count, np.inf)
        last_aim = np.full(count, np.nan)
        last_root = np.full(count, np.nan)
        limit = self.room.copy()
        running = np.flatnonzero(self.room > 10 * AT_BOUND)
        fall_at_end = np.where(self.room > 10 * AT_BOUND, np.inf, 0)

        for _ in range(_MOST_ROUNDS):
            if not len(running):
                break
            tried = aim[running]
            distance, fall, slope = self._profile_at(running, tried, hessian)
            root = np.sqrt(2 * fall)
            inside[running] = np.where(root <= z, tried, inside[running])
            outside[running] = np.where(root <= z, outside[running], tried)
            with np.errstate(all="ignore"):
                newton = (z - root) * root / slope
                secant = (z - root) * (tried - last_aim[running]) / (root - last_root[running])
                proposal = tried + np.where(np.isnan(secant), newton * tried / distance, secant)
            low = inside[running]
            furthest = np.where(self.is_log[running], self.room[running] + 1, np.inf)
            high = np.minimum(outside[running], np.minimum(_MOST_GROWTH * tried, furthest))
            fallback = np.where(np.isinf(outside[running]), high, (low + high) / 2)
            aim[running] = np.where((low < proposal) & (proposal < high), proposal, fallback)
            last_aim[running] = tried
            last_root[running] = root

            is_close = (np.abs(root - z) < _ROOT_TOLERANCE) & (slope > 0)
            is_at_end = self._is_at_end(running, distance) & (root < z)
            limit[running] = np.where(is_at_end, np.inf, distance + np.where(is_close, newton, 0))
            fall_at_end[running[is_at_end]] = fall[is_at_end]
            running = running[~(is_close | is_at_end | (high - low < 1e-7 * tried))]
        return np.array([self._on_own_scale(limit), fall_at_end])

    def _on_own_scale(self, distance: Array) -> Array:
        least = self.quantities.least[self.which]
        end = self.centre + self.signs * np.clip(distance, 0, self.room)
        inner = np.where(self.is_log, least + np.expm1(end), end)
        outer = np.where(self.signs < 0, least, np.where(self.is_log, np.nan, 1))
        return np.where(distance > self.room - AT_BOUND, outer, inner)
