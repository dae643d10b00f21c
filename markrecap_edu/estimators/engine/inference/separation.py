"""Separation: a formula's coefficients run off to infinity, to put some rates on a boundary.

This is quasi-complete separation, as in logistic regression (Albert & Anderson 1984, Biometrika
71:1–10). The optimiser stops where the likelihood has become flat to rounding.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ....data import Array
from ..likelihood.model import Model
from ..specification.parameter import Parameter

_SATURATED = 13.8
"""A linear predictor beyond this puts its rate within 1e-6 of the boundary."""
_INTERIOR = 4
"""At this linear predictor a probability is 0.98, and the inverse link still has a useful slope."""
_RANK_TOLERANCE = 1e-9
_LEAST_SLOPE = 1e-13
"""A rate whose slope is smaller is too deep in saturation for any derivative to be trusted."""


class Separation(NamedTuple):
    """The directions that change only the saturated rates.

    Attributes
    ----------
    directions : ndarray of shape (k, size)
        Orthonormal.
    releases : ndarray of shape (size, at most k)
        The same space, scaled so that each column moves those rates by 1, to first order.
    interior : ndarray of shape (size,)
        A point like the estimate, at which no rate is saturated.
    """

    directions: Array
    releases: Array
    interior: Array


def separation_at(model: Model, x: Array) -> Separation:
    """Find any separation at the estimate x."""
    directions = [np.zeros((0, model.size))]
    releases = [np.zeros((model.size, 0))]
    interior = x.copy()
    for parameter, predictor, is_saturated in _saturated_parameters(model, x):
        design = parameter.design.basis.matrix @ parameter.to_basis  # (cells, parameter.size)
        own = _right_null_space(design[~is_saturated])
        if not len(own):
            continue
        embedding = np.eye(model.size)[parameter.where]
        directions.append(own @ embedding)
        slopes = np.exp(-np.abs(predictor[is_saturated]))[:, None] * (design[is_saturated] @ own.T)
        _, sizes, axes = np.linalg.svd(slopes, full_matrices=False)
        usable = sizes > _LEAST_SLOPE
        releases.append(((axes[usable] / sizes[usable, None]) @ own @ embedding).T)
        excess = predictor - np.clip(predictor, -_INTERIOR, _INTERIOR)
        interior[parameter.where] -= np.linalg.lstsq(design, excess, rcond=None)[0]
    return Separation(np.vstack(directions), np.hstack(releases), interior)


def _saturated_parameters(model: Model, x: Array) -> Iterator[tuple[Parameter, Array, Array]]:
    for parameter in model.parameters.values():
        if not parameter.is_direct and parameter.link != "identity":
            predictor = parameter.design.basis.matrix @ (parameter.to_basis @ x[parameter.where])
            if (is_saturated := np.abs(predictor) > _SATURATED).any():
                yield parameter, predictor, is_saturated


def _right_null_space(matrix: Array) -> Array:
    padded = np.vstack([matrix, np.zeros((matrix.shape[1],) * 2)])
    _, singular_values, directions = np.linalg.svd(np.linalg.qr(padded, mode="r"))
    return directions[singular_values < _RANK_TOLERANCE * max(singular_values.max(), 1)]
