"""The one rounding that the view's table, pictures, formula and words all share."""

import math

from ...working import show
from .state import COUNTS

_WHOLE_FROM = 1000
"""From here on, a decimal would not fit in a cell of the table."""
_MILLION = 1e6


def decimals(value: float, name: str = "") -> int:
    """Give the decimal places to which the quantity `name` is shown; by default, a number of animals."""
    if name in COUNTS:
        return 0
    if name == "phi":
        return 3
    if abs(value) >= _MILLION:
        return 2 - math.floor(math.log10(abs(value)))
    return 0 if abs(value) >= _WHOLE_FROM else 1


def rounded(value: float, name: str = "") -> float:
    """Round as it is taught at school, with halves away from zero."""
    if not math.isfinite(value):
        return value
    places = decimals(value, name)
    size = math.floor(abs(value) * 10.0**places + 0.5 + 1e-9) / 10.0**places
    return math.copysign(round(size, places), value)


def written(value: float, name: str = "") -> str:
    """Write the rounded value."""
    return show(rounded(value, name))


def in_cell(value: float, name: str) -> str:
    """Write the same digits, but abbreviate millions so that they fit in a cell."""
    if name not in COUNTS and abs(value) >= _MILLION:
        return f"{rounded(value) / _MILLION:g}M".replace("-", "−")
    return written(value, name)
