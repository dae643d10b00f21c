"""A well-conditioned basis for the columns of a design matrix.

The design matrix X is what the user wrote, and it gives the coefficients their meaning. It can be
too ill-conditioned to compute with. So it is factored as X = Z A, where each column of Z is a
contrast times a monomial in centred variables (see `polynomials`), and A holds the polynomials'
coefficients. Column operations T on A then give the basis B = X T, without ever forming X.
"""

from functools import cached_property

import numpy as np
import pandas as pd
from scipy import sparse

from ....data import Array
from ..size_limits import MOST_COLUMNS
from .expressions import FormulaError
from .formula_terms import Contrasts, Terms, times
from .polynomials import Expansion, Monomial
from .rank import column_echelon, independent_columns

_ALIASED = 1e-9
"""A column is aliased if less than this share of it is independent of the columns before it."""
_ESTIMABLE = 1e-6
"""A new row may break the relations among the aliased columns by this share, and no more."""


class Basis:
    """The basis for the rows of one frame, and its extension to other rows.

    Attributes
    ----------
    kept : ndarray of shape (coefficients,)
        The columns of X that are not aliased.
    matrix : sparse array of shape (rows, coefficients)
        B, whose first j columns span the same space as the first j that are kept.
    to_coefficients : ndarray of shape (coefficients, coefficients)
        The part of T that turns weights on B into coefficients of the kept columns.
    """

    def __init__(self, terms: Terms, contrasts: Contrasts, frame: pd.DataFrame) -> None:
        self._expansion = Expansion(frame)
        self._monomials, self._polynomials = _expanded(terms, contrasts, self._expansion)
        self._tolerance = max(_ALIASED, 100 * self._expansion.rounding_error)
        monomials = self._monomials_for(frame, contrasts)
        self._independent = independent_columns(monomials, self._tolerance)
        weights = self._independent.weights
        sizes = np.abs(weights) @ np.abs(self._polynomials)
        self._echelon = column_echelon(weights @ self._polynomials, sizes, _ALIASED)
        self.kept = self._echelon.kept
        if not len(self.kept):
            raise FormulaError("is 0 everywhere. Add a term, or write '~ 1'.")
        self._reduced = self._echelon.reduced[:, self.kept]
        self.matrix = monomials[:, self._independent.kept] @ sparse.csr_array(self._reduced)
        self.to_coefficients = self._echelon.operations[np.ix_(self.kept, self.kept)]

    def _monomials_for(self, frame: pd.DataFrame, contrasts: Contrasts) -> sparse.csr_array:
        """Give Z, of shape (rows, monomials)."""
        z = self._expansion.standardised(frame)
        columns = contrasts.matrix[:, [contrast for contrast, _ in self._monomials]]
        return times(columns, [[z[i] for i in monomial] for _, monomial in self._monomials]).tocsr()

    def rows_for(self, frame: pd.DataFrame, contrasts: Contrasts) -> Array:
        """Give B for other rows, with NaN for any that would need an aliased column's coefficient."""
        monomials = self._monomials_for(frame, contrasts).toarray()
        independent = monomials[:, self._independent.kept]
        # A monomial that depended on the others in the fitted rows need not do so in these.
        departure = monomials - independent @ self._independent.weights
        sizes = 1 + np.abs(independent) @ np.abs(self._independent.weights)
        departure[np.abs(departure) < 10 * self._tolerance * sizes] = 0
        operations = self._echelon.operations
        rows = independent @ self._echelon.reduced + departure @ self._polynomials @ operations
        cancelled = np.abs(departure) @ np.abs(self._polynomials) @ np.abs(operations)
        needs_aliased = np.delete(np.abs(rows) > _ESTIMABLE * cancelled, self.kept, axis=1)
        return np.where(needs_aliased.any(axis=1, keepdims=True), np.nan, rows[:, self.kept])

    @cached_property
    def whitening(self) -> Array:
        """The matrix W for which the columns of ``matrix @ W`` are orthogonal, with mean square 1."""
        r_factor = np.linalg.qr(self._independent.r_factor @ self._reduced, mode="r")
        r_factor *= np.sign(np.diag(r_factor))[:, None]
        return np.linalg.inv(r_factor) * np.sqrt(self.matrix.shape[0])


def _expanded(
    terms: Terms, contrasts: Contrasts, expansion: Expansion
) -> tuple[list[tuple[int, Monomial]], Array]:
    """Give the contrast and monomial of each column of Z, and A. Equal contrasts count as one."""
    matrix = contrasts.matrix
    first_with: dict[tuple[bytes, bytes], int] = {}
    places: dict[tuple[int, Monomial], int] = {}
    entries = {}
    for column, factors in enumerate(contrasts.numeric):
        stored = slice(*matrix.indptr[column : column + 2])
        pattern = matrix.indices[stored].tobytes(), matrix.data[stored].tobytes()
        contrast = first_with.setdefault(pattern, column)
        polynomial = expansion.product(terms.factors[x] for x in factors)
        for monomial in sorted(polynomial, key=len):
            place = places.setdefault((contrast, monomial), len(places))
            entries[place, column] = polynomial[monomial]
        if len(places) > MOST_COLUMNS:
            raise FormulaError("is too large. Leave out some of its interactions.")
    polynomials = np.zeros((len(places), matrix.shape[1]))
    for entry, coefficient in entries.items():
        polynomials[entry] = coefficient
    return list(places), polynomials
