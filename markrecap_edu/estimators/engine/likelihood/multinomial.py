"""The multinomial term, which is the fast path for m-arrays; and inequality constraints."""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from ....data import Array
from ..autodiff import TINY, Traced, elementwise, tangent_of
from .term import ROUNDING_ERROR, Rates, Term

_LEAST_INFORMATIVE = 1e-7
"""A cell with a smaller probability is left out of the information, which would be infinite at 0."""
_SUM_TOLERANCE = 1e-6
"""Far more than rounding, and far less than a missing cell."""
_LEAST_DIVISOR = 1e-100
"""Keeps the derivative of a logarithm small enough for later products not to overflow."""


class Mixture(NamedTuple):
    """Cell probabilities that are to be averaged over a latent axis.

    Attributes
    ----------
    probabilities : Traced of shape (sets, rows or 1, latent, cells)
    mixing : Traced or ndarray of shape (sets, rows or 1, latent)
        The weight of each latent class, quadrature node or mask point.
    """

    probabilities: Traced
    mixing: Traced | Array

    def averaged(self) -> Traced:
        """Give the cell probabilities, with shape (sets, rows or 1, cells)."""
        return (self.probabilities * self.mixing[..., None]).sum(-2)[..., 0, :]


@dataclass(frozen=True, eq=False)
class Multinomial(Term[Traced | Mixture]):
    """A table of counts, `weights`, of shape (rows, cells). Each row is an independent multinomial.

    ln L = Σ count × ln π, without the multinomial coefficients. The function gives π, with shape
    (sets, rows or 1, cells), or a `Mixture`.

    Attributes
    ----------
    constrained : slice, optional
        The columns that some parameter values would make negative, as when S + f exceeds 1.
    conditional : bool
        Whether to divide each row by its sum, as for animals that were caught at least once.
    """

    constrained: slice | None = field(default=None, kw_only=True)
    conditional: bool = field(default=False, kw_only=True)

    def probabilities(self, rates: Rates) -> Traced:
        """Give π, with shape (sets, rows, cells)."""
        pi = self.evaluate(rates)
        if isinstance(pi, Mixture):
            if pi.probabilities.shape[2] > self.latent:
                raise ValueError(f"Give the term latent={pi.probabilities.shape[2]}.")
            pi = pi.averaged()
        if self.conditional:
            pi = pi / pi.sum()
        if pi.shape[1:] == self.weights.shape:
            return pi
        if pi.shape[1:] != (1, self.weights.shape[1]):
            raise ValueError(
                f"The counts have shape {self.weights.shape}, so their probabilities must have "
                f"shape (sets, rows or 1, {self.weights.shape[1]}), not {pi.shape}."
            )
        return pi + np.zeros((len(self.weights), 1))

    def log_likelihood(self, rates: Rates) -> Traced:
        """Give ln π. Below a `floor` it continues as its tangent, which leads a search back."""
        pi = self.probabilities(rates)
        floored = np.maximum(pi.value, self.floor or TINY)
        logarithm = np.log(floored)
        if self.floor:
            logarithm += (pi.value - floored) / floored
        elif self.constrained:
            is_infeasible = pi.value[..., self.constrained].min(axis=(1, 2)) < -ROUNDING_ERROR
            logarithm[is_infeasible] = np.nan
        floored += _LEAST_DIVISOR
        return elementwise(logarithm, (pi, np.reciprocal(floored, out=floored)))

    def information_rows(self, rates: Rates) -> Array:
        """Give the rows of the expected information, Σ R (∂π)(∂π)′ / π, where R is a row's total."""
        pi = self.probabilities(rates)
        totals = self.weights.sum(axis=1, keepdims=True)
        sums = pi.value[0].sum(axis=1)[totals[:, 0] > 0]
        if len(wrong := sums[np.abs(sums - 1) > _SUM_TOLERANCE]):
            raise ValueError(
                f"A row of this model's probabilities adds up to {wrong[0]:.4g}, and not to 1. Give "
                "it a last cell with autodiff.append_complement, or pass conditional=True."
            )
        possible = (totals > 0) & (pi.value[0] > _LEAST_INFORMATIVE)
        scale = np.sqrt((totals / pi.value[0])[possible])
        return (tangent_of(pi)[:, possible] * scale).T

    @property
    def is_constrained(self) -> bool:
        """Whether any columns are constrained."""
        return self.constrained is not None

    def constraints(self, rates: Rates) -> Traced:
        """Give the probabilities in the constrained columns."""
        return self.probabilities(rates)[..., self.constrained].reshape(-1)

    def expected_counts(self, rates: Rates) -> Traced:
        """Give R π."""
        return self.probabilities(rates) * self.weights.sum(axis=1, keepdims=True)

    def rules_out_the_data(self, rates: Rates) -> bool:
        """Tell whether an animal is in a cell whose probability is 0, to within rounding."""
        return bool((self.probabilities(rates).value[0][self.weights > 0] < ROUNDING_ERROR).any())


class Inequality(Term[Traced]):
    """Requires that its function is not negative. Its `weights` are zeros, of the function's shape."""

    def log_likelihood(self, rates: Rates) -> Traced:
        """Give 0, or NaN where the inequality fails."""
        slack = self.evaluate(rates)
        is_infeasible = (slack.value < -ROUNDING_ERROR) & (self.floor is None)
        return elementwise(np.where(is_infeasible, np.nan, 0.0), (slack, 0.0))

    @property
    def is_constrained(self) -> bool:
        """It always is."""
        return True

    def constraints(self, rates: Rates) -> Traced:
        """Give the function's values."""
        return self.evaluate(rates).reshape(-1)
