"""A design matrix, with its aliased columns left out."""

from collections.abc import Iterator, Mapping
from functools import cached_property
from math import prod

import numpy as np
import pandas as pd
from scipy import sparse

from ....data import Array
from ....working import listing
from ..size_limits import MOST_COLUMNS, MOST_PARAMETERS
from .basis import Basis
from .expressions import check_levels, evaluate, label
from .formula_terms import Contrasts, contrasts_of, parse_terms, times
from .formulas import Rule
from .variables import Variable, distinct


class Design:
    """One row for each distinct cell, and one column for each coefficient.

    Attributes
    ----------
    frame : DataFrame
        The values of the variables in each row.
    terms, left_out : list of str
        The names of the columns, and of the aliased columns.
    notes : list of str
        About any part of the formula that has no effect.
    basis : Basis
        Columns that span the same space. All fitting uses these, and `matrix` is only shown.
    """

    def __init__(self, rule: Rule, frame: pd.DataFrame, variables: Mapping[str, Variable]) -> None:
        for name in frame.select_dtypes("category"):
            if not np.bincount(
                frame[name].cat.codes, minlength=len(frame[name].cat.categories)
            ).all():
                frame[name] = frame[name].cat.remove_unused_categories()
        self.rule, self.frame = rule, frame
        self._terms = parse_terms(rule.formula)
        with rule.quoted_in_errors():
            for tree in self._terms.factors.values():
                check_levels(tree, frame)
            factors, numbers = self._values(frame)
            self._levels = {x: factor.categories for x, factor in factors.items()}
            self._check_size(variables)
            contrasts = contrasts_of(self._terms, factors, len(frame))
            self._whole = self._multiplied(frame, contrasts, numbers)
            self.basis = Basis(self._terms, contrasts, frame)
        self.terms = [contrasts.names[i] for i in self.basis.kept]
        self.notes = [f"In {rule.option}={rule.said!r}, {x}" for x in self._doubts(numbers)]
        self.left_out = np.delete(contrasts.names, self.basis.kept).tolist()

    def _doubts(self, numbers: Mapping[str, Array]) -> Iterator[str]:
        yield from self._terms.notes
        for placeholder, values in numbers.items():
            if values.dtype == bool and values.all() == values.any():
                written = label(self._terms.factors[placeholder])
                yield f"{written} is {'always' if values.all() else 'never'} true, so it changes nothing."

    def _values(self, frame: pd.DataFrame) -> tuple[dict[str, pd.Categorical], dict[str, Array]]:
        """Evaluate the expressions, and sort them into the categorical and the numeric."""
        factors, numbers = {}, {}
        for placeholder, tree in self._terms.factors.items():
            if isinstance(values := evaluate(tree, frame), pd.Categorical):
                self._refuse_rows(frame, np.flatnonzero(values.codes < 0))
                factors[placeholder] = values
            else:
                self._refuse_rows(frame, np.flatnonzero(~np.isfinite(values)))
                numbers[placeholder] = values
        return factors, numbers

    def _check_size(self, variables: Mapping[str, Variable]) -> None:
        shapes = [
            [len(self._levels[x]) for x in product if x in self._levels]
            for product in self._terms.products
        ]
        largest = max(map(prod, shapes))
        in_all = sum(prod(max(levels - 1, 1) for levels in shape) for shape in shapes)
        if self.rule.is_formula and (largest > MOST_PARAMETERS or in_all > MOST_COLUMNS):
            why = "".join(f" {note}" for x in variables.values() for note in x.notes)
            raise self.rule.refusal(
                f"has about {max(largest, in_all):,} parameters, and the limit is "
                f"{MOST_PARAMETERS:,}. Leave out a factor with many levels.{why}"
            )

    def _multiplied(
        self, frame: pd.DataFrame, contrasts: Contrasts, numbers: Mapping[str, Array]
    ) -> sparse.csc_array:
        """Give the design matrix, with the aliased columns still in it."""
        matrix = times(contrasts.matrix, [[numbers[x] for x in each] for each in contrasts.numeric])
        self._refuse_rows(frame, matrix.indices[~np.isfinite(matrix.data)])
        return matrix

    def _refuse_rows(self, frame: pd.DataFrame, undefined: Array) -> None:
        if len(undefined):
            row = undefined.min()
            where = listing(f"{name} is {frame[name].iloc[row]}" for name in self.rule.names)
            raise self.rule.refusal(
                f"has no value where {where}, as with the logarithm of 0 or a number too large to hold."
            )

    @cached_property
    def matrix(self) -> sparse.csr_array:
        """The design matrix, of shape (rows, coefficients)."""
        return self._whole[:, self.basis.kept].tocsr()

    def rows_for(self, frame: pd.DataFrame) -> Array:
        """Give the design matrix of other cells, with NaN where `basis_for` has it."""
        whole, basis = self._extended_to(frame)
        return np.where(np.isnan(basis), np.nan, whole[:, self.basis.kept].toarray())

    def basis_for(self, frame: pd.DataFrame) -> Array:
        """Give the basis of other cells; NaN for one that needs a level or a column that it lacks."""
        return self._extended_to(frame)[1]

    def _extended_to(self, frame: pd.DataFrame) -> tuple[sparse.csc_array, Array]:
        factors, numbers = self._values(frame)
        known = np.ones(len(frame), dtype=bool)
        for name in self.frame.select_dtypes("category"):
            known &= frame[name].isin(self.frame[name].cat.categories).to_numpy()
        for placeholder, levels in self._levels.items():
            codes = levels.get_indexer(factors[placeholder].categories)[factors[placeholder].codes]
            known &= codes >= 0
            factors[placeholder] = pd.Categorical.from_codes(np.maximum(codes, 0), levels)
        contrasts = contrasts_of(self._terms, factors, len(frame))
        whole = self._multiplied(frame, contrasts, numbers)
        return whole, np.where(known[:, None], self.basis.rows_for(frame, contrasts), np.nan)

    def distinct_rows(self) -> tuple[Array, Array] | None:
        """Give the index and inverse of the distinct rows, if there are only as many as columns."""
        rows, columns = self.basis.matrix.shape
        fingerprint = self.basis.matrix @ np.sqrt(np.pi + np.arange(columns))
        codes, values = pd.factorize(fingerprint.round(11))  # The basis is of order 1.
        return distinct([codes], rows) if len(values) == columns else None
