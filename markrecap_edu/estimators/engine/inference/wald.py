"""Wald limits, on a scale that keeps them within a quantity's range."""

import numpy as np
from scipy.special import expit, logit

from ....data import Array
from .estimand import Scale


def wald_limits(
    scale: Scale, value: Array, se: Array, z: float, least: Array | float = 0
) -> tuple[Array, Array]:
    """Give limits that are z standard errors each way on a scale.

    On the log scale, what lies above `least` is taken to be log-normal (Burnham's method, in Chao
    1987, Biometrics 43:783–791).
    """
    with np.errstate(all="ignore"):
        if scale == "logit":
            margin = z * se / (value * (1 - value))
            return expit(logit(value) - margin), expit(logit(value) + margin)
        if scale == "log":
            excess = value - least
            factor = np.exp(z * np.sqrt(np.log1p((se / excess) ** 2)))
            return least + excess / factor, least + excess * factor
    return value - z * se, value + z * se


def scale_sensitivity(value: Array, se: Array, z: float) -> Array:
    """Give how much further a probability's limits reach on a log scale than on the logit scale.

    Survival is often estimated as a ratio of two rates (Brownie et al. 1985), and then its error is
    nearer to log-normal. With enough data the scales agree, so a gap shows that neither is safe.
    """
    lower, upper = wald_limits("logit", value, se, z)
    with np.errstate(all="ignore"):
        upper_on_log = np.minimum(value * np.exp(z * se / value), 1)
        lower_on_log = 1 - np.minimum((1 - value) * np.exp(z * se / (1 - value)), 1)
    return np.maximum(upper_on_log - upper, lower - lower_on_log)
