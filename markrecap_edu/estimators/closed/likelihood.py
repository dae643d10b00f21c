"""The full likelihood of a closed population's size (Otis et al. 1978).

Every model here shares the chances of capture among a few capture probabilities. For a given N,
each probability's best value is its captures over its chances, which leaves a curve in N alone.
N is treated as continuous. No history is ever listed, so many occasions cost no more than few.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from scipy.special import digamma, gammaln, polygamma, xlogy

from ...data import Array
from ...working import Curve, Estimate, Step, normal_quantile, show
from ...working.estimate import Status
from ..search import bisect

_FURTHEST = 10_000
"""The search ends at this many times the animals seen. A curve still rising there has no peak."""


def binomial_log_likelihood(captures: Any, chances: Any) -> Array:
    """Give the log-likelihood of captures in so many chances, at the best probability."""
    misses = np.maximum(chances - captures, 0)
    return (xlogy(captures, captures) + xlogy(misses, misses) - xlogy(chances, chances)).sum(
        axis=-1
    )


@dataclass(frozen=True)
class SizeLikelihood:
    """Probability j has `captures[j]` in ``passes[j] × N − absent[j]`` chances.

    `seen` is the number of different animals. Leading axes run over studies.
    """

    seen: Array
    captures: Array
    passes: Any
    absent: Any

    def chances(self, N: Any) -> Array:
        """Give each probability's chances of a capture."""
        return self.passes * np.asarray(N)[..., None] - self.absent

    def log_likelihood(self, N: Any) -> Array:
        """Give the log-likelihood of a size."""
        orderings = gammaln(N + 1) - gammaln(N - self.seen + 1)
        return orderings + binomial_log_likelihood(self.captures, self.chances(N))

    def _slope(self, N: Array) -> Array:
        missed = np.where(self.captures > 0, 1 - self.captures / self.chances(N), 1)
        return digamma(N + 1) - digamma(N - self.seen + 1) + xlogy(self.passes, missed).sum(axis=-1)

    def _search(self, function: Any, low: Any, high: Any) -> Array:
        """Bisect on the logarithm of the number unseen, which may be 0 or vast."""
        start, stop = (np.log1p(end - self.seen) for end in (low, high))
        return self.seen + np.expm1(
            bisect(lambda x: function(self.seen + np.expm1(x)), start, stop, 46)
        )

    @cached_property
    def size(self) -> Array:
        """The most likely N; NaN if the curve has no peak."""
        with np.errstate(all="ignore"):
            everyone_seen = self._slope(self.seen.astype(float)) <= 0
        peak = self._search(self._slope, self.seen, _FURTHEST * self.seen)
        return np.where(self.seen > 0, np.where(everyone_seen, self.seen, peak), np.nan)

    @cached_property
    def se(self) -> Array:
        """The standard error, from the curvature at the peak."""
        N, chances = self.size, self.chances(self.size)
        with np.errstate(all="ignore"):
            bend = self.passes**2 * self.captures / (chances * (chances - self.captures))
            information = polygamma(1, N - self.seen + 1) - polygamma(1, N + 1)
            information = information - np.where(self.captures > 0, bend, 0).sum(axis=-1)
            return np.where(N > self.seen, information**-0.5, np.nan)

    def _crossing(self, cutoff: Array, low: Array, high: Array) -> Array:
        """Give the N between `low` and `high` at which the log-likelihood equals `cutoff`."""
        return self._search(lambda N: self.log_likelihood(N) - cutoff, low, high)

    def _lowest_above(self, cutoff: Array, highest: Array) -> Array:
        """Give the least N, up to `highest`, whose log-likelihood reaches `cutoff`."""
        is_reached = self.log_likelihood(self.seen) >= cutoff
        return np.where(is_reached, self.seen, self._crossing(cutoff, self.seen, highest))

    def limits(self, level: float) -> tuple[Array, Array]:
        """Give the profile-likelihood interval. The upper limit is NaN if there is none."""
        cutoff = self.log_likelihood(self.size) - normal_quantile(level) ** 2 / 2
        upper = self._crossing(cutoff, self.size, _FURTHEST * self.seen)
        return self._lowest_above(cutoff, self.size), upper

    def estimate(self, level: float, where: Any = True) -> Estimate:
        """Give N with its error and limits, or NaN outside `where`."""
        lower, upper = (limit[..., None] for limit in self.limits(level))
        N = np.where(where, self.size, np.nan)
        return Estimate.of("N", N[..., None], self.se[..., None], (lower, upper))

    def supremum(self) -> Array:
        """Give the least upper bound of the log-likelihood; NaN if the search cannot find it.

        If every capture is a first capture, the counts tend to Poisson as N grows, and the
        log-likelihood has a finite limit. That is the supremum of a curve with no peak.
        """
        has_limit = (self.seen > 0) & (self.captures.sum(axis=-1) <= self.seen)
        limit = xlogy(self.captures, self.captures / self.passes).sum(axis=-1) - self.seen
        without_peak = np.where(has_limit, limit, np.nan)
        return np.where(np.isfinite(self.size), self.log_likelihood(self.size), without_peak)

    def lower_limit(self, level: float) -> Array:
        """Give the profile-likelihood lower limit, even where the curve has no peak."""
        cutoff = self.supremum() - normal_quantile(level) ** 2 / 2
        highest = np.where(np.isnan(self.size), _FURTHEST * self.seen, self.size)
        return np.where(np.isnan(cutoff), np.nan, self._lowest_above(cutoff, highest))

    def unbounded(self, level: float) -> Estimate:
        """Give one study's N as a lower limit, with no estimate."""
        limits = self.lower_limit(level), np.nan
        return Estimate.of("N", np.nan, limits=limits, status=(Status.UNBOUNDED,))

    def step(self, level: float) -> Step:
        """Show the curve, its peak, and where the interval cuts it."""
        N, (lower, upper), seen = float(self.size), self.limits(level), float(self.seen)
        if np.isnan(N):
            return Step(
                "Population size",
                "The likelihood has no peak, so there is no estimate.",
                quantity="N",
            )
        top = 4 * N if np.isnan(upper) else N + 1.5 * (upper - N) + 1
        grid = np.linspace(np.maximum(seen, N - 1.5 * (N - lower) - 1), top, 120)
        heights = self.log_likelihood(grid) - self.log_likelihood(N)
        cut = -(normal_quantile(level) ** 2) / 2
        why = (
            "For each N, work out how likely these catches would be. The peak of the curve "
            f"is at {show(N)}. The confidence interval holds every N for which the curve is "
            "above the dashed line."
        )
        curve = Curve(
            "Log-likelihood, relative to its peak", "Population size, N", grid, heights, (N, 0), cut
        )
        return Step("Population size", why, curve=curve, quantity="N")
