"""Pearson's test of a model's first table of counts against what the fit expects."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import sparse

from ....data import Array
from ...pooling import pooled_pearson, pooled_slopes
from ..autodiff import tangent_of
from ..likelihood.term import Rates, Term
from ..size_limits import CELLS_AT_ONCE
from .solution import Solution


@dataclass(frozen=True, eq=False)
class Layout:
    """How the first term's table is shown.

    Attributes
    ----------
    title, explanation : str
        The heading and the words of its step in the working.
    corner : str
        What the rows are.
    rows, columns : sequence of str
    shown_as : ndarray of int, optional
        The place among `rows` to which each of the term's rows is added; by default its own.
    """

    title: str
    explanation: str
    corner: str
    rows: Sequence[str]
    columns: Sequence[str]
    shown_as: Array | None = None

    def aggregation(self) -> sparse.csc_array:
        """Give the matrix of shape (rows shown, the term's rows) that adds the rows up."""
        places = np.arange(len(self.rows)) if self.shown_as is None else self.shown_as
        entries = np.ones(len(places)), (places, np.arange(len(places)))
        return sparse.csc_array(entries, shape=(len(self.rows), len(places)))

    def frame(self, cells: Array) -> pd.DataFrame:
        """Add the rows up, and name them."""
        index = pd.Index(self.rows, name=self.corner)
        return pd.DataFrame(self.aggregation() @ cells, index, self.columns)


def pearson(
    solution: Solution, layout: Layout, observed: Array, expected: Array
) -> tuple[float, int]:
    """Give χ², with thin cells pooled from the right, and its degrees of freedom."""
    rows = [pooled_pearson(*pair) for pair in zip(observed, expected, strict=True)]
    df = sum(max(cells - 1, 0) for _, cells in rows) - _df_used(solution, layout, expected)
    return sum(statistic for statistic, _ in rows), max(df, 0)


def _expected_tangent(term: Term, rates: Rates) -> Array:
    expected = term.expected_counts(rates)
    assert expected is not None
    return np.moveaxis(tangent_of(expected), 0, -1)


def _df_used(solution: Solution, layout: Layout, expected: Array) -> int:
    """Give trace(I⁻¹ J): I is all the information, and J is what the pooled table keeps of it.

    Each parameter uses only that share of a degree of freedom (Chernoff & Lehmann 1954).
    """
    is_free = ~solution.at_bound
    if not is_free.any():
        return 0
    model = solution.model
    aggregation = layout.aggregation()
    jacobian = np.zeros((*expected.shape, int(is_free.sum())))
    row = 0
    blocks = list(model.terms[0].blocks(CELLS_AT_ONCE))
    for own in model.jacobians(solution.x, _expected_tangent, blocks):  # (rows, cells, size)
        shown = aggregation[:, row : row + len(own)] @ own[..., is_free].reshape(len(own), -1)
        jacobian += shown.reshape(jacobian.shape)
        row += len(own)
    kept = np.zeros((jacobian.shape[-1],) * 2)
    for i in np.flatnonzero(expected.sum(axis=1) > 0):
        pooled = pooled_slopes(jacobian[i], expected[i])
        kept += pooled.T @ pooled
    r_factor = solution.information_factor[:, is_free]
    return round(np.trace(np.linalg.pinv(r_factor.T @ r_factor, 1e-10, hermitian=True) @ kept))


def side_by_side(observed: pd.DataFrame, expected: Array) -> pd.DataFrame:
    """Write each count with its expected value in brackets."""
    write = np.vectorize(lambda o, e: f"{o} ({e:.1f})" if o or e else "", otypes=[object])
    table = write(observed.to_numpy(), expected)
    return pd.DataFrame(table, observed.index, observed.columns).reset_index()
