"""Find which columns of a matrix are linear combinations of the columns before them."""

from typing import NamedTuple

import numpy as np
from scipy import linalg, sparse

from ....data import Array

_CELLS_AT_ONCE = 2_000_000


def update_r(r_factor: Array, rows: Array) -> Array:
    """Update the R factor of a QR decomposition with more rows."""
    return np.asarray(np.linalg.qr(np.vstack([r_factor, rows]), mode="r"))


class Independent(NamedTuple):
    """The k independent columns of a matrix Z that has q columns.

    Attributes
    ----------
    kept : ndarray of shape (k,)
        Their places.
    r_factor : ndarray of shape (k, k)
        The R factor of the QR decomposition of ``Z[:, kept]``.
    weights : ndarray of shape (k, q)
        ``Z = Z[:, kept] @ weights``. Weights that are only rounding error are exactly 0.
    """

    kept: Array
    r_factor: Array
    weights: Array


def independent_columns(matrix: sparse.csr_array, tolerance: float) -> Independent:
    """Keep each column whose residual on those before it is over `tolerance` of its own length.

    This is Gram-Schmidt with reorthogonalisation, applied to the matrix's R factor.
    """
    rows, columns = matrix.shape
    whole = np.zeros((0, columns))
    step = max(_CELLS_AT_ONCE // max(columns, 1), columns)
    for start in range(0, rows, step):
        whole = update_r(whole, matrix[start : start + step].toarray())
    lengths = np.linalg.norm(whole, axis=0)
    kept: list[int] = []
    orthonormal = np.zeros((columns, len(whole)))
    for place, column in enumerate(whole.T):
        earlier = orthonormal[: len(kept)]
        residual = column - earlier.T @ (earlier @ column)
        residual -= earlier.T @ (earlier @ residual)
        if (length := np.linalg.norm(residual)) > tolerance * lengths[place]:
            orthonormal[len(kept)] = residual / length
            kept.append(place)
    places = np.array(kept, dtype=int)
    projections = orthonormal[: len(kept)] @ whole
    projections[places[:, None] > np.arange(columns)] = 0
    r_factor = projections[:, places]
    weights = linalg.solve_triangular(r_factor, projections) if kept else projections
    weights[np.abs(weights) * lengths[places, None] < tolerance * lengths] = 0
    weights[:, places] = np.eye(len(kept))
    return Independent(places, r_factor, weights)


class Echelon(NamedTuple):
    """The column echelon form of a matrix M of shape (k, p).

    Attributes
    ----------
    kept : ndarray
        The places of the columns that are independent of those before them.
    reduced : ndarray of shape (k, p)
        ``M @ operations``. The columns that are not kept are 0.
    operations : ndarray of shape (p, p)
        Upper triangular, with a positive diagonal.
    """

    kept: Array
    reduced: Array
    operations: Array


def column_echelon(matrix: Array, sizes: Array, tolerance: float) -> Echelon:
    """Reduce the columns in order, by Gaussian elimination with partial pivoting.

    The rows may differ in scale by any factor. An entry is taken for 0 only if it has cancelled to
    less than `tolerance` of the largest number that was added to make it, which `sizes` gives at
    the start. So an entry of 1 survives in a column whose other entries are 10²⁰.
    """
    columns = matrix.shape[1]
    reduced, sizes, operations = matrix.copy(), sizes.copy(), np.eye(columns)
    kept = []
    for place in range(columns):
        column = reduced[:, place]
        column[np.abs(column) <= tolerance * sizes[:, place]] = 0
        if not column.any():
            continue
        kept.append(place)
        pivot = np.abs(column).argmax()
        operations[:, place] /= abs(column[pivot])
        column /= abs(column[pivot])
        later = place + 1 + np.flatnonzero(reduced[pivot, place + 1 :])
        later = later[np.abs(reduced[pivot, later]) > tolerance * sizes[pivot, later]]
        if len(later):
            multipliers = reduced[pivot, later] / column[pivot]
            update = np.outer(column, multipliers)
            reduced[:, later] -= update
            sizes[:, later] = np.maximum(sizes[:, later], np.abs(update))
            operations[:, later] -= np.outer(operations[:, place], multipliers)
        reduced[pivot, place + 1 :] = 0
    return Echelon(np.array(kept, dtype=int), reduced, operations)
