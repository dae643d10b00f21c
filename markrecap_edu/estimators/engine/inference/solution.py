"""A model at its maximum: the estimate, its null spaces and its covariance."""

from functools import cached_property

import numpy as np
from scipy import linalg

from ....data import Array
from ..fitting.maximise import AT_BOUND, maximise
from ..likelihood.model import Model
from . import identifiability
from .boundary import Boundary
from .identifiability import NULL_TOLERANCE, moved_by, null_space
from .separation import Separation, separation_at

_LEAST_FIRM_SLOPE = 0.5
"""A redundant probability is not held at 0 by the data if ln L falls by less over its whole range."""
_LEAST_MULTIPLIER = 1e-5
"""A coordinate on a bound is held there by the data only if the gradient is larger than this."""
_SAME_DIRECTION = 1e-4
"""Held directions that differ by less than this are one direction, found in two ways."""
_RELATIVE_STEP = 1e-4
"""For central differences of the gradient, as a share of the distance to the nearest bound."""


class Solution:
    """The maximum-likelihood estimate of a model. All that follows from it is computed on first use.

    Directions are rows of length `model.size`, on the scale that `identifiability` describes.

    Attributes
    ----------
    x : ndarray of shape (size,)
    log_likelihood : float
    converged : bool
    at_bound : ndarray of bool of shape (size,)
    """

    def __init__(self, model: Model) -> None:
        self.model = model
        self.x, self.log_likelihood, self.converged = maximise(model)
        self.at_bound = np.minimum(self.x - model.lower, model.upper - self.x) < AT_BOUND

    @cached_property
    def gradient(self) -> Array:
        """The gradient of the log-likelihood. It is 0 except where a bound or a constraint is active."""
        return self.model.log_likelihood(self.x[None])[1][0]

    @cached_property
    def information_factor(self) -> Array:
        """The R for which R′R is the Fisher information at the estimate."""
        return self.model.information_factor(self.x)

    def _on_log_scale(self, r_factor: Array, x: Array) -> Array:
        return identifiability.per_row(self.model, r_factor) * identifiability.log_scale(
            self.model, x
        )

    @cached_property
    def _sensitivity(self) -> Array:
        return self._on_log_scale(self.information_factor, self.x)

    @cached_property
    def generic_point(self) -> Array:
        """A point at which the design alone decides what is estimable."""
        return identifiability.generic_point(self.model)

    @cached_property
    def structural_null_space(self) -> Array:
        """The directions that no data of this design could identify."""
        # The rank at a generic point is at least the rank anywhere else.
        if "information_factor" in vars(self) and not self.at_bound.any() and not len(self._flat):
            return self._flat
        r_factor = self.model.information_factor(self.generic_point)
        return null_space(self._on_log_scale(r_factor, self.generic_point))

    @property
    def n_parameters(self) -> int:
        """The number of parameters that the design can identify. One on a boundary still counts."""
        return self.model.size - len(self.structural_null_space)

    @cached_property
    def separation(self) -> Separation:
        """The directions along which coefficients have run off to infinity."""
        return separation_at(self.model, self.x)

    @cached_property
    def _flat(self) -> Array:
        """The null space at the estimate, among the coordinates that are not on a bound."""
        return null_space(self._sensitivity, ~self.at_bound)

    @cached_property
    def _is_zero(self) -> Array:
        return self.model.is_probability & (self.x < AT_BOUND)

    @cached_property
    def _is_pinned(self) -> Array:
        """Which coordinates are on a bound, and cannot leave it at no cost."""
        blocks = [x for x in self.model.blocks if x.can_identify_by_gradient]
        gradient = self.gradient
        if len(blocks) < len(self.model.blocks):
            gradient = self.model.with_blocks(blocks).log_likelihood(self.x[None])[1][0]
        return self._is_zero | (self.at_bound & (np.abs(gradient) > _LEAST_MULTIPLIER))

    @cached_property
    def confounded(self) -> Array:
        """Which coordinates have no estimate of their own: by design, or in these data."""
        if not self.at_bound.any():
            return moved_by(self._flat) | moved_by(self.structural_null_space)
        columns = identifiability.per_row(self.model, self.information_factor)
        is_idle = np.linalg.norm(columns, axis=0) < NULL_TOLERANCE
        structural = self.structural_null_space
        is_firm = identifiability.firm_zeros(structural, self._is_zero, is_idle)
        is_firm &= np.abs(self.gradient) > _LEAST_FIRM_SLOPE
        local = null_space(self._sensitivity, ~self._is_pinned)
        return (moved_by(structural) & ~is_firm) | moved_by(local) | is_idle

    @cached_property
    def structural_ridges(self) -> Array:
        """The structural directions that are left when the data hold some coordinates at 0."""
        directions = self.structural_null_space
        is_held = moved_by(directions) & ~self.confounded
        if not is_held.any():
            return directions
        return linalg.null_space(directions[:, is_held].T, NULL_TOLERANCE).T @ directions

    @cached_property
    def ridges(self) -> Array:
        """The flat directions at the estimate itself. An estimable function is constant along them."""
        local = self._flat
        if self.at_bound.any():
            local = null_space(self._sensitivity, ~self._is_pinned | self.confounded)
        return np.vstack([local, self.separation.directions])

    @cached_property
    def _active_constraints(self) -> Array:
        """The gradients of the constraints that hold with equality, with shape (k, size)."""
        if not self.model.is_constrained:
            return np.zeros((0, self.model.size))
        values, jacobian = self.model.constraints(self.x)
        return jacobian[values < AT_BOUND]

    @cached_property
    def _free_axes(self) -> Array:
        """An orthonormal basis (size, k) of the moves that keep to every boundary and off every ridge."""
        is_free = ~self.at_bound
        axes = np.eye(self.model.size)[:, is_free]
        if not (
            len(self._flat) or len(self.separation.directions) or len(self._active_constraints)
        ):
            return axes
        flat = self._flat * identifiability.log_scale(self.model, self.x)
        held = np.vstack([flat, self.separation.directions, self._active_constraints])
        held = held[:, is_free] / (np.linalg.norm(held, axis=1, keepdims=True) + 1e-300)
        return axes @ linalg.null_space(held, _SAME_DIRECTION) if held.size else axes

    @cached_property
    def covariance(self) -> Array:
        """The inverse of the observed information. As in MARK, it takes every boundary as known."""
        axes = self._free_axes
        if not axes.size:
            return np.zeros((self.model.size,) * 2)
        information = np.nan_to_num(axes.T @ self._observed_information() @ axes)
        eigenvalues, vectors = np.linalg.eigh(information)
        axes = axes @ vectors
        return axes / np.where(eigenvalues > 0, eigenvalues, np.nan) @ axes.T

    def _observed_information(self) -> Array:
        """Give the negative Hessian of the free coordinates, by central differences of the gradient."""
        is_free = ~self.at_bound
        room = np.minimum(self.x - self.model.lower, self.model.upper - self.x)
        widths = _RELATIVE_STEP * np.minimum(room, 0.5)[is_free]
        steps = np.eye(self.model.size)[is_free] * widths[:, None]
        below, above = np.split(
            self.model.log_likelihood(self.x + np.vstack([-steps, steps]))[1], 2
        )
        hessian = np.zeros((self.model.size,) * 2)
        hessian[is_free] = (below - above) * is_free / (2 * widths[:, None])
        return (hessian + hessian.T) / 2

    @cached_property
    def boundary(self) -> Boundary | None:
        """How the likelihood falls as the estimate leaves its boundaries, if it is on any."""
        releases = [np.eye(self.model.size)[:, self.at_bound], self.separation.releases]
        if len(self._active_constraints):
            releases.append(np.linalg.pinv(self._active_constraints * ~self.at_bound, 1e-6))
        directions = np.hstack(releases)
        if not directions.size:
            return None
        slopes = np.abs(self.gradient @ directions)
        start = releases[0].shape[1]
        slopes[start : start + releases[1].shape[1]] = 0  # There the gradient is only rounding.
        return Boundary(self.information_factor, self._free_axes, directions, slopes)
