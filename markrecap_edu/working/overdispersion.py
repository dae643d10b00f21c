"""Make an estimate's standard errors and limits allow for a variance inflation factor, ĉ.

Under quasi-likelihood, every variance is multiplied by ĉ (Lebreton et al. 1992). So a Wald limit
moves √ĉ times as far from the estimate, on the scale of the parameter's link. A profile limit is
moved in the same way, which is exact where the log-likelihood is quadratic on that scale.
"""

from dataclasses import replace

import numpy as np
from scipy.special import expit, logit

from ..data import Array, Data
from .estimate import Estimate
from .parameters import parameter_type


def widen(estimate: Estimate, c_hat: float, data: Data | None = None) -> Estimate:
    """Widen one parameter's standard errors and intervals. A possible limit stays possible."""
    if c_hat == 1:
        return estimate
    least, most = estimate.bounds(data)
    lower = _moved(estimate, estimate.lower, c_hat)
    upper = _moved(estimate, estimate.upper, c_hat)
    # With no estimate to measure a limit from, only the bound itself is sure to be far enough out.
    no_value = np.isnan(estimate.value)
    lower = np.where(no_value & np.isfinite(estimate.lower), least, lower)
    upper = np.where(no_value & np.isfinite(estimate.upper + most), most, upper)
    return replace(
        estimate,
        se=estimate.se * np.sqrt(c_hat),
        lower=np.where(estimate.lower >= least, np.maximum(lower, least), lower),
        upper=np.where(estimate.upper <= most, np.minimum(upper, most), upper),
    )


def _moved(estimate: Estimate, limit: Array, c_hat: float) -> Array:
    """Move one of the limits of each entry away from its estimate."""
    value = estimate.value
    factor = np.sqrt(c_hat)
    declared = parameter_type(estimate.parameter)
    linear: Array = value + factor * (limit - value)
    if declared.link == "identity":
        return linear
    # At an end of the range, the log-likelihood is linear and not quadratic, so ĉ replaces √ĉ. It
    # is n ln(p) for n successes and no failure, and −n λ for a Poisson count of 0.
    with np.errstate(all="ignore"):
        if declared.is_probability:
            inside = expit(logit(value) + factor * (logit(limit) - logit(value)))
            at_ends = [limit**c_hat, 1 - (1 - limit) ** c_hat]
            on_link = np.select([value == 1, value == 0], at_ends, inside)
        else:
            on_link = np.where(value == 0, c_hat * limit, value * (limit / value) ** factor)
    # Jolly's intervals are symmetric on the natural scale, and his estimates can be out of range.
    low, high = declared.range
    is_symmetric = np.isclose(estimate.upper - value, value - estimate.lower, rtol=1e-9, atol=0)
    out_of_range = (np.minimum(value, limit) < low) | (np.maximum(value, limit) > high)
    return np.where(is_symmetric | out_of_range, linear, on_link)
