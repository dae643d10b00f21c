"""The one step that gives every reported quantity its status, standard error and limits.

1. The null spaces say which quantities are confounded, and the estimate which are on a boundary.
2. The rest get the delta method's standard error. Their Wald limits also allow for any other
   parameter that is on a boundary.
3. Where that curvature cannot be trusted, the profile likelihood decides both the status and the
   limits, as far as a budget of work allows.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ....data import Array
from ....working.estimate import Status
from ....working.parameters import parameter_type
from ..fitting.maximise import AT_BOUND
from . import identifiability
from .estimand import Estimand
from .profile import Profile, Target, profiles
from .solution import Solution
from .wald import scale_sensitivity, wald_limits

_CEILING = 10_000
"""A positive quantity is taken for infinite at this many times the number of animals."""
_MAYBE_INFINITE = 10
"""On a ridge, a size of this many times the number of animals may be running off to infinity."""
_FLAT = 0.01
"""If ln L falls by less than this at the end of a range, that end is as likely as the estimate."""
_LEAST_SLIDE = 0.1
"""A value at the end of its range is arbitrary if a unit step along a ridge moves it by more."""
_MOST_CV = 0.5
"""A size with a larger coefficient of variation has a likelihood that is far from log-normal."""
_MOST_SCALE_SENSITIVITY = 0.1
"""A probability's Wald limit is rough if another scale would move it outward by more than this."""
_Z_95 = 1.96
"""Whether a row is doubtful is judged at one level, whatever level the user asks for."""
_MOST_INFLATION = 1.2
"""A quantity depends on a boundary if releasing it multiplies the standard error by more than this.

An interval that is narrower by this factor covers 90% of the time in place of 95%.
"""
_MOST_TRUSTED_INFLATION = 2
"""Beyond this, the limits rest so much on the quadratic approximation that the profile must check them."""
_WIDE = 0.75
"""A probability's limits that are this far apart claim so little that they need no such check."""
_MOST_RELATIVE_ERROR = 30
"""A tiny probability with a smaller se / estimate is a true extrapolation, and not a boundary."""
_PROFILE_BUDGET = 50_000
"""Unless the user asks for profiles, searches × coordinates × cost stays below this: about 0.1 s."""
_ALWAYS_AFFORDABLE = 4
"""So many searches are always made for a size, since nothing else can tell whether it is bounded."""


@dataclass(eq=False)
class Inference:
    """What is known of an estimand. Each array has shape (m,), or (2, m) for the `limits`.

    Attributes
    ----------
    status : ndarray of Status
    is_structural : ndarray of bool
        Confounded, whatever the data.
    is_profiled : ndarray of bool
        The limits come from the profile likelihood.
    depends_on_boundary : ndarray of bool
        The standard error takes another parameter as known, and is therefore much too small.
    is_weak : ndarray of bool
        A size that the data hardly determine.
    is_rough : ndarray of bool
        A probability whose Wald limits depend on the scale on which they are taken.
    """

    estimand: Estimand
    value: Array
    se: Array
    limits: Array
    status: Array
    is_structural: Array
    is_profiled: Array
    depends_on_boundary: Array
    is_weak: Array
    is_rough: Array

    @property
    def numbers(self) -> Array:
        """Rows of the estimates, standard errors, lower limits and upper limits."""
        return np.array([self.value, self.se, *self.limits])


def infer(
    solution: Solution,
    estimands: Sequence[Estimand],
    z: float,
    *,
    profile: bool = False,
    c_hat: float = 1,
    budget: float = _PROFILE_BUDGET,
) -> list[Inference]:
    """Class each quantity, and give it limits of z standard errors, or their equivalent.

    With `profile`, all limits come from the profile likelihood. `c_hat` multiplies the variances
    and divides the log-likelihood.
    """
    z_scaled = z * np.sqrt(c_hat)
    drafts = [_Draft(solution, estimand, z, c_hat) for estimand in estimands]
    if solution.converged and solution.model.size:
        chosen = _rows_to_profile(solution, drafts, profile, budget)
        pairs = [(draft, rows) for draft, rows in zip(drafts, chosen, strict=True) if len(rows)]
        targets = [Target(x.estimand, rows, x.guide[rows], x.ceiling) for x, rows in pairs]
        found = profiles(solution, targets, z_scaled) if targets else []
        for (draft, rows), each in zip(pairs, found, strict=True):
            draft.take_profile(rows, each, z_scaled, keep_wider=not profile)
    return [draft.finished() for draft in drafts]


