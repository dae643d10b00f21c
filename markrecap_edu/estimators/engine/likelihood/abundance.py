"""The term through which a population's size enters a full likelihood."""

from dataclasses import dataclass, field, replace
from typing import ClassVar, Self

import numpy as np
from scipy.special import digamma, gammaln

from ....data import Array
from ....working.parameters import ParameterType
from ..autodiff import Traced, elementwise, tangent_of
from .term import Rates, Term

UNSEEN = ParameterType("unseen", "animals never caught", "f₀", link="log1p")
"""The parameter f₀ = N − n, which keeps N at or above the n animals seen."""

_LEAST_PROBABILITY = 1e-15


@dataclass(frozen=True, eq=False)
class Abundance(Term[tuple[Traced, Traced]]):
    """The binomial probability of catching n of N animals, for one population in each row.

    ln L = ln N! − ln (N − n)! + n ln p* + (N − n) ln(1 − p*), with N continuous (Sanathanan 1972,
    Annals of Mathematical Statistics 43:142–152). The factor 1 / n! is left out.

    The `weights` are ones and `seen` is n, both of shape (rows, 1). The function gives f₀ and
    p*, the probability of being caught at least once. Each has shape (sets, rows or 1, 1).
    """

    seen: Array = field(kw_only=True)
    # The variance of n always favours p* = 1 a little, even when no animal was ever caught twice.
    can_identify_by_gradient: ClassVar[bool] = False

    def select_rows(self, rows: slice) -> Self:
        """Keep some populations."""
        return replace(super().select_rows(rows), seen=self.seen[rows])

    def log_likelihood(self, rates: Rates) -> Traced:
        """Give the log-likelihood of each population."""
        unseen, detection = self.evaluate(rates)
        n = self.seen
        f0 = unseen.value
        caught = np.clip(detection.value, _LEAST_PROBABILITY, 1 - _LEAST_PROBABILITY)
        log_missed = np.log1p(-caught)
        value = gammaln(n + f0 + 1) - gammaln(f0 + 1) + n * np.log(caught) + f0 * log_missed
        by_unseen = digamma(n + f0 + 1) - digamma(f0 + 1) + log_missed
        by_detection = n / caught - f0 / (1 - caught)
        return elementwise(value, (unseen, by_unseen), (detection, by_detection))

    def information_rows(self, rates: Rates) -> Array:
        """Give the information in the mean of n, which is N p*.

        One count cannot also tell its own variance, so that part of the information is left out.
        """
        unseen, detection = self.evaluate(rates)
        mean = (unseen + self.seen) * detection
        variance = np.maximum(mean.value * (1 - detection.value), 1)
        return (tangent_of(mean) / np.sqrt(variance))[..., 0].T

    def rules_out_the_data(self, rates: Rates) -> bool:
        """It never does, since the terms for the animals that were caught would do so first."""
        return False
