"""Parameter redundancy: the directions in which the likelihood is flat, and what stays estimable.

A model is redundant where the Jacobian of its cell probabilities has a null space (Catchpole &
Morgan 1997, Biometrika 84:187–196). At a generic point, that shows what no data of this design
could tell apart. At the estimate, it also shows what these data cannot.

Directions are rows, and are in the logarithms of the probabilities. A product that stays constant
is then a sum.
"""

import numpy as np

from ....data import Array
from ..likelihood.model import Model

NULL_TOLERANCE = 1e-6
"""A smaller singular value counts as 0. Rounding gives about 1e-15, and weak information 1e-3."""
_LOADING_TOLERANCE = 1e-4
"""A smaller component of a unit vector counts as 0."""
_JITTER = 0.4
"""How far the generic point's coordinates differ from each other, on the scale of the link."""


def log_scale(model: Model, x: Array) -> Array:
    """Give dx / du, where u is the logarithm of a probability, or of its odds in a simplex."""
    is_share = model.by_coordinate(lambda parameter: parameter.link == "multinomial logit")
    return np.where(model.is_probability, x * (1 - x * is_share), 1)


def per_row(model: Model, r_factor: Array) -> Array:
    """Scale the information's factor to one animal a row, so that one tolerance suits any study."""
    return r_factor / np.sqrt(max(model.observations / max(len(model.terms[0].weights), 1), 1))


def null_space(matrix: Array, among: Array | None = None) -> Array:
    """Give an orthonormal basis of the null space, in which only the coordinates `among` move."""
    columns = np.arange(len(matrix)) if among is None else np.flatnonzero(among)
    _, singular_values, directions = np.linalg.svd(matrix[:, columns], full_matrices=False)
    is_null = singular_values < NULL_TOLERANCE
    basis = np.zeros((int(is_null.sum()), len(matrix)))
    basis[:, columns] = directions[is_null]
    return basis


def generic_point(model: Model) -> Array:
    """Give values with no coincidences among them, at which no cell's probability is tiny.

    The longer the study, the higher survival must be for that, and the lower capture and recovery.
    """
    occasions = max(len(parameter.occasions) for parameter in model.parameters.values())
    by_role: dict[str | None, float] = {
        "survival": 1 - min(0.25, 1.5 / occasions),
        "capture": min(0.4, 3 / occasions),
        "recovery": min(0.04, 0.4 / occasions),
    }
    jitter = _JITTER * np.sin(np.arange(model.size) ** 2 + 1)
    each = [
        x.coordinates(by_role.get(x.type.role, x.start), jitter[x.where])
        for x in model.parameters.values()
    ]
    return np.concatenate(each)


def firm_zeros(directions: Array, is_zero: Array, is_idle: Array) -> Array:
    """Tell which coordinates must be 0 although they are redundant, as p is on an occasion with no catch.

    A 0 is not firm if a coordinate that it trades against is also 0, or affects no cell.
    """
    trades = np.abs(directions.T @ directions) > NULL_TOLERANCE
    np.fill_diagonal(trades, False)
    return is_zero & ~(trades & (is_zero | is_idle)).any(axis=1)


def moved_by(directions: Array) -> Array:
    """Tell which coordinates change along any of the directions."""
    return np.linalg.norm(directions, axis=0) > _LOADING_TOLERANCE


def changes_along(directions: Array, model: Model, x: Array, jacobian: Array) -> Array:
    """Tell which of m functions change along any of the directions. `jacobian` has shape (size, m)."""
    if not len(directions):
        return np.zeros(jacobian.shape[1], dtype=bool)
    scaled = np.nan_to_num(jacobian) * log_scale(model, x)[:, None]
    along = np.linalg.norm(directions @ scaled, axis=0)
    return along > _LOADING_TOLERANCE * np.linalg.norm(scaled, axis=0)


def estimable_products(directions: Array) -> list[tuple[int, ...]]:
    """List the products of confounded coordinates that stay constant along all the directions."""
    confounded = np.flatnonzero(moved_by(directions))
    if not len(confounded):
        return []
    _, singular_values, basis = np.linalg.svd(directions[:, confounded])
    estimable = basis[int((singular_values > _LOADING_TOLERANCE).sum()) :]
    products = set()
    for order in (np.s_[:], np.s_[::-1]):  # Each order of elimination may show other products.
        for row in _reduced_row_echelon(estimable[:, order]):
            is_factor = row > 0.5
            if is_factor.sum() > 1 and np.abs(row - is_factor).max() < _LOADING_TOLERANCE:
                products.add(tuple(sorted(confounded[order][is_factor].tolist())))
    return sorted(products)


def _reduced_row_echelon(rows: Array) -> Array:
    """Apply Gauss-Jordan elimination with partial pivoting."""
    rows = rows.copy()
    rank = 0
    for column in range(rows.shape[1]):
        if rank < len(rows) and np.abs(rows[rank:, column]).max() > NULL_TOLERANCE:
            pivot = rank + int(np.abs(rows[rank:, column]).argmax())
            rows[[rank, pivot]] = rows[[pivot, rank]]
            leading = rows[rank] / rows[rank, column]
            rows -= np.outer(rows[:, column], leading)
            rows[rank] = leading
            rank += 1
    return rows