def _rows_to_profile(
    solution: Solution, drafts: Sequence["_Draft"], profile: bool, budget: float
) -> list[Array]:
    """Take the rows that were asked for, and then each kind of doubtful row that is affordable."""
    chosen = [x.can_be_profiled & (profile or x.estimand.always_profile) for x in drafts]
    if not any(rows.any() for draft in drafts for rows in draft.doubts):
        return [np.flatnonzero(rows) for rows in chosen]
    affordable = budget / (solution.model.size * solution.model.cost)
    for kind, is_size in enumerate([True, True, False, False]):
        wanted = [x.doubts[kind] & ~rows for x, rows in zip(drafts, chosen, strict=True)]
        sides = [2 - (x.status == Status.BOUNDARY) for x in drafts]
        searches = sum(int(each @ rows) for each, rows in zip(sides, wanted, strict=True))
        if searches <= max(affordable, _ALWAYS_AFFORDABLE * is_size):
            chosen = [rows | more for rows, more in zip(chosen, wanted, strict=True)]
            affordable -= searches
    return [np.flatnonzero(rows) for rows in chosen]


class _Draft:
    """One estimand's inference from the curvature, which a profile may then correct.

    Attributes
    ----------
    guide : ndarray
        The standard error that allows for the boundaries.
    doubts : list of ndarray of bool
        The rows for which the curvature cannot be trusted, the most urgent kind first.
    """

    def __init__(self, solution: Solution, estimand: Estimand, z: float, c_hat: float) -> None:
        self.solution = solution
        self.estimand = estimand
        self.c_hat = c_hat
        self.least = np.broadcast_to(estimand.least, len(estimand))
        self.animals = max(solution.model.observations, self.least.max(initial=0), 10)
        self.ceiling = _CEILING * self.animals
        value, self.jacobian = estimand.linearised(solution.x)
        self.value = value.copy()
        self.is_profiled = np.zeros(len(estimand), dtype=bool)

        with np.errstate(all="ignore"):
            variance = (self.jacobian * (solution.covariance @ self.jacobian)).sum(axis=0)
            self.extra = estimand.extra_variance(solution.x) if estimand.extra_variance else 0
            self.se = np.sqrt(np.where(variance + self.extra > 0, variance + self.extra, np.nan))
            self.guide = self.se
            if solution.boundary is not None and estimand.scale != "identity":
                released = solution.boundary.extra_variance(np.nan_to_num(self.jacobian))
                self.guide = np.sqrt(self.se**2 + released)
        self._classify()
        self.limits = np.array(
            wald_limits(estimand.scale, value, self.guide * np.sqrt(c_hat), z, self.least)
        )
        self._limit_boundaries(z * np.sqrt(c_hat))
        self._find_doubts()

    def _classify(self) -> None:
        solution = self.solution
        estimand = self.estimand
        none = np.zeros(len(estimand), dtype=bool)
        is_unbounded = none
        if (own := estimand.coordinates) is not None:
            is_fixed = own < 0
            flags = np.zeros(
                (3, solution.model.size + 1), dtype=bool
            )  # −1 picks out the last column.
            flags[0, :-1] = solution.confounded
            flags[1, :-1] = identifiability.moved_by(solution.structural_null_space)
            flags[2, :-1] = solution.at_bound
            is_confounded, self.is_structural, is_boundary = flags[:, own]
            self.is_on_ridge = none
        else:
            self.is_on_ridge = self._is_on_ridge()
            is_fixed, self.is_structural = self._at_generic_point()
            is_boundary = self._is_at_end_of_range()
            if is_boundary.any():
                is_boundary &= ~self._can_slide()
            if estimand.scale == "log":
                is_unbounded = (self.value >= self.ceiling) & ~self.is_structural
            is_confounded = self.is_structural | (self.is_on_ridge & ~is_boundary & ~is_unbounded)
        self.status = np.full(len(estimand), Status.ESTIMABLE)
        self.status[is_boundary] = Status.BOUNDARY
        self.status[is_unbounded] = Status.UNBOUNDED
        self.status[is_confounded] = Status.CONFOUNDED
        self.status[is_fixed] = Status.FIXED

    def _is_on_ridge(self) -> Array:
        """Tell which values are arbitrary, since they change where the likelihood does not."""
        solution = self.solution
        model = solution.model
        changes = identifiability.changes_along(solution.ridges, model, solution.x, self.jacobian)
        is_endless = ~model.is_probability & (solution.x > model.upper - 1)
        # A coefficient is infinite if a rate that it uses is 0 or 1.
        is_arbitrary = solution.at_bound if self.estimand.scale == "identity" else is_endless
        return changes | np.isnan(self.value) | (self.jacobian[is_arbitrary] != 0).any(axis=0)

    def _can_slide(self) -> Array:
        """Tell which values move by a real amount along a ridge. A multiple of 0 does not."""
        solution = self.solution
        scale = identifiability.log_scale(solution.model, solution.x)
        slopes = solution.ridges @ (np.nan_to_num(self.jacobian) * scale[:, None])
        return np.linalg.norm(slopes, axis=0) > _LEAST_SLIDE

    def _at_generic_point(self) -> tuple[Array, Array]:
        """Tell which quantities follow from fixed values alone, and which the design confounds."""
        solution = self.solution
        model = solution.model
        directions = solution.structural_ridges
        if not (len(directions) or model.has_fixed_values):
            return (np.zeros(len(self.value), dtype=bool),) * 2
        jacobian = self.estimand.linearised(solution.generic_point)[1]
        is_fixed = model.has_fixed_values & (jacobian == 0).all(axis=0)
        changes = identifiability.changes_along(directions, model, solution.generic_point, jacobian)
        return is_fixed, changes

    def _is_at_end_of_range(self) -> Array:
        if self.estimand.scale == "identity":
            return np.zeros(len(self.value), dtype=bool)
        if self.estimand.scale == "log":
            typical = np.max(self.value, initial=1, where=self.value < self.ceiling)
            return self.value - self.least < 10 * AT_BOUND * max(typical / 1e3, 1)
        nearest = np.minimum(self.value, 1 - self.value)
        uses_bound = (self.jacobian[self.solution.at_bound] != 0).any(axis=0)
        is_extrapolation = ~(self.is_on_ridge | uses_bound) & (
            self.se < _MOST_RELATIVE_ERROR * nearest
        )
        return (nearest < 10 * AT_BOUND) & ~is_extrapolation

    def _limit_boundaries(self, z: float) -> None:
        """Put a value that is on a boundary exactly there, with limits from the quadratic approximation."""
        rows = self.status == Status.BOUNDARY
        if not rows.any():
            return
        is_probability = self.estimand.scale == "logit"
        value = np.round(self.value[rows]) if is_probability else self.least[rows]
        reach = np.zeros(len(value))
        if self.solution.boundary is not None:
            reach = self.solution.boundary.reach(self.jacobian[:, rows], z)
        # A product of two zeros has no slope, so the approximation says nothing about it.
        reach = np.where(reach > 10 * AT_BOUND, reach, 1 if is_probability else np.nan)
        other = value + reach
        if is_probability:
            other = np.abs(value - np.minimum(reach, 1))
        self.value[rows] = value
        self.guide = np.where(rows, np.nan, self.guide)
        self.limits[:, rows] = np.fmin(value, other), np.maximum(value, other)

    def _find_doubts(self) -> None:
        estimand = self.estimand
        is_estimable = self.status == Status.ESTIMABLE
        is_size = parameter_type(estimand.labels[0].name).role == "abundance"
        is_large = (
            self.is_on_ridge & ~self.is_structural & (self.value > _MAYBE_INFINITE * self.animals)
        )
        may_be_infinite = (self.status == Status.UNBOUNDED) | (is_large & (estimand.scale == "log"))
        self.is_weak = is_size & is_estimable & ~(self.guide < _MOST_CV * self.value)
        self.is_rough = np.zeros(len(estimand), dtype=bool)
        if estimand.scale == "logit":
            sensitivity = scale_sensitivity(self.value, self.guide, _Z_95)
            self.is_rough = sensitivity > _MOST_SCALE_SENSITIVITY
        self.depends_on_boundary = is_estimable & (self.guide > _MOST_INFLATION * self.se)
        is_searchable = estimand.scale != "identity"
        self.can_be_profiled = is_searchable & (
            is_estimable | (self.status == Status.BOUNDARY) | may_be_infinite
        )
        is_inflated = ~(self.guide < _MOST_TRUSTED_INFLATION * self.se)
        is_already_wide = (estimand.scale == "logit") & (self.limits[1] - self.limits[0] > _WIDE)
        self.doubts = [
            may_be_infinite,
            self.is_weak,
            (self.status == Status.BOUNDARY) & (estimand.coordinates is None),
            is_searchable & is_estimable & is_inflated & ~is_already_wide,
        ]

    def take_profile(self, rows: Array, profile: Profile, z: float, *, keep_wider: bool) -> None:
        """Let the profile likelihood decide some rows.

        Among the studies that hit a boundary, profile limits cover too seldom, because those are
        the unlucky studies. So `keep_wider` keeps any Wald limit that allows more for the boundary.
        """
        limits = profile.limits
        if self.estimand.extra_variance is not None:
            limits = self._with_extra_variance(rows, limits, z)
        if keep_wider and not self.estimand.always_profile:
            wider = (
                np.fmin(limits[0], self.limits[0, rows]),
                np.maximum(limits[1], self.limits[1, rows]),
            )
            limits = np.where(self.depends_on_boundary[rows], wider, limits)
        self.limits[:, rows] = limits
        self.is_profiled[rows] = True
        is_flat_below, is_flat_above = profile.fall_at_end < _FLAT
        is_endless = is_flat_above & (self.estimand.scale == "log")
        self.status[rows] = np.select(
            [is_flat_below & is_flat_above & ~self.doubts[0][rows], is_endless],
            [Status.CONFOUNDED, Status.UNBOUNDED],
            self.status[rows],
        )

    def _with_extra_variance(self, rows: Array, limits: Array, z: float) -> Array:
        """Add the variance that is outside the likelihood, in quadrature on the scale searched."""
        least = self.least[rows]
        estimate = self.value[rows] - least + 1
        margin = z * np.sqrt(np.broadcast_to(self.extra, len(self.value))[rows]) / estimate
        margin[self.doubts[0][rows]] = 0  # Beside an infinite distance, it adds nothing.
        distance = np.hypot(np.log((limits - least + 1) / estimate), margin)
        return np.maximum(least - 1 + estimate * np.exp(distance * [[-1], [1]]), least)

    def finished(self) -> Inference:
        """Blank whatever its status gives no meaning."""
        status = self.status
        is_unbounded = status == Status.UNBOUNDED
        is_estimable = status == Status.ESTIMABLE
        is_fixed = status == Status.FIXED
        value = np.where(is_unbounded | (status == Status.CONFOUNDED), np.nan, self.value)
        se = np.where(is_estimable, self.se * np.sqrt(self.c_hat), np.where(is_fixed, 0, np.nan))
        limits = np.where(
            is_fixed, value, np.where(status == Status.CONFOUNDED, np.nan, self.limits)
        )
        limits[0, is_unbounded] = np.where(self.is_profiled, limits[0], self.least)[is_unbounded]
        limits[1, is_unbounded] = np.nan
        return Inference(
            self.estimand,
            value,
            se,
            limits,
            status,
            self.is_structural,
            self.is_profiled,
            self.depends_on_boundary & is_estimable,
            self.is_weak & is_estimable,
            self.is_rough & is_estimable & ~self.is_profiled,
        )
