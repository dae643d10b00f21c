"""Decide on a variance inflation factor, ĉ, and make a result allow for it (Lebreton et al. 1992)."""

from dataclasses import replace

from ...working import Result
from ...working.check import Check
from ...working.fit import Fit
from ...working.overdispersion import widen

LARGEST_C_HAT = 1000
"""The most that `compare` accepts. Long before this, the intervals say nothing."""


def c_hat_from(*checks: Check) -> float:
    """Give the largest ĉ of the goodness-of-fit tests that reject their model, or else 1."""
    return min(max((x.c_hat for x in checks if x.rejected), default=1), LARGEST_C_HAT)


def allow_for_overdispersion(result: Result, c_hat: float) -> Result:
    """Widen every standard error and interval of a result."""
    if c_hat == 1:
        return result
    if isinstance(result, Fit):
        return result.widened(result.level, c_hat)
    return replace(result, estimates=tuple(widen(x, c_hat, result.data) for x in result.estimates))
