"""A result that comes from maximising a likelihood."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Self

import numpy as np

from .estimate import normal_quantile
from .numbers import show
from .overdispersion import widen
from .result import Result


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Fit(Result):
    """A `Result` that can be compared with other models of the same data.

    Attributes
    ----------
    log_likelihood : float
        Without multinomial coefficients.
    n_parameters : int
        How many parameters the data can tell apart.
    sample_size : int
        What AICc counts: releases for survival models, and animals × occasions for closed ones.
    """

    log_likelihood: Any
    n_parameters: Any
    sample_size: Any
    # Fits can be compared if their `evidence` is equal. A special case has no more `freedoms`.
    evidence: Any = None
    freedoms: frozenset[str] = frozenset()
    saturated: Callable[[], float] | None = None

    def is_within(self, other: "Fit") -> bool:
        """Tell whether this model is the `other` with some of its parameters tied together."""
        return self.freedoms <= other.freedoms

    def widened(self, level: float, c_hat: float) -> Self:
        """Give the same fit at another level, with its variances multiplied by ĉ.

        The limits are stretched on the scale of the link, which is exact for Wald limits.
        """
        if level == self.level and c_hat == 1:
            return self
        # For the limits, another level acts as a ĉ does.
        for_limits = c_hat * (normal_quantile(level) / normal_quantile(self.level)) ** 2
        estimates = tuple(
            replace(widen(x, for_limits, self.data), se=x.se * np.sqrt(c_hat))
            for x in self.estimates
        )
        return replace(self, estimates=estimates, level=level)

    @cached_property
    def deviance(self) -> float:
        """Twice what ln L falls short of a model that gives each history its own chance.

        With a covariate of the animals it is −2 ln L, as in MARK. The classic closed models have none.
        """
        return np.nan if self.saturated is None else 2 * (self.saturated() - self.log_likelihood)

    @property
    def aic(self) -> float:
        """Akaike's criterion, −2 ln L + 2 K: lower is better."""
        return -2 * self.log_likelihood + 2 * self.n_parameters

    @property
    def aicc(self) -> float:
        """AIC corrected for a small sample; NaN if the sample is too small even for that."""
        K, spare = self.n_parameters, self.sample_size - self.n_parameters - 1
        return self.aic + 2 * K * (K + 1) / spare if spare > 0 else np.nan

    def headline(self) -> str:
        """Give the likelihood, the number of parameters and AICc."""
        if np.isnan(self.log_likelihood):
            return ""
        likelihood, aicc = (show(round(x, 1)) for x in (self.log_likelihood, self.aicc))
        count = f"{self.n_parameters} parameter{'s' * (self.n_parameters != 1)}"
        return f"Log-likelihood {likelihood}, {count}, AICc {aicc}"
